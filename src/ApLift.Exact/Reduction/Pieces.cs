using ApLift.Model;

namespace ApLift.Exact.Reduction;

/// <summary>Contracts the links that have no alternative, and takes a problem apart where no base edge joins it.</summary>
internal static class Pieces
{
    /// <summary>The pieces of a part, with their shares of its best links; or a copy of the part, if interrupted.</summary>
    /// <param name="part">What to take apart.</param>
    /// <param name="restricted">Its problem, less some choices that its best links do not make.</param>
    /// <param name="isInterrupted">Ends the work early.</param>
    public static List<Part> Of(Part part, Problem restricted, Func<bool> isInterrupted)
    {
        // Contracting writes the must-cut pairs out, and is given up where that makes more edges than it saves.
        var forced = ForcedLinks(restricted, part.Next);
        return Split(part, restricted, Chains(forced), isInterrupted)
            ?? Split(part, restricted, Chains(Links.Unlinked(forced.Length)), isInterrupted)
            ?? [new(part.Problem, part.Chains, part.Next)];
    }

    /// <summary>The paths of some links, with every node that has none as a path of its own, by their first node.</summary>
    public static int[][] Chains(int[] next)
    {
        var (chains, chain, isTaken) = (new List<int[]>(), new List<int>(), new bool[next.Length]);
        for (var first = 0; first < next.Length; first++, chain.Clear())
        {
            for (var node = first; node != Links.None && !isTaken[node]; node = next[node])
            {
                chain.Add(node);
                isTaken[node] = true;
            }
            if (chain.Count > 0) chains.Add([.. chain]);
        }
        return [.. chains];
    }

    private static int[] ForcedLinks(Problem problem, int[] next)
    {
        var (nodes, entering) = (problem.Nodes, Adjacency.Entering(problem.Base, CancellationToken.None));
        return [.. next.Select((head, tail) => head != Links.None && HasOneExit(tail) && HasOneEntry(head) ? head : Links.None)];

        bool HasOneExit(int node) => problem.Base.HeadsOf(node).Length == 1 && double.IsInfinity(nodes.EndCost[node]);
        bool HasOneEntry(int node) => entering.Of(node).Length == 1 && double.IsInfinity(nodes.StartCost[node]);
    }

    private static List<Part>? Split(Part part, Problem restricted, int[][] chains, Func<bool> isInterrupted)
    {
        var (contraction, pieces, room) = (new Contraction(restricted), new List<Part>(), restricted.Lifted.Count + restricted.NodeCount);
        foreach (var group in ConnectedGroups(restricted, chains))
        {
            if (contraction.Of(group, count => count <= room && !isInterrupted()) is not { } problem) return null;
            room -= problem.Lifted.Count;
            var originals = Array.ConvertAll(group, chain => chain.SelectMany(node => part.Chains[node]).ToArray());
            pieces.Add(new(problem, originals, Contraction.LinksBetween(group, part.Next)));
        }
        return pieces;
    }

    /// <summary>The chains that have no base edge to any other make one group together.</summary>
    private static IEnumerable<int[][]> ConnectedGroups(Problem problem, int[][] chains)
    {
        int[] parent = [.. Enumerable.Range(0, problem.NodeCount)];
        for (var tail = 0; tail < parent.Length; tail++)
        {
            foreach (var head in problem.Base.HeadsOf(tail)) parent[Root(head)] = Root(tail);
        }
        var groups = chains.GroupBy(chain => Root(chain[0])).Select(group => group.ToArray()).ToLookup(group => group.Length > 1);
        return groups[true].Append([.. groups[false].Select(group => group[0])]);

        int Root(int node)
        {
            while (parent[node] != node) node = parent[node] = parent[parent[node]];
            return node;
        }
    }
}
