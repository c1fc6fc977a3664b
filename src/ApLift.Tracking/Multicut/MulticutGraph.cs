using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Tracking.Multicut;

/// <summary>An undirected edge, paid for if both ends are in one cluster. Only a regular edge can hold a cluster together.</summary>
internal readonly record struct MulticutEdge(int First, int Second, double Cost, bool IsRegular);

/// <summary>
/// A minimum cost lifted multicut problem: split the nodes into clusters, each connected by regular edges, so that the pairs within
/// clusters cost least. Two nodes without an edge cost a penalty if their frames are within reach of each other, and else nothing.
/// Every pair within reach is charged that penalty, by counting, and an edge keeps its excess over it.
/// </summary>
internal sealed class MulticutGraph
{
    private readonly int[] start, firstInReach, endInReach;
    private readonly Arc[] arcs;
    private readonly double penalty;

    /// <param name="frames">Ascending.</param>
    /// <param name="edges">Each pair at most once. They are read twice.</param>
    /// <param name="penalty">The cost of a pair without an edge.</param>
    /// <param name="reach">In frames.</param>
    public MulticutGraph(int[] frames, IEnumerable<MulticutEdge> edges, double penalty, int reach)
    {
        this.penalty = penalty;
        firstInReach = Array.ConvertAll(frames, frame => Sorted.CountBelow(frames, (int)Math.Max((long)frame - reach, int.MinValue)));
        endInReach = Array.ConvertAll(frames, frame => Sorted.CountBelow(frames, (int)Math.Min(frame + 1L + reach, int.MaxValue)));
        start = new int[frames.Length + 1];
        foreach (var edge in edges) (start[edge.First], start[edge.Second]) = (start[edge.First] + 1, start[edge.Second] + 1);
        for (var node = 1; node < start.Length; node++) start[node] += start[node - 1];
        arcs = new Arc[start[^1]];
        foreach (var (first, second, cost, isRegular) in edges)
        {
            arcs[--start[first]] = new(cost - Penalty(first, second), second, isRegular);
            arcs[--start[second]] = new(cost - Penalty(first, second), first, isRegular);
        }
    }

    public int NodeCount => firstInReach.Length;

    public ReadOnlySpan<Arc> ArcsOf(int node) => arcs.AsSpan(start[node]..start[node + 1]);

    public double Penalty(int node, int other) => other >= firstInReach[node] && other < endInReach[node] ? penalty : 0;

    /// <summary>Between a node and ascending others. A node among them is charged for itself too.</summary>
    [MethodImpl(Hot.Inline)]
    public double Penalty(int node, ReadOnlySpan<int> others) =>
        penalty * (Sorted.CountBelow(others, endInReach[node]) - Sorted.CountBelow(others, firstInReach[node]));

    /// <summary>Between two disjoint sets of ascending nodes.</summary>
    [MethodImpl(Hot.Loop)]
    public double Penalty(ReadOnlySpan<int> some, ReadOnlySpan<int> others)
    {
        if (some.Length > others.Length) return Penalty(others, some);
        var total = 0.0;
        foreach (var node in some) total += Penalty(node, others);
        return total;
    }

    internal readonly record struct Arc(double Excess, int Node, bool IsRegular);
}
