namespace ApLift.Formats;

/// <summary>Visits all edges of a problem that may not fit the memory.</summary>
internal static class SourceParts
{
    /// <summary>
    /// Overlapping parts, which start at node First of the whole. Each holds every edge that leaves its first TailCount nodes, and each
    /// node is such a tail in one part.
    /// </summary>
    public static IEnumerable<(Problem Part, int First, int TailCount)> Of(ProblemSource source) => source switch
    {
        Problem whole => [(whole, 0, whole.NodeCount)],
        StoredProblem stored => stored.Parts(CancellationToken.None),
        _ => Loaded(source),
    };

    private static IEnumerable<(Problem, int, int)> Loaded(ProblemSource source)
    {
        var nodes = source.Nodes;
        for (int first = 0, tailEnd; first < nodes.Count; first = tailEnd)
        {
            // Half the longest gap: a part is smaller than the solver's least window, and an edge is loaded only a few times.
            tailEnd = nodes.FirstFrom(nodes.Frame[first] + (source.LongestGap / 2) + 1L);
            var end = nodes.FirstFrom(nodes.Frame[tailEnd - 1] + 1L + source.LongestGap);
            yield return (source.Load(first, end, CancellationToken.None), first, tailEnd - first);
        }
    }
}
