using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using ApLift.Model;

namespace ApLift.Dual.Cones;

/// <summary>
/// The block being swept, as a small graph of its own. It is derived anew for each sweep, since the blocks overlap so much that storing
/// their edges would take more memory than the problem does.
/// </summary>
internal sealed unsafe class BlockLayout
{
    private const int Absent = -1, RowsAhead = 4, EntriesPerCacheLine = 16;

    private readonly int[] frame;
    private int[] rows = [];

    public BlockLayout(Graph graph, int mostRows)
    {
        (frame, EdgeStart, LevelStart) = (graph.Frame, new int[mostRows + 1], new int[mostRows + 1]);
        OffsetOf = new int[graph.NodeCount];
        Array.Fill(OffsetOf, Absent);
    }

    /// <summary>For each node that is a row, where its sixteen lanes start in a table.</summary>
    public int[] OffsetOf { get; }

    public int RowCount => rows.Length;

    public int LevelCount { get; private set; }

    /// <summary>The first row of each level, and then the row count.</summary>
    public int[] LevelStart { get; }

    /// <summary>The successors of row r are EdgeStart[r] to EdgeStart[r + 1].</summary>
    public int[] EdgeStart { get; }

    /// <summary>The offset of each successor, ascending within a row.</summary>
    public int[] Successor { get; private set; } = [];

    public int FrameOf(int level) => frame[rows[LevelStart[level]]];

    [MethodImpl(Hot.Loop)]
    public void Open(ConeBlock block, Adjacency edges)
    {
        var offsetOf = OffsetOf;
        foreach (var node in rows) offsetOf[node] = Absent;
        rows = block.Rows;
        var (levels, mostEdges) = (0, 0);
        for (var row = 0; row < rows.Length; row++)
        {
            offsetOf[rows[row]] = row * ConeBlock.Width;
            mostEdges += block.EdgesInRange[row];
            if (row == 0 || frame[rows[row]] != frame[rows[row - 1]]) LevelStart[levels++] = row;
        }
        (LevelStart[levels], LevelCount) = (rows.Length, levels);
        if (Successor.Length <= mostEdges) Successor = new int[mostEdges + (mostEdges >> 2) + 1];
        ListSuccessors(block, edges);
    }

    [MethodImpl(Hot.Loop)]
    private void ListSuccessors(ConeBlock block, Adjacency edges)
    {
        fixed (int* offsetOf = OffsetOf, neighbours = edges.Neighbour, successors = Successor)
        {
            var free = successors;
            for (var row = 0; row < block.Rows.Length; row++)
            {
                if (Sse.IsSupported && row + RowsAhead < block.Rows.Length)
                {
                    var ahead = neighbours + edges.Start[block.Rows[row + RowsAhead]];
                    for (var entry = 0; entry < block.EdgesInRange[row + RowsAhead]; entry += EntriesPerCacheLine)
                        Sse.Prefetch0(ahead + entry);
                }
                var next = neighbours + edges.Start[block.Rows[row]];
                var end = next + block.EdgesInRange[row];
                for (; next + 4 <= end; next += 4)
                {
                    int first = offsetOf[next[0]], second = offsetOf[next[1]], third = offsetOf[next[2]], fourth = offsetOf[next[3]];
                    free = Append(Append(Append(Append(free, first), second), third), fourth);
                }
                for (; next < end; next++) free = Append(free, offsetOf[*next]);
                EdgeStart[row + 1] = (int)(free - successors);
            }
        }
    }

    /// <summary>Always writes, but moves on only for a row: there is no branch to mispredict.</summary>
    [MethodImpl(Hot.Inline)]
    private static int* Append(int* free, int offset)
    {
        *free = offset;
        return free + ((uint)~offset >> 31);
    }
}
