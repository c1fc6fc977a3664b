namespace ApLift.Tracking.Multicut;

/// <summary>
/// Kernighan-Lin with joins. A cluster exchanges nodes with each neighbour or joins it, gives nodes to a new cluster, and takes nodes from
/// all its neighbours at once. Each proposal is split into its connected parts and priced again before it is kept, so every cluster stays
/// connected and the objective only falls.
/// </summary>
internal sealed class KernighanLin(MulticutGraph graph, Clustering clusters)
{
    /// <summary>How many of a sequence's best beginnings are tried: one that disconnects a cluster may not gain what it promised.</summary>
    private const int MostTries = 4;

    private readonly MoveSequence sequence = new(graph, clusters);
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
                    var (small, large) = clusters[cluster].Count <= clusters[other].Count ? (cluster, other) : (other, cluster);
                    if (!TryJoin(small, large)) TrySequence(small, large);
                }
                if (isInterrupted()) return;
                if (clusters[cluster].Count > 1) TrySequence(clusters.Unused(), cluster);
                if (clusters[cluster].Count > 0) TrySequence(cluster, MoveSequence.AnyOther);
            }
        }
    }

    private IOrderedEnumerable<int> NeighboursOf(int cluster)
    {
        var neighbours = new HashSet<int>();
        foreach (var node in clusters[cluster])
        {
            foreach (var arc in graph.ArcsOf(node))
            {
                if (arc.IsRegular && clusters.LabelOf(arc.Node) != cluster) neighbours.Add(clusters.LabelOf(arc.Node));
            }
        }
        return neighbours.Order();
    }

    private bool TryJoin(int small, int large) =>
        clusters[small].Sum(node => clusters.CostWith(node, large)) < -Clustering.LeastGain
        && Try(clusters[small].ConvertAll(node => new Move(node, small, large)));

    private void TrySequence(int first, int second)
    {
        var (moves, changes) = sequence.Between(first, second);
        foreach (var (last, _) in changes.Index().Where(end => end.Item < -Clustering.LeastGain).OrderBy(end => end.Item).Take(MostTries))
        {
            if (Try(moves[..(last + 1)])) return;
        }
    }

    private bool Try(List<Move> moves)
    {
        var touched = clusters.TryMoves(moves);
        changed.UnionWith(touched);
        return touched.Count > 0;
    }
}
