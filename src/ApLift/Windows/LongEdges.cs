using System.Runtime.InteropServices;
using ApLift.Model;

namespace ApLift.Windows;

/// <summary>
/// A few edges far longer than the rest would force every window to span them. Where such windows do not fit, those edges are set aside:
/// the search does not see them, but the objective pays them, and the bound allows for all that they could gain.
/// </summary>
internal sealed class LongEdges
{
    /// <summary>At most one edge in this many is set aside. More would make the result one of another problem.</summary>
    private const int Few = 32;

    private readonly ProblemSource source;
    private readonly List<Edge> steps = [];
    private CompensatedSum liftedGains;
    private long count;

    /// <summary>Sets aside the edges of more than <paramref name="reach"/> frames.</summary>
    public LongEdges(ProblemSource source, int reach, CancellationToken cancellation)
    {
        this.source = source;
        var frame = source.Nodes.Frame;
        Visit(source, KeepIfLong, cancellation);
        Rest = new(source, reach, steps);

        void KeepIfLong(Edge edge, bool isLifted)
        {
            if (frame[edge.Head] - frame[edge.Tail] <= reach) return;
            count++;
            if (isLifted) liftedGains.Add(Math.Min(0, edge.Cost));
            else steps.Add(edge);
        }
    }

    public ShortenedProblem Rest { get; }

    /// <summary>Whether no window fits, and setting edges aside might change that.</summary>
    public static bool MayHelp(ProblemSource source, SolverOptions options) =>
        !source.ComputesEdges && source is not ShortenedProblem && !new WindowPlan(source, options).IsPossible;

    /// <summary>Sets the fewest edges aside that make windows fit. Null if the long edges are not few.</summary>
    public static LongEdges? SetAside(ProblemSource source, SolverOptions options, CancellationToken cancellation)
    {
        var reaches = PossibleReaches(source, cancellation);
        if (reaches.Count == 0) return null;
        var longestThatFits = 0;
        for (var tooLong = reaches.Count; tooLong - longestThatFits > 1;)
        {
            var middle = (longestThatFits + tooLong) / 2;
            if (new WindowPlan(new ShortenedProblem(source, reaches[middle], []), options).IsPossible) longestThatFits = middle;
            else tooLong = middle;
        }
        return new(source, reaches[longestThatFits], cancellation);
    }

    /// <summary>The options with their start cut at the long steps, where <see cref="Rest"/> lets paths end.</summary>
    public SolverOptions ForRest(SolverOptions options)
    {
        if (options.LinksToStartFrom(source.NodeCount) is not { } next) return options;
        foreach (var (tail, head, _) in steps)
        {
            if (next[tail] == head) next[tail] = Links.None;
        }
        return options with { StartPaths = Links.ToPaths(Rest.Nodes, next) };
    }

    /// <summary>Turns a solution of <see cref="Rest"/> into one of the whole.</summary>
    public Solution Restore(Solution ofRest, SolverOptions options, StopRule stop)
    {
        var enough = new WindowPlan(source, options).LeastMegabytes;
        options.Notice?.Invoke($"memory-limit: the search left out edges of more than {Plural.Of(Rest.LongestGap, "frame")} "
            + $"({count} in all), which fit no window; the objective and the bound count them. "
            + $"With a limit of {enough}M it would see them");
        var nodes = source.Nodes;
        var next = Links.FromPaths(nodes.Count, ofRest.Paths.Select(path => path.Select(nodes.FromUser)));
        var audited = TrackAudit.Of(source, Links.ToPaths(nodes, next));
        // The steps are chosen without the lifted edges across them, so they may make it worse.
        var joined = TakeLongSteps(next) ? TrackAudit.IfInTime(source, Links.ToPaths(nodes, next), stop) : null;
        if (joined?.Objective < audited.Objective) audited = joined;
        var bound = ofRest.LowerBound + liftedGains.Value;
        if (bound is { } proved) bound = Bounds.WithoutRoundingExcess(proved, audited.Objective);
        var hasRunOut = ofRest.Status is SolveStatus.TimeLimit or SolveStatus.Cancelled;
        var history = ofRest.History.Select(row => row with { LowerBound = row.LowerBound + liftedGains.Value });
        return ofRest with
        {
            Paths = Links.ToUser(nodes, audited.Paths),
            Objective = audited.Objective,
            LowerBound = bound,
            FinishedLowerBound = ofRest.FinishedLowerBound + liftedGains.Value,
            Status = stop.StatusOfGap(audited.Objective, bound) ?? (hasRunOut ? ofRest.Status : SolveStatus.IterationLimit),
            History = Bounds.EndingWith([.. history], audited.Objective, bound),
            GapByFrame = Bounds.ScaledTo([.. ofRest.GapByFrame], audited.Objective - bound),
            Slacks = null,
            Seconds = stop.Seconds,
        };
    }

    /// <summary>The gaps, ascending and short of the longest, beyond which there are few edges and no must-cut pairs.</summary>
    private static List<int> PossibleReaches(ProblemSource source, CancellationToken cancellation)
    {
        var frame = source.Nodes.Frame;
        var edgesOfGap = new Dictionary<int, long>();
        var mustCutGap = Visit(source, Count, cancellation);
        edgesOfGap.TryAdd(mustCutGap, 0);

        var mostLonger = edgesOfGap.Values.Sum() / Few;
        var reaches = new List<int>();
        var longer = 0L;
        foreach (var gap in edgesOfGap.Keys.OrderDescending())
        {
            if (gap < mustCutGap || longer > mostLonger) break;
            if (longer > 0) reaches.Add(gap);
            longer += edgesOfGap[gap];
        }
        reaches.Reverse();
        return reaches;

        void Count(Edge edge, bool isLifted) =>
            CollectionsMarshal.GetValueRefOrAddDefault(edgesOfGap, frame[edge.Head] - frame[edge.Tail], out _)++;
    }

    /// <summary>Calls back with every stored edge and whether it is lifted. Returns the longest gap of a must-cut pair.</summary>
    private static int Visit(ProblemSource source, Action<Edge, bool> visit, CancellationToken cancellation)
    {
        var mustCutGap = 0;
        foreach (var (part, first, tailCount) in source.Parts(cancellation))
        {
            mustCutGap = part.MustCut?.LongestGap ?? 0;
            foreach (var edges in (EdgeList[])[part.Base, part.Lifted])
            {
                for (var tail = 0; tail < tailCount; tail++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    for (var edge = edges.Start[tail]; edge < edges.Start[tail + 1]; edge++)
                        visit(new(first + tail, first + edges.Head[edge], edges.Cost[edge]), edges == part.Lifted);
                }
            }
        }
        return mustCutGap;
    }

    /// <summary>
    /// Joins ends to starts by long base edges, cheapest first, wherever that saves. Says whether there was such a place.
    /// </summary>
    private bool TakeLongSteps(int[] next)
    {
        var previous = Links.Predecessors(next);
        var isAnyTaken = false;
        foreach (var (tail, head, cost) in steps.OrderBy(step => step.Cost))
        {
            if (next[tail] != Links.None || previous[head] != Links.None) continue;
            var ending = new NodeRole(IsFirst: previous[tail] == Links.None, IsLast: true, MustBeUsed: false);
            var starting = new NodeRole(IsFirst: true, IsLast: next[head] == Links.None, MustBeUsed: false);
            var apart = Paid(ending, tail) + Paid(starting, head);
            var joined = cost + Paid(ending with { IsLast = false }, tail) + Paid(starting with { IsFirst = false }, head);
            if (joined >= apart) continue;
            next[tail] = head;
            previous[head] = tail;
            isAnyTaken = true;
        }
        return isAnyTaken;
    }

    private double Paid(NodeRole role, int node) =>
        role.Violations(source.Nodes, node) > 0 ? double.PositiveInfinity : role.Cost(source.Nodes, node);
}
