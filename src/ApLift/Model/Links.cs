namespace ApLift.Model;

/// <summary>A solution as each node's successor. A node without links is on a path of its own only if that lowers the objective.</summary>
internal static class Links
{
    public const int None = -1;

    public static int[] Unlinked(int nodeCount)
    {
        var next = new int[nodeCount];
        Array.Fill(next, None);
        return next;
    }

    public static double AloneCost(NodeTable nodes, int node) => nodes.Cost[node] + nodes.StartCost[node] + nodes.EndCost[node];

    /// <summary>The paths, in the solver's numbers, by their first node.</summary>
    public static List<int[]> ToPaths(NodeTable nodes, ReadOnlySpan<int> next)
    {
        var (paths, path, isReached) = (new List<int[]>(), new List<int>(), new bool[nodes.Count]);
        for (var first = 0; first < nodes.Count; first++)
        {
            if (isReached[first] || (next[first] == None && AloneCost(nodes, first) >= 0)) continue;
            path.Clear();
            for (var node = first; node != None; node = next[node])
            {
                path.Add(node);
                isReached[node] = true;
            }
            paths.Add([.. path]);
        }
        return paths;
    }

    public static List<int[]> ToUser(NodeTable nodes, List<int[]> paths) =>
        nodes.UserId is null ? paths : paths.ConvertAll(path => Array.ConvertAll(path, nodes.ToUser));
}
