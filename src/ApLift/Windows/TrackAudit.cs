using ApLift.Model;

namespace ApLift.Windows;

/// <summary>
/// Judges whole tracks, which no window could. A track that found no allowed start or end is cut back to where it has them, and one that
/// does not pay for its ends is dropped.
/// </summary>
/// <param name="Paths">Feasible, in the solver's numbers.</param>
/// <param name="Objective">What they cost.</param>
/// <param name="StrandedTracks">How many had no allowed start or end.</param>
internal sealed record TrackAudit(List<int[]> Paths, double Objective, int StrandedTracks)
{
    /// <summary>Whether some track starts or ends where none may.</summary>
    public static bool IsNeeded(NodeTable nodes, List<int[]> paths) => paths.Exists(path => IsStranded(nodes, path));

    /// <summary>Whether some track pays for its ends, and so may have been begun in vain.</summary>
    public static bool MayGain(NodeTable nodes, List<int[]> paths) =>
        paths.Exists(path => path.Length > 1 && nodes.StartCost[path[0]] + nodes.EndCost[path[^1]] > 0);

    /// <summary>For paths that are of no use without it: reads the edges along them once more, even if the run is over.</summary>
    public static TrackAudit Of(ProblemSource source, List<int[]> paths) => Of(source, paths, CancellationToken.None);

    /// <summary>For paths that it could only improve: null if the run is over first.</summary>
    public static TrackAudit? IfInTime(ProblemSource source, List<int[]> paths, StopRule stop) =>
        stop.IsOverdue ? null : stop.Until(over => Of(source, paths, over));

    private static TrackAudit Of(ProblemSource source, List<int[]> paths, CancellationToken cancellation)
    {
        var nodes = source.Nodes;
        var trimmed = paths.ConvertAll(path => Trimmed(nodes, path));
        var steps = Steps.Of(source, Links.FromPaths(nodes.Count, trimmed), cancellation);
        var paying = trimmed.Where(path => path.Length > 1 && Pricing.Total(steps, [path]) < CostApart(nodes, path));
        var kept = Links.ToPaths(nodes, Links.FromPaths(nodes.Count, paying));
        return new(kept, Pricing.Total(steps, kept), paths.Count(path => IsStranded(nodes, path)));
    }

    private static bool IsStranded(NodeTable nodes, int[] path) => double.IsInfinity(nodes.StartCost[path[0]] + nodes.EndCost[path[^1]]);

    private static double CostApart(NodeTable nodes, int[] path) => path.Sum(node => Math.Min(0, Links.AloneCost(nodes, node)));

    private static int[] Trimmed(NodeTable nodes, int[] path)
    {
        var first = Array.FindIndex(path, node => double.IsFinite(nodes.StartCost[node]));
        var last = Array.FindLastIndex(path, node => double.IsFinite(nodes.EndCost[node]));
        return first >= 0 && first < last ? path[first..(last + 1)] : [];
    }
}
