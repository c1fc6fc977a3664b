using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// Joins tracklets level by level. Each level reaches further and asks for less certainty, so that a doubtful link is decided late, when
/// the motion on both its sides is known. A level first reopens the links that are not settled, so it may undo an earlier level's.
/// </summary>
/// <param name="scene">The nodes.</param>
/// <param name="score">Gives a graph's links their logits.</param>
/// <param name="options">The steps to take.</param>
internal sealed class Hierarchy(Scene scene, Action<LinkGraph> score, TrackingOptions options)
{
    /// <summary>A link with at least this logit is settled. Reopening surer ones leaves the network too many scraps.</summary>
    private const float SettledLogit = 3;

    /// <summary>The solver has weighed two seconds of pairs around each of its links, so only a clear verdict cuts one.</summary>
    private const float LeastPlausibleLogit = -0.5f;

    /// <summary>A user who allows gaps beyond the last level expects them, as the network does not.</summary>
    private const float LeastLogitBeyond = -1;

    private const int MostStepsBeyond = 5000;

    private static readonly Level[] ShortLevels = [new(0, 1, 2), new(0.15, 2, 2), new(0.5, 3, 2)];
    private static readonly Level[] LongLevels = [new(2, 4, 1.5f), new(4, 5, 0.5f), new(8, 6, 0), new(16, 8, 0)];

    private int levelsSolved;

    public Verdicts Verdicts { get; } = new(scene);

    public ProblemLog Log { get; } = new();

    /// <summary>The first pass: chains that are nearly sure.</summary>
    public List<int[]> FindFragments(CancellationToken cancellation)
    {
        var tracks = scene.Seeds;
        foreach (var level in ShortLevels.TakeWhile(_ => !cancellation.IsCancellationRequested))
            tracks = Join(tracks, scene.Frames(level.Seconds, level.LeastSteps), level.LeastLogit, reopens: true);
        return tracks;
    }

    /// <summary>Takes the paths over detections, or the fragments, through the long levels, and merges twins on the way.</summary>
    public List<int[]> FindTracks(List<int[]> paths, CancellationToken cancellation)
    {
        var skipsLevels = !options.LongLinks || cancellation.IsCancellationRequested;
        if (skipsLevels || !options.Split) Judge(paths);
        if (skipsLevels) return Chains.Cut(paths, (tail, head) => options.Split && Verdicts.On(tail, head).Logit < LeastPlausibleLogit);
        List<int[]> tracks = [.. MergeTwins(paths).SelectMany(CutAtUnjudgedLinks)];
        foreach (var (gap, leastLogit) in LongGaps().TakeWhile(_ => !cancellation.IsCancellationRequested))
            tracks = Join(MergeTwins(tracks), gap, leastLogit, reopens: options.Split);
        return tracks;
    }

    /// <summary>The scored graph of some pieces of tracks.</summary>
    public LinkGraph Score(List<int[]> tracks, List<int[]> tracklets, int longestGap)
    {
        var graph = new LinkGraph(scene, tracks, tracklets, longestGap);
        score(graph);
        return graph;
    }

    public bool IsOpen(int tail, int head) => Verdicts.On(tail, head).Logit < SettledLogit;

    /// <summary>A link that no level has judged must not lend its motion to the ends around it, unless they have no other.</summary>
    private List<int[]> CutAtUnjudgedLinks(int[] path)
    {
        var hasJudgedLink = Chains.Neighbours([path]).Any(link => Verdicts.Has(link.Tail, link.Head));
        return hasJudgedLink ? Chains.Cut([path], (tail, head) => !Verdicts.Has(tail, head)) : [path];
    }

    private IEnumerable<(int Gap, float LeastLogit)> LongGaps()
    {
        var gap = 0;
        foreach (var level in LongLevels)
        {
            gap = scene.Frames(level.Seconds, level.LeastSteps);
            yield return (gap, level.LeastLogit);
        }
        var asked = (int)Math.Min(scene.LongestGap, (long)MostStepsBeyond * scene.Step);
        if (options.MaxGap is not null && asked > gap) yield return (asked, LeastLogitBeyond);
    }

    private List<int[]> Join(List<int[]> tracks, int longestGap, float leastLogit, bool reopens)
    {
        var graph = Score(tracks, Chains.Cut(tracks, (tail, head) => reopens && IsOpen(tail, head)), longestGap);
        var (paths, objective) = LevelProblem.Solve(graph, leastLogit);
        var joined = Chains.Join(graph.Tracklets, paths);
        Log.Add($"tracklets, level {++levelsSolved}", objective, lowerBound: objective, joined);
        var rivals = new Rivals(graph, joined);
        foreach (var (from, to) in Chains.Neighbours(paths))
            Verdicts.Record(graph.Ends[from].Node, graph.Starts[to].Node, rivals.AddTo(graph.Between(from, to).Verdict, from, to));
        return joined;
    }

    /// <summary>Gives a verdict to each link that has none.</summary>
    private void Judge(List<int[]> tracks)
    {
        var graph = Score(tracks, Chains.Cut(tracks, (tail, head) => !Verdicts.Has(tail, head)), scene.LongestPairGap);
        var owner = Chains.Owners(graph.Tracklets, scene.Count);
        foreach (var (tail, head) in Chains.Neighbours(tracks).Where(link => owner[link.Tail] != owner[link.Head]))
            Verdicts.Record(tail, head, graph.Between(owner[tail], owner[head]).Verdict);
    }

    /// <summary>The steps back and forth between two twins are settled. The next level would otherwise take them apart again.</summary>
    private List<int[]> MergeTwins(List<int[]> tracks)
    {
        if (scene.Sequence.HasPoints) return tracks;
        var owner = Chains.Owners(tracks, scene.Count);
        var merged = Twins.Merge(scene, tracks);
        foreach (var (tail, head) in Chains.Neighbours(merged).Where(link => owner[link.Tail] != owner[link.Head]))
        {
            if (IsOpen(tail, head)) Verdicts.Record(tail, head, new(SettledLogit, SettledLogit));
        }
        return merged;
    }

    /// <summary>A level's longest gap, in seconds and at least in steps, and the logit that a link must exceed.</summary>
    private sealed record Level(double Seconds, int LeastSteps, float LeastLogit);
}
