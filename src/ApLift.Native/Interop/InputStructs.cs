using ApLift.Model;

namespace ApLift.Native;

/// <summary>aplift_nodes.</summary>
internal unsafe struct NativeNodes
{
    public long Count;
    public int* Frames;
    public double* Costs, StartCosts, EndCosts;

    public readonly ReadOnlySpan<int> FrameSpan => Boundary.Span(Frames, Count, "the array of frames");

    /// <summary>Empty where there are none.</summary>
    public readonly ReadOnlySpan<double> CostSpan => Costs is null ? [] : Boundary.Span(Costs, Count, "the node costs");

    public readonly ProblemBuilder ToBuilder()
    {
        var builder = new ProblemBuilder(int.CreateSaturating(Count));
        if (Frames is not null) builder.SetFrames(FrameSpan);
        if (Costs is not null) builder.SetNodeCosts(CostSpan);
        if (StartCosts is not null) builder.SetStartCosts(new(StartCosts, (int)Count));
        if (EndCosts is not null) builder.SetEndCosts(new(EndCosts, (int)Count));
        return builder;
    }
}

/// <summary>aplift_edges.</summary>
internal unsafe struct NativeEdges
{
    public long Count;
    public int* Ends;
    public double* Costs;

    /// <summary>NULL stands for no edges.</summary>
    public static Edge[] ToArray(NativeEdges* given, string name)
    {
        if (given is null) return [];
        if (given->Count is < 0 or > Limits.Edges) throw new InputException($"the count of {name} is not between 0 and {Limits.Edges}");
        var ends = Boundary.Span(given->Ends, 2 * given->Count, $"the array of the {name}' ends");
        var costs = Boundary.Span(given->Costs, given->Count, $"the array of the {name}' costs");
        var edges = GC.AllocateUninitializedArray<Edge>(costs.Length);
        for (var i = 0; i < edges.Length; i++) edges[i] = new(ends[2 * i], ends[(2 * i) + 1], costs[i]);
        return edges;
    }
}

/// <summary>aplift_paths.</summary>
internal unsafe struct NativePaths
{
    public long Count;
    public int* Starts, Nodes;

    public static NativePaths Allocate(IReadOnlyList<IReadOnlyList<int>> paths)
    {
        var starts = new int[paths.Count + 1];
        for (var i = 0; i < paths.Count; i++) starts[i + 1] = starts[i] + paths[i].Count;
        int[] nodes = [.. paths.SelectMany(path => path)];
        return new() { Count = paths.Count, Starts = Boundary.Copy<int>(starts), Nodes = Boundary.Copy<int>(nodes) };
    }

    public readonly int[][] ToArrays()
    {
        if (Count == 0) return [];
        var starts = Boundary.Span(Starts, Count < 0 ? Count : Count + 1, "the array of the paths' starts");
        var nodes = Boundary.Span(Nodes, starts[^1], "the array of the paths' nodes");
        var paths = new int[Count][];
        for (var i = 0; i < paths.Length; i++)
        {
            if (starts[i] < 0 || starts[i] > starts[i + 1] || starts[i + 1] > nodes.Length)
                throw new InputException($"the paths' starts do not ascend from 0, at entry {i}");
            paths[i] = nodes[starts[i]..starts[i + 1]].ToArray();
        }
        return paths;
    }
}
