namespace ApLift.Tracking.Learning;

/// <summary>A directed graph whose edges lead forward in time.</summary>
/// <param name="Tails">Each edge's earlier node.</param>
/// <param name="Heads">Each edge's later node.</param>
/// <param name="NodeCount">Nodes are numbered from 0.</param>
/// <param name="IsTurned">Whether an edge's features start from its head.</param>
internal sealed record Edges(int[] Tails, int[] Heads, int NodeCount, bool[] IsTurned)
{
    public int Count => Tails.Length;

    /// <summary>Several graphs as one.</summary>
    public static Edges SideBySide(IEnumerable<Edges> parts)
    {
        var tails = new List<int>();
        var heads = new List<int>();
        var isTurned = new List<bool>();
        var nodeCount = 0;
        foreach (var part in parts)
        {
            foreach (var tail in part.Tails) tails.Add(nodeCount + tail);
            foreach (var head in part.Heads) heads.Add(nodeCount + head);
            isTurned.AddRange(part.IsTurned);
            nodeCount += part.NodeCount;
        }
        return new([.. tails], [.. heads], nodeCount, [.. isTurned]);
    }

    /// <summary>Deals the edges into groups of a size, breadth first, so that an edge mostly stays with those that it touches.</summary>
    public IEnumerable<int[]> Neighbourhoods(int size) => BreadthFirst().Chunk(size);

    /// <summary>The graph of some edges, with only their nodes.</summary>
    public Edges Subgraph(int[] edges)
    {
        var numbers = new Dictionary<int, int>();
        var tails = Array.ConvertAll(edges, edge => Renumber(Tails[edge]));
        var heads = Array.ConvertAll(edges, edge => Renumber(Heads[edge]));
        return new(tails, heads, numbers.Count, Array.ConvertAll(edges, edge => IsTurned[edge]));

        int Renumber(int node) => numbers.TryAdd(node, numbers.Count) ? numbers.Count - 1 : numbers[node];
    }

    private List<int> BreadthFirst()
    {
        // Each node's edges form a linked list of half edges: 2e at the tail of edge e, and 2e + 1 at its head.
        var firstHalf = new int[NodeCount];
        var nextHalf = new int[2 * Count];
        Array.Fill(firstHalf, -1);
        for (var half = nextHalf.Length - 1; half >= 0; half--)
        {
            var node = half % 2 == 0 ? Tails[half / 2] : Heads[half / 2];
            nextHalf[half] = firstHalf[node];
            firstHalf[node] = half;
        }
        var order = new List<int>(Count);
        var isTaken = new bool[Count];
        var expanded = 0;
        foreach (var root in Tails)
        {
            for (TakeEdgesOf(root); expanded < order.Count; expanded++)
            {
                TakeEdgesOf(Heads[order[expanded]]);
                TakeEdgesOf(Tails[order[expanded]]);
            }
        }
        return order;

        void TakeEdgesOf(int node)
        {
            for (var half = firstHalf[node]; half >= 0; half = nextHalf[half])
            {
                if (!isTaken[half / 2]) order.Add(half / 2);
                isTaken[half / 2] = true;
            }
            firstHalf[node] = -1;
        }
    }
}
