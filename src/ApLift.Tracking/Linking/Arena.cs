using ApLift.Basics;
using ApLift.Model;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// Covers the tracks with at most N paths, for a user who knows that there are no more objects. A path pays for each link by how unlikely
/// it is, at any gap, and each piece that no path takes pays for its nodes.
/// <para>
/// With a price λ on each path, this is an assignment: a piece's end takes a later start, or its own to be left out, and each such choice
/// saves one path. Fewer paths remain as λ rises, so bisection finds the least λ that leaves N. The assignment's cost less λN is a lower
/// bound (Lagrangean relaxation), and equals the objective if exactly N remain.
/// </para>
/// </summary>
internal sealed class Arena
{
    /// <summary>Long tracks are cut up too, so that where too many overlap in time, only a bit of one need be left out.</summary>
    private const int LongestPiece = 25;

    /// <summary>Costs are in logits below this one.</summary>
    private const float FreeLogit = 6;

    /// <summary>What leaving out a node costs: about three make up for a hopeless link.</summary>
    private const float NodeCost = 4;

    /// <summary>Among links that the network finds equally hopeless, the surprise of the step decides, with this weight.</summary>
    private const float SurpriseWeight = 0.3f;

    private const int MostOnwardLinks = 40;
    private const int Bisections = 30;

    private readonly Scene scene;
    private readonly Verdicts verdicts;
    private readonly LinkGraph graph;
    private readonly int objects;
    private readonly List<(int To, Verdict Verdict, double Cost)>[] choices;

    public Arena(Scene scene, List<int[]> tracks, Hierarchy hierarchy, int objects)
    {
        this.scene = scene;
        this.objects = objects;
        verdicts = hierarchy.Verdicts;
        var index = new ChainIndex(scene, tracks);
        var pieces = Chains.Cut(tracks, (tail, head) => hierarchy.IsOpen(tail, head) || index.Place[head] % LongestPiece == 0);
        graph = hierarchy.Score(tracks, pieces, scene.LongestKnownGap);
        var startNodes = Array.ConvertAll(graph.Starts, start => start.Node);
        choices = [.. Enumerable.Range(0, pieces.Count).Select(from => ChoicesOf(from, startNodes, hierarchy))];
    }

    public List<int[]> Solve(ProblemLog log)
    {
        // At the least price, just the links that are likelier right than wrong are made.
        double low = FreeLogit;
        var price = low;
        var next = Assign(price);
        if (PathsOf(next) > objects) price = (NodeCost * (scene.Count + 1.0)) + low;
        for (var round = 0; price > low && round < Bisections; round++)
        {
            var trial = round == 0 ? price : Math.Sqrt(low * price);
            var tried = Assign(trial);
            if (PathsOf(tried) > objects)
            {
                low = trial;
                continue;
            }
            price = trial;
            next = tried;
            if (PathsOf(next) == objects) break;
        }
        return Adopt(next, price, log);
    }

    private static int PathsOf(int[] next) => next.Count(to => to == SparseAssignment.Unmatched);

    private List<int[]> Adopt(int[] next, double price, ProblemLog log)
    {
        var objective = (double)FreeLogit * PathsOf(next);
        var slack = (price - FreeLogit) * (objects - PathsOf(next));
        var isLeftOut = next.Select((to, from) => to == from).ToArray();
        var paths = Chains.Follow([.. next.Select((to, from) => isLeftOut[from] ? Links.None : to)]);
        var tracks = Chains.Join(graph.Tracklets, paths.Where(path => !isLeftOut[path[0]]));
        var rivals = new Rivals(graph, tracks);
        for (var from = 0; from < next.Length; from++)
        {
            if (next[from] == SparseAssignment.Unmatched) continue;
            var (to, verdict, cost) = choices[from].Find(choice => choice.To == next[from]);
            objective += cost;
            if (!isLeftOut[from]) verdicts.Record(graph.Ends[from].Node, graph.Starts[to].Node, rivals.AddTo(verdict, from, to));
        }
        log.Add($"tracklets, in at most {objects} tracks", objective, objective - slack, tracks);
        return tracks;
    }

    private int[] Assign(double price)
    {
        var assignment = new SparseAssignment();
        foreach (var row in choices)
        {
            assignment.AddRow();
            foreach (var (to, _, cost) in row) assignment.AddArc(to, cost - price);
        }
        assignment.Solve(choices.Length);
        return [.. Enumerable.Range(0, choices.Length).Select(assignment.ColumnOf)];
    }

    /// <summary>To be left out, to go on by a link that the network knows, or to go on as one of the next pieces to start.</summary>
    private List<(int To, Verdict Verdict, double Cost)> ChoicesOf(int from, int[] startNodes, Hierarchy hierarchy)
    {
        var tail = graph.Ends[from].Node;
        List<(int, Verdict, double)> row = [(from, default, NodeCost * graph.Tracklets[from].Length)];
        var verdictOf = graph.LinksFrom(from).ToArray().ToDictionary(link => link.To, link => link.Verdict);
        foreach (var to in OnwardOf(from, startNodes)) verdictOf.TryAdd(to, new(LinkGraph.Hopeless, LinkGraph.Hopeless));
        if (graph.Tracks.Stretch(tail, inward: 1, 2) is [_, var head] && !hierarchy.IsOpen(tail, head))
            verdictOf[Sorted.CountBelow(startNodes, head)] = verdicts.On(tail, head);
        foreach (var (to, verdict) in verdictOf)
        {
            var cost = FreeLogit - Math.Min(verdict.Logit, FreeLogit);
            row.Add((to, verdict, cost * (1 + (SurpriseWeight * Surprise(from, to) / FreeLogit))));
        }
        return row;
    }

    /// <summary>The nearest of the next starts. From a track's end, the search goes on until it has met enough tracks' starts.</summary>
    private int[] OnwardOf(int from, int[] startNodes)
    {
        var nearest = new Nearest(MostOnwardLinks);
        var first = Sorted.CountBelow(startNodes, scene.SliceStart[scene.Slice[graph.Ends[from].Node] + 1]);
        var isTrackEnd = graph.Tracks.Stretch(graph.Ends[from].Node, inward: 1, 2).Length == 1;
        var trackStartsLeft = isTrackEnd ? (2L * objects) + MostOnwardLinks / 4 : 0;
        var startsLeft = Math.Min(objects, MostOnwardLinks) + 2;
        for (var to = first; to < startNodes.Length && (trackStartsLeft > 0 || startsLeft > 0); to++)
        {
            if (graph.FirstFrame(to) - graph.LastFrame(from) > scene.LongestGap) break;
            if (float.IsInfinity(graph.ClassLogitOf(from, to))) continue;
            var isTrackStart = graph.Tracks.Place[startNodes[to]] == 0;
            if (isTrackStart) trackStartsLeft--;
            if (startsLeft-- > 0 || isTrackStart) nearest.Offer(to, Surprise(from, to));
        }
        return [.. nearest.Take()];
    }

    /// <summary>Minus the log density of a step, by a heavy-tailed law with this video's spread at that gap. At least 0.</summary>
    private float Surprise(int from, int to)
    {
        var frames = graph.FirstFrame(to) - graph.LastFrame(from);
        var spread = graph.Habits.Change(frames);
        var change = Rects.Change(graph.Ends[from].Box, graph.Starts[to].Box) / spread;
        var dilution = spread / graph.Habits.Change(scene.Step);
        return (2 * MathF.Log(1 + change.LengthSquared())) + MathF.Log(dilution.X * dilution.Y);
    }
}
