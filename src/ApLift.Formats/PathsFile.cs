using System.Globalization;
using ApLift.Model;

namespace ApLift.Formats;

/// <summary>Files of paths: one a line, as node numbers separated by spaces.</summary>
public static class PathsFile
{
    private const int BytesPerNode = 30;

    /// <summary>The objective of the paths in a file.</summary>
    /// <exception cref="InputException">The file is faulty or the paths are not feasible; the message names line and cause.</exception>
    public static double Price(ProblemSource problem, string path)
    {
        var (paths, lines, length) = (new List<int[]>(), new List<long>(), 0L);
        var longestLine = Math.Clamp((long)BytesPerNode * problem.NodeCount, LineReader.DefaultLongestLine, 1 << 29);
        using var table = new TableReader(path, (int)longestLine);
        // With more entries than nodes, one is repeated, and the rest of the file cannot help.
        while (length <= problem.NodeCount && table.Read())
        {
            paths.Add([.. Enumerable.Range(0, table.Count).Select(column => table.Node(column, "node", problem.NodeCount))]);
            lines.Add(table.Line);
            length += table.Count;
        }
        if (paths.Count == 0 && table.HasHeadings) throw new InputException($"{table.File.Name}: it has text, but no line of node numbers");

        var (whole, line) = (problem as Problem ?? StepsOf(problem, paths), 0L);
        try
        {
            return whole.Price(paths.Select((nodes, index) =>
            {
                line = lines[index];
                return nodes;
            }));
        }
        catch (InputException fault)
        {
            throw new InputException($"{table.File.Name}:{line}: infeasible: {fault.Message}", fault);
        }
    }

    internal static void Write(IEnumerable<IReadOnlyList<int>> paths, TextWriter writer)
    {
        foreach (var path in paths)
        {
            for (var i = 0; i < path.Count; i++)
            {
                writer.Write(path[i].ToString(CultureInfo.InvariantCulture));
                writer.Write(i + 1 < path.Count ? ' ' : '\n');
            }
        }
    }

    /// <summary>
    /// A small problem that judges and prices these paths as the large one does. Its base edges are the steps that exist, and each also
    /// carries the lifted edges from its tail to the rest of its path.
    /// </summary>
    private static Problem StepsOf(ProblemSource source, List<int[]> paths)
    {
        var (rank, next) = (NodeRanks.Of(source.Nodes), Links.Unlinked(source.NodeCount));
        foreach (var path in Enumerable.Reverse(paths))
        {
            for (var i = path.Length - 1; i > 0; i--) next[rank[path[i - 1]]] = rank[path[i]];
        }
        var (steps, following) = (new EdgeList(new int[next.Length + 1], new int[next.Length], new double[next.Length]), new List<int>());
        foreach (var (part, first, tailCount) in SourceParts.Of(source))
        {
            for (var tail = first; tail < first + tailCount; tail++)
            {
                following.Clear();
                for (var node = tail; next[node] > node && IsInReach(tail, next[node]); node = next[node])
                    following.Add(next[node] - first);
                var (slot, edge) = (steps.Start[tail], following.Count == 0 ? -1 : part.Base.Find(tail - first, following[0]));
                steps.Start[tail + 1] = edge < 0 ? slot : slot + 1;
                if (edge < 0) continue;
                steps.Head[slot] = next[tail];
                steps.Cost[slot] = part.Base.Cost[edge] + Pricing.LiftedFrom(part, tail - first, [.. following]);
            }
        }
        return new Problem(source.Nodes, steps, EdgeList.Empty(next.Length));

        bool IsInReach(int tail, int head) => source.Nodes.Frame[head] - source.Nodes.Frame[tail] <= source.LongestGap;
    }
}
