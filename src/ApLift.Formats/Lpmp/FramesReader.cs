using ApLift.Model;

namespace ApLift.Formats;

/// <summary>Reads the node,frame rows of a LifT/LPMP instance.</summary>
internal static class FramesReader
{
    /// <summary>The frame of each node. The column that lists every node once is the nodes', so swapped columns are recognised.</summary>
    public static int[] Read(string path, int nodeCount, Action<string>? notice, CancellationToken cancellation)
    {
        using var table = new TableReader(path, cancellation: cancellation);
        var left = new List<int>();
        var right = new List<int>();
        var lines = new List<long>();
        while (table.Read())
        {
            if (left.Count == nodeCount) throw table.Error($"there are more rows than the {nodeCount} nodes that the graph file declares");
            table.Expect(2, 2, "node,frame");
            left.Add(table.Integer(0, "node", -Limits.Frame, Limits.Frame));
            right.Add(table.Integer(1, "frame", -Limits.Frame, Limits.Frame));
            lines.Add(table.Line);
        }
        var name = table.File.Name;
        if (left.Count < nodeCount)
        {
            var header = table.HasHeadings ? " below what was taken for a header" : "";
            throw new InputException(
                $"{name}: it has {Plural.Of(left.Count, "row")}{header}, but the graph file declares {Plural.Of(nodeCount, "node")}");
        }

        var fault = FirstFault(left);
        var isHeadedSwapped = table.Header is [var first, _] && first.StartsWith("frame", StringComparison.OrdinalIgnoreCase);
        if ((fault >= 0 || isHeadedSwapped) && FirstFault(right) < 0)
        {
            notice?.Invoke($"{name}: its rows are read as frame,node, since they make no sense in the usual order, node,frame");
            (left, right) = (right, left);
        }
        else if (fault >= 0)
        {
            var cause = (uint)left[fault] < (uint)nodeCount
                ? "is given twice"
                : $"does not exist; the problem has {Plural.Of(nodeCount, "node")}, numbered from 0";
            throw new InputException($"{name}:{lines[fault]}: the node '{left[fault]}' {cause}");
        }
        var frames = new int[nodeCount];
        for (var row = 0; row < nodeCount; row++) frames[left[row]] = right[row];
        return frames;
    }

    /// <summary>The first row that keeps the column from listing each node once, or -1.</summary>
    private static int FirstFault(List<int> nodes)
    {
        var isSeen = new bool[nodes.Count];
        for (var row = 0; row < nodes.Count; row++)
        {
            if ((uint)nodes[row] >= (uint)nodes.Count || isSeen[nodes[row]]) return row;
            isSeen[nodes[row]] = true;
        }
        return -1;
    }
}
