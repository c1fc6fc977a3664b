namespace ApLift.Formats;

/// <summary>What a reader may keep in memory.</summary>
/// <param name="Limit">The peak resident memory of the process, in bytes.</param>
internal readonly record struct ReadingBudget(long Limit)
{
    private const long ProcessBytes = 50 << 20;
    private const int BytesPerEdge = 55;
    private const int BytesPerNode = 200;

    /// <summary>
    /// The rows up to which a list stays in memory: half the edges that can be solved whole, as a pair may become two edges and an .ldp
    /// file has two lists.
    /// </summary>
    public long RowsInMemory(int nodeCount) =>
        Math.Min(Model.Limits.Edges, (Limit - ProcessBytes - ((long)BytesPerNode * nodeCount)) / (2 * BytesPerEdge));

    /// <summary>Reads the number of nodes, and refuses it before anything of that size is allocated.</summary>
    public int ReadNodeCount(TableReader table, int column)
    {
        var count = table.Integer(column, "node count", 0, Model.Limits.Nodes);
        return Shortfall(count, 0) is { } shortfall ? throw table.Error(column, "node count", $"needs {shortfall}") : count;
    }

    /// <summary>
    /// Why this much cannot be read, or null. A small problem is let through: the solver knows better which limit would do.
    /// </summary>
    public string? Shortfall(int nodeCount, long edgesInMemory)
    {
        var needed = ((long)BytesPerNode * nodeCount) + (BytesPerEdge * edgesInMemory);
        return needed <= Math.Max(ProcessBytes / 4, Limit - ProcessBytes)
            ? null
            : $"more memory than the limit of {Limit >> 20}M; give a memory limit of at least {((ProcessBytes + needed) >> 20) + 1}M";
    }
}
