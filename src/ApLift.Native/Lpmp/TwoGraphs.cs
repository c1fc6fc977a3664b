namespace ApLift.Native;

/// <summary>Sparsifies base and lifted edges that are given apart, each with costs of its own. The frames ascend.</summary>
internal static class TwoGraphs
{
    public static Problem Sparsify(
        ReadOnlySpan<int> frames, ReadOnlySpan<double> nodeCosts, Edge[] baseEdges, Edge[] liftedEdges, SparsificationOptions options)
    {
        var plain = options with { FreeLongBaseEdges = false, MissingAsMustCut = false, LongestPairGap = int.MaxValue };
        var neverDecisive = plain with
        {
            ThresholdsAreShares = false,
            NegativeThreshold = double.NegativeInfinity,
            PositiveThreshold = double.PositiveInfinity,
        };
        var chosen = Sparsifier.Sparsify(frames, baseEdges, neverDecisive, nodeCosts);
        // With every pair let in as a base edge, a decisive pair shows as a lifted edge or, between adjacent frames, by its doubled cost.
        var judged = Sparsifier.Sparsify(
            frames, liftedEdges, plain with { Neighbours = int.MaxValue, NeighbourGap = 1, LongestBaseGap = 1 });

        foreach (var (tail, head, cost) in liftedEdges)
        {
            var step = chosen.Base.Find(tail, head);
            if (step < 0) continue;
            if (frames[head] - frames[tail] == 1)
                chosen.Base.Cost[step] += options.FreeLongBaseEdges ? 0 : judged.Base.Cost[judged.Base.Find(tail, head)] - cost;
            else if (options is { FreeLongBaseEdges: true, CoverBaseWithLifted: false } && judged.Lifted.Find(tail, head) < 0)
                chosen.Base.Cost[step] += cost;
        }

        var covers = options is { FreeLongBaseEdges: true, CoverBaseWithLifted: true };
        var frame = chosen.Nodes.Frame;
        var kept = Array.FindAll(liftedEdges, edge => judged.Lifted.Find(edge.Tail, edge.Head) >= 0
            || (covers && frame[edge.Head] - frame[edge.Tail] > 1 && chosen.Base.Find(edge.Tail, edge.Head) >= 0));
        return new(chosen.Nodes, chosen.Base, new ProblemBuilder(frame.Length).SetFrames(frame).AddLiftedEdges(kept).Build().Lifted);
    }
}
