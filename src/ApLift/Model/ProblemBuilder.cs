using ApLift.Model;

namespace ApLift;

/// <summary>
/// Collects the nodes and edges of a <see cref="Problem"/>. Nodes are numbered from 0, in any order; costs that are not set are 0.
/// A node or edge whose cost is positive infinity must be off. One whose cost is negative infinity must be on, and adds nothing.
/// </summary>
public sealed class ProblemBuilder
{
    private readonly int nodeCount;
    private readonly List<Edge> baseEdges = [];
    private readonly List<Edge> liftedEdges = [];
    private int[]? frames;
    private double[]? nodeCosts, startCosts, endCosts;

    /// <summary>Starts a problem of <paramref name="nodeCount"/> nodes.</summary>
    public ProblemBuilder(int nodeCount) => this.nodeCount = nodeCount is >= 0 and <= Limits.Nodes
        ? nodeCount
        : throw new InputException($"the node count {nodeCount} is not between 0 and {Limits.Nodes}");

    /// <summary>Needs frames.</summary>
    internal MustCut? MustCut { get; set; }

    /// <summary>Whether the problem remembers in which order its edges were added.</summary>
    internal bool KeepsEdgeOrder { get; init; } = true;

    /// <summary>
    /// Gives each node a frame. Every edge must then lead to a later frame. Without frames, any acyclic graph is accepted.
    /// </summary>
    public ProblemBuilder SetFrames(ReadOnlySpan<int> frames)
    {
        this.frames = Checked(frames, "frame", frame => Math.Abs((long)frame) <= Limits.Frame, $"within ±{Limits.Frame}");
        return this;
    }

    /// <summary>Sets what each node costs when it is on a path.</summary>
    public ProblemBuilder SetNodeCosts(ReadOnlySpan<double> costs)
    {
        nodeCosts = Checked(costs, "node cost", Limits.IsCostOrRule, $"{CostRange}, inf or -inf");
        return this;
    }

    /// <summary>Sets what it costs to start a path at each node. Positive infinity forbids it.</summary>
    public ProblemBuilder SetStartCosts(ReadOnlySpan<double> costs)
    {
        startCosts = Checked(costs, "start cost", Limits.IsTerminalCost, $"{CostRange}, or inf");
        return this;
    }

    /// <summary>Sets what it costs to end a path at each node. Positive infinity forbids it.</summary>
    public ProblemBuilder SetEndCosts(ReadOnlySpan<double> costs)
    {
        endCosts = Checked(costs, "end cost", Limits.IsTerminalCost, $"{CostRange}, or inf");
        return this;
    }

    /// <summary>Adds edges that a path may step along.</summary>
    public ProblemBuilder AddBaseEdges(params ReadOnlySpan<Edge> edges) => Add(baseEdges, edges);

    /// <summary>Adds edges that are paid whenever one path holds both ends. A pair may be both a base and a lifted edge.</summary>
    public ProblemBuilder AddLiftedEdges(params ReadOnlySpan<Edge> edges) => Add(liftedEdges, edges);

    /// <summary>Makes the problem.</summary>
    /// <exception cref="InputException">An edge is given twice or leads backward in time, or the edges form a cycle.</exception>
    public Problem Build()
    {
        var levels = frames ?? TopologicalLevels.Of(nodeCount, baseEdges, liftedEdges);
        var order = Enumerable.Range(0, nodeCount).OrderBy(node => levels[node]).ToArray();
        var rank = new int[nodeCount];
        for (var i = 0; i < nodeCount; i++) rank[order[i]] = i;
        var userIds = order.AsSpan().SequenceEqual([.. Enumerable.Range(0, nodeCount)]) ? null : order;
        var nodes = new NodeTable(InOrder(levels), InOrder(nodeCosts), InOrder(startCosts), InOrder(endCosts), userIds, frames is not null);
        var steps = Compress(baseEdges, levels, rank);
        var lifted = Compress(liftedEdges, levels, rank);
        return new Problem(nodes, steps, lifted, MustCut)
        {
            BaseOrder = KeepsEdgeOrder ? steps.OrderOf(Renumbered(baseEdges)) : null,
            LiftedOrder = KeepsEdgeOrder ? lifted.OrderOf(Renumbered(liftedEdges)) : null,
        };

        IEnumerable<Edge> Renumbered(List<Edge> edges) => edges.Select(edge => new Edge(rank[edge.Tail], rank[edge.Head], edge.Cost));

        T[] InOrder<T>(T[]? values) => values is null ? new T[nodeCount] : Array.ConvertAll(order, node => values[node]);
    }

    /// <summary>The nodes alone. Their frames must be set, and ascend.</summary>
    internal NodeTable BuildNodes() =>
        new(frames!, nodeCosts ?? new double[nodeCount], startCosts ?? new double[nodeCount], endCosts ?? new double[nodeCount]);

    private static string CostRange => $"a finite number within ±{Limits.Cost:0e0}";

    private T[] Checked<T>(ReadOnlySpan<T> values, string name, Func<T, bool> isValid, string expected)
    {
        if (values.Length != nodeCount)
            throw new InputException($"{Plural.Of(values.Length, name)} given for {Plural.Of(nodeCount, "node")}; each node needs one");
        for (var node = 0; node < nodeCount; node++)
        {
            if (!isValid(values[node])) throw new InputException($"{name} in row {node}: {values[node]} is not {expected}");
        }
        return values.ToArray();
    }

    private ProblemBuilder Add(List<Edge> list, ReadOnlySpan<Edge> edges)
    {
        if (edges.Length > Limits.Edges - list.Count)
            throw new InputException($"a problem holds at most {Limits.Edges} edges of each kind");
        for (var i = 0; i < edges.Length; i++)
        {
            if (FaultOf(edges[i]) is { } cause) throw new InvalidEdgeException(list == liftedEdges, list.Count + i, edges[i], cause);
        }
        list.AddRange(edges);
        return this;
    }

    private string? FaultOf(Edge edge)
    {
        foreach (var node in (ReadOnlySpan<int>)[edge.Tail, edge.Head])
        {
            if ((uint)node >= (uint)nodeCount) return $"node {node} does not exist; there are {nodeCount}, numbered from 0";
        }
        if (edge.Tail == edge.Head) return "it joins a node to itself";
        return Limits.IsCostOrRule(edge.Cost) ? null : $"the cost {edge.Cost} is not {CostRange}, inf or -inf";
    }

    private EdgeList Compress(List<Edge> edges, int[] levels, int[] rank)
    {
        var start = new int[nodeCount + 1];
        for (var row = 0; row < edges.Count; row++)
        {
            var (tail, head, _) = edges[row];
            if (levels[tail] >= levels[head])
                throw Fault(edges, row, $"it leads from frame {levels[tail]} to frame {levels[head]}, not forward in time");
            start[rank[tail] + 1]++;
        }
        for (var node = 0; node < nodeCount; node++) start[node + 1] += start[node];
        var list = new EdgeList(start, new int[edges.Count], new double[edges.Count]);
        var nextSlot = start[..^1];
        foreach (var (tail, head, cost) in edges)
        {
            var slot = nextSlot[rank[tail]]++;
            list.Head[slot] = rank[head];
            list.Cost[slot] = cost;
        }
        return list.SortRows() is { } repeat ? throw Repeated(edges, Array.IndexOf(rank, repeat.Tail)) : list;
    }

    private InvalidEdgeException Repeated(List<Edge> edges, int tail)
    {
        var heads = new HashSet<int>();
        return Fault(edges, edges.FindIndex(edge => edge.Tail == tail && !heads.Add(edge.Head)), "the pair is given twice");
    }

    private InvalidEdgeException Fault(List<Edge> edges, int row, string cause) => new(edges == liftedEdges, row, edges[row], cause);
}
