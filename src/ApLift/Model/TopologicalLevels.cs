namespace ApLift.Model;

/// <summary>
/// Stands in for frames: a node's level is the length of the longest chain of edges into it, so no path meets a level twice.
/// </summary>
internal static class TopologicalLevels
{
    private const int NodesShownOfCycle = 12;

    /// <exception cref="InputException">The edges form a cycle, which the message lists.</exception>
    public static int[] Of(int nodeCount, List<Edge> baseEdges, List<Edge> liftedEdges)
    {
        var edges = baseEdges.Concat(liftedEdges);
        var start = new int[nodeCount + 1];
        var waitingFor = new int[nodeCount];
        foreach (var edge in edges)
        {
            start[edge.Tail]++;
            waitingFor[edge.Head]++;
        }
        for (var node = 0; node < nodeCount; node++) start[node + 1] += start[node];
        var heads = new int[start[^1]];
        foreach (var edge in edges) heads[--start[edge.Tail]] = edge.Head;

        var level = new int[nodeCount];
        var ready = new Stack<int>(Enumerable.Range(0, nodeCount).Where(node => waitingFor[node] == 0));
        while (ready.TryPop(out var node))
        {
            foreach (var head in heads.AsSpan(start[node]..start[node + 1]))
            {
                level[head] = Math.Max(level[head], level[node] + 1);
                if (--waitingFor[head] == 0) ready.Push(head);
            }
        }
        return Array.Exists(waitingFor, count => count > 0) ? throw Cycle(edges, waitingFor) : level;
    }

    /// <summary>Each node left waiting has a waiting predecessor, so a walk backward ends in a cycle.</summary>
    private static InputException Cycle(IEnumerable<Edge> edges, int[] waitingFor)
    {
        var before = new int[waitingFor.Length];
        foreach (var edge in edges.Where(edge => waitingFor[edge.Tail] > 0)) before[edge.Head] = edge.Tail;
        var onCycle = Array.FindIndex(waitingFor, count => count > 0);
        for (var step = 0; step < before.Length; step++) onCycle = before[onCycle];
        var cycle = new List<int> { onCycle };
        for (var node = before[onCycle]; node != onCycle; node = before[node]) cycle.Add(node);
        cycle.Reverse();
        var rest = cycle.Count > NodesShownOfCycle ? $" -> ... ({cycle.Count} nodes)" : "";
        return new InputException($"the edges form a cycle: {string.Join(" -> ", cycle.Take(NodesShownOfCycle))}{rest} -> {cycle[0]}");
    }
}
