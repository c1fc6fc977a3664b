using System.Runtime.CompilerServices;

namespace ApLift.Model;

/// <summary>Gives a node a new successor, or <see cref="Links.None"/>.</summary>
internal readonly record struct Relink(int Tail, int Head);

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

    public static int[] FromPaths(int nodeCount, IEnumerable<IEnumerable<int>> paths)
    {
        var next = Unlinked(nodeCount);
        foreach (var (tail, head) in paths.SelectMany(path => path.Zip(path.Skip(1)))) next[tail] = head;
        return next;
    }

    /// <summary>Each node's predecessor, or <see cref="None"/>.</summary>
    public static int[] Predecessors(ReadOnlySpan<int> next) => Predecessors(next, new int[next.Length]);

    /// <summary>The same, written into <paramref name="previous"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public static int[] Predecessors(ReadOnlySpan<int> next, int[] previous)
    {
        Array.Fill(previous, None);
        for (var tail = 0; tail < next.Length; tail++)
        {
            if (next[tail] != None) previous[next[tail]] = tail;
        }
        return previous;
    }

    /// <summary>The index of each node's path, or <see cref="None"/>.</summary>
    public static int[] PathOfEachNode(int nodeCount, IReadOnlyList<int[]> paths)
    {
        var pathOf = Unlinked(nodeCount);
        for (var path = 0; path < paths.Count; path++)
        {
            foreach (var node in paths[path]) pathOf[node] = path;
        }
        return pathOf;
    }

    /// <summary>Infinite where no path may start or end, even if the node must be on.</summary>
    public static double AloneCost(NodeTable nodes, int node)
    {
        var cost = nodes.Cost[node] + nodes.StartCost[node] + nodes.EndCost[node];
        return double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    /// <summary>The cost of a start or an end, or 0 if it is forbidden.</summary>
    public static double AllowedPart(double cost) => double.IsInfinity(cost) ? 0 : cost;

    /// <summary>The objective of the nodes from <paramref name="first"/> on, without any link.</summary>
    public static double UnlinkedCost(NodeTable nodes, int first)
    {
        var total = new CompensatedSum();
        for (var node = first; node < nodes.Count; node++) total.Add(Math.Min(0, AloneCost(nodes, node)));
        return total.Value;
    }

    public static Relink[] Changes(int[] from, int[] to) =>
        [.. Enumerable.Range(0, to.Length).Where(tail => from[tail] != to[tail]).Select(tail => new Relink(tail, to[tail]))];

    public static void Apply(ReadOnlySpan<Relink> changes, int[] next, int[] previous)
    {
        foreach (var (tail, _) in changes)
        {
            if (next[tail] != None) previous[next[tail]] = None;
        }
        foreach (var (tail, head) in changes)
        {
            next[tail] = head;
            if (head != None) previous[head] = tail;
        }
    }

    /// <summary>Unlinks the paths that start or end where none may.</summary>
    public static void RemoveForbidden(NodeTable nodes, int[] next)
    {
        foreach (var path in ToPaths(nodes, next).Where(path => double.IsInfinity(nodes.StartCost[path[0]] + nodes.EndCost[path[^1]])))
        {
            foreach (var node in path) next[node] = None;
        }
    }

    /// <summary>The paths, in the solver's numbers, by their first node.</summary>
    public static List<int[]> ToPaths(NodeTable nodes, ReadOnlySpan<int> next)
    {
        var paths = new List<int[]>();
        var path = new List<int>();
        var isReached = new bool[nodes.Count];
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
