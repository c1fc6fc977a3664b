using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace ApLift.Tracking.Multicut;

/// <summary>
/// Kernighan-Lin with joins. For two adjacent clusters, or one and an empty one, it moves the best node across their border again and again,
/// even at a loss, and proposes the best start of that sequence, and also their union. A proposal is split into its connected parts and
/// priced again before it is kept, so every cluster stays connected and the objective only falls.
/// </summary>
internal sealed class KernighanLin(MulticutGraph graph, Clustering clusters)
{
    /// <summary>A sequence ends after this many moves without a new best.</summary>
    private const int Patience = 32;

    private const double LeastGain = 1e-7;

    private readonly List<int> candidates = [], moved = [];
    private readonly bool[] isListed = new bool[graph.NodeCount];

    /// <summary>What a candidate's move would add to the objective.</summary>
    private readonly double[] change = new double[graph.NodeCount];

    private HashSet<int> changed = [];

    /// <summary>Goes over the clusters that changed until none does.</summary>
    public void Improve(Func<bool> isInterrupted)
    {
        for (HashSet<int> due = [.. Enumerable.Range(0, clusters.Count)]; due.Count > 0; (due, changed) = (changed, []))
        {
            foreach (var cluster in due.Order())
            {
                foreach (var other in NeighboursOf(cluster).Where(other => other > cluster || !due.Contains(other)))
                {
                    if (isInterrupted()) return;
                    Improve(cluster, other);
                }
                if (clusters[cluster].Count > 1) Improve(cluster, clusters.Unused());
            }
        }
    }

    private SortedSet<int> NeighboursOf(int cluster)
    {
        var neighbours = new HashSet<int>();
        foreach (var node in clusters[cluster])
        {
            foreach (var arc in graph.ArcsOf(node))
            {
                if (arc.IsRegular && clusters.LabelOf(arc.Node) != cluster) neighbours.Add(clusters.LabelOf(arc.Node));
            }
        }
        return [.. neighbours];
    }

    private void Improve(int small, int large)
    {
        if (clusters[small].Count > clusters[large].Count) (small, large) = (large, small);
        var joining = clusters[small].Sum(node => clusters.CostWith(node, large));
        var (moves, moving) = FindMoves(small, large);
        (double Change, List<int> Moves)[] proposals = [(joining, [.. clusters[small]]), (moving, moves)];
        foreach (var proposal in proposals.Where(proposal => proposal.Change < -LeastGain).OrderBy(proposal => proposal.Change))
        {
            if (TryMoves(proposal.Moves, small, large)) return;
        }
    }

    [MethodImpl(Hot.Loop)]
    private (List<int> Moves, double Change) FindMoves(int small, int large)
    {
        if (clusters[small].Count == 0) clusters[large].ForEach(node => List(node, small));
        foreach (var node in clusters[small])
        {
            if (ListAcross(node, large)) List(node, large);
        }
        var (total, best, bestCount) = (0.0, 0.0, 0);
        while (candidates.Count > 0 && moved.Count < bestCount + Patience)
        {
            var node = TakeBest();
            var (from, to) = clusters.LabelOf(node) == small ? (small, large) : (large, small);
            total += change[node];
            moved.Add(node);
            Move(node, from, to);
            ListAcross(node, from);
            if (total < best - LeastGain) (best, bestCount) = (total, moved.Count);
        }
        Flip(moved, small, large);
        foreach (var node in candidates.Concat(moved)) isListed[node] = false;
        var moves = moved[..bestCount];
        candidates.Clear();
        moved.Clear();
        return (moves, best);
    }

    /// <summary>Lists a node's regular neighbours in another cluster for a move to its own, and says whether there are any.</summary>
    [MethodImpl(Hot.Loop)]
    private bool ListAcross(int node, int other)
    {
        var isAdjacent = false;
        foreach (var arc in graph.ArcsOf(node))
        {
            if (!arc.IsRegular || clusters.LabelOf(arc.Node) != other) continue;
            List(arc.Node, clusters.LabelOf(node));
            isAdjacent = true;
        }
        return isAdjacent;
    }

    private void List(int node, int target)
    {
        if (isListed[node]) return;
        (isListed[node], change[node]) = (true, clusters.CostWith(node, target) - clusters.CostWith(node, clusters.LabelOf(node)));
        candidates.Add(node);
    }

    [MethodImpl(Hot.Loop)]
    private int TakeBest()
    {
        var (listed, best) = (0, 0);
        for (; listed < candidates.Count; listed++) best = change[candidates[listed]] < change[candidates[best]] ? listed : best;
        var node = candidates[best];
        candidates.RemoveAt(best);
        return node;
    }

    /// <summary>A candidate that is left behind would now regain its pair with the node by moving, and one on the other side lose it.</summary>
    [MethodImpl(Hot.Loop)]
    private void Move(int node, int from, int to)
    {
        clusters.Move(node, to);
        foreach (var other in candidates.AsSpan()) change[other] += (clusters.LabelOf(other) == from ? 2 : -2) * graph.Penalty(node, other);
        foreach (var arc in graph.ArcsOf(node)) change[arc.Node] += (clusters.LabelOf(arc.Node) == from ? 2 : -2) * arc.Excess;
    }

    private void Flip(List<int> nodes, int first, int second)
    {
        foreach (var node in nodes) clusters.Move(node, clusters.LabelOf(node) == first ? second : first);
    }

    private bool TryMoves(List<int> moves, int first, int second)
    {
        var before = clusters.CostOf(first) + clusters.CostOf(second);
        List<int> oldFirst = [.. clusters[first]], oldSecond = [.. clusters[second]];
        Flip(moves, first, second);
        List<List<int>> parts = [.. clusters.ConnectedParts(first), .. clusters.ConnectedParts(second), []];
        List<int> used = [first, second];
        for (var i = 0; i < Math.Max(2, parts.Count - 1); i++)
        {
            if (i >= 2) used.Add(clusters.Unused());
            clusters.Assign(used[i], parts[i]);
        }
        if (used.Sum(clusters.CostOf) < before - LeastGain)
        {
            changed.UnionWith(used);
            return true;
        }
        used.ForEach(cluster => clusters.Assign(cluster, []));
        clusters.Assign(first, oldFirst);
        clusters.Assign(second, oldSecond);
        return false;
    }
}
