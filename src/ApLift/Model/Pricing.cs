using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ApLift.Model;

/// <summary>The objective under finite costs, in doubles.</summary>
internal static class Pricing
{
    /// <summary>The objective of feasible paths in the solver's numbers.</summary>
    public static double Total(Problem problem, IEnumerable<int[]> paths) =>
        paths.Sum(path => OfNodes(problem.Nodes, path) + OfEdges(problem, path));

    /// <summary>What a path pays for its nodes, its start and its end.</summary>
    public static double OfNodes(NodeTable nodes, int[] path)
    {
        var total = new CompensatedSum();
        total.Add(nodes.StartCost[path[0]]);
        total.Add(nodes.EndCost[path[^1]]);
        foreach (var node in path) total.Add(nodes.Cost[node]);
        return total.Value;
    }

    /// <summary>What a path pays for base and lifted edges.</summary>
    public static double OfEdges(Problem problem, ReadOnlySpan<int> path)
    {
        var total = new CompensatedSum();
        for (var i = 0; i + 1 < path.Length; i++)
        {
            total.Add(problem.Base.Cost[problem.Base.Find(path[i], path[i + 1])]);
            total.Add(LiftedFrom(problem, path[i], path[(i + 1)..]));
        }
        return total.Value;
    }

    /// <summary>The lifted edges, must-cut pairs included, from a node to the ascending nodes that follow it on its path.</summary>
    [MethodImpl(Hot.Loop)]
    public static double LiftedFrom(Problem problem, int tail, ReadOnlySpan<int> following)
    {
        var frame = problem.Nodes.Frame;
        var mustCut = problem.MustCut;
        var heads = problem.Lifted.HeadsOf(tail);
        var costs = problem.Lifted.Cost.AsSpan(problem.Lifted.Start[tail], heads.Length);
        var total = 0.0;
        var edge = 0;
        for (var at = 0; at < following.Length; at++)
        {
            var node = following[at];
            edge = SkipBelow(heads, edge, node);
            var gap = frame[node] - frame[tail];
            if (edge < heads.Length && heads[edge] == node) total += costs[edge];
            else if (mustCut is not null && gap <= mustCut.LongestGap) total += mustCut.CostAt(gap);
            else if (edge == heads.Length) break;
            else at += Sorted.CountBelow(following[at..], heads[edge]) - 1;
        }
        return total;
    }

    /// <summary>Never above the true sum: for each addition, it gives away one unit in the last place.</summary>
    public static double SumOfGains(Problem problem)
    {
        const double LastPlace = 1.0 / (1L << 52);
        var nodes = problem.Nodes;
        var mustCut = problem.MustCut is { Penalty: < 0 } cut ? cut.Penalty * Math.Min(cut.LongestGap, nodes.Count) * nodes.Count : 0;
        var terms = mustCut < 0 ? 1L : 0;
        var sum = Gains(nodes.Cost, ref terms) + Gains(nodes.StartCost, ref terms) + Gains(nodes.EndCost, ref terms) + mustCut;
        foreach (var edges in (EdgeList[])[problem.Base, problem.Lifted]) sum += Gains(edges.Cost.AsSpan(0, edges.Count), ref terms);
        return sum * (1 + ((terms - 1) * LastPlace));
    }

    [MethodImpl(Hot.Loop)]
    private static double Gains(ReadOnlySpan<double> costs, ref long terms)
    {
        var sum = 0.0;
        var negative = 0;
        foreach (var cost in costs)
        {
            sum += double.MinNative(cost, 0);
            negative += cost < 0 ? 1 : 0;
        }
        terms += negative;
        return sum;
    }

    [MethodImpl(Hot.Inline)]
    private static int SkipBelow(ReadOnlySpan<int> heads, int edge, int node)
    {
        while (Vector256.IsHardwareAccelerated && edge + Vector256<int>.Count <= heads.Length)
        {
            var isBelow = Vector256.LessThan(Vector256.Create(heads[edge..]), Vector256.Create(node));
            var below = BitOperations.PopCount(isBelow.ExtractMostSignificantBits());
            edge += below;
            if (below < Vector256<int>.Count) return edge;
        }
        while (edge < heads.Length && heads[edge] < node) edge++;
        return edge;
    }
}
