using System.Numerics;
using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Dual.Cones;

/// <summary>The scratch memory of a sweep: tables with a row of sixteen lanes, on a cache line, for each row or level of a block.</summary>
internal sealed unsafe class LaneTables<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Width = ConeBlock.Width, CacheLine = 64;

    private T[] storage = [];
    private int capacity = -1;

    /// <summary>One row: the centres' node costs.</summary>
    public T* Node { get; private set; }

    /// <summary>One row: what it costs if the path stops at the centre.</summary>
    public T* Stop { get; private set; }

    /// <summary>The cost of the lifted edge from the centre to a row; NaN where there is none.</summary>
    public T* Lifted { get; private set; }

    /// <summary>The cost of the base edge from the centre to a row; infinite where there is none.</summary>
    public T* Entry { get; private set; }

    /// <summary>The best cost from a row onward, its own included.</summary>
    public T* Onward { get; private set; }

    /// <summary>The best cost of getting to a row, without its own.</summary>
    public T* Arrival { get; private set; }

    /// <summary>For each level, the cost of a row that has no lifted edge: the must-cut share, or 0.</summary>
    public T* Implicit { get; private set; }

    /// <summary>For each level, the best onward cost of any later row.</summary>
    public T* Later { get; private set; }

    /// <summary>For each level, the best path so far whose next node is there or later.</summary>
    public T* Landing { get; private set; }

    /// <summary>The cost of going from a row to any later one through pruned nodes; infinite if none were pruned.</summary>
    public T Detour { get; private set; }

    /// <summary>Makes the tables ready for a block, with no lifted edge yet, and with every lane unused.</summary>
    [MethodImpl(Hot.Loop)]
    public void Open(ConeBlock block, BlockLayout layout, Graph graph, int sign, T mustCutShare)
    {
        if (layout.RowCount > capacity) Allocate(layout.RowCount + (layout.RowCount >> 1));
        new Span<T>(Node, Width).Clear();
        new Span<T>(Stop, Width).Clear();
        new Span<T>(Lifted, layout.RowCount * Width).Fill(T.NaN);
        new Span<T>(Implicit, layout.LevelCount * Width).Clear();
        Detour = block.IsPruned ? mustCutShare : T.PositiveInfinity;
        if (graph.Problem.MustCut is not { } mustCut) return;
        Span<int> centreFrames = stackalloc int[block.Centres.Length];
        for (var lane = 0; lane < centreFrames.Length; lane++) centreFrames[lane] = graph.Frame[block.Centres[lane]];
        for (var level = 0; level < layout.LevelCount; level++)
        {
            var frame = layout.FrameOf(level);
            for (var lane = 0; lane < centreFrames.Length; lane++)
            {
                if (mustCut.Covers(sign * (frame - centreFrames[lane]))) Implicit[(level * Width) + lane] = mustCutShare;
            }
        }
    }

    private void Allocate(int rows)
    {
        capacity = rows;
        var table = (rows + 1) * Width;
        storage = GC.AllocateUninitializedArray<T>((7 * table) + (3 * Width), pinned: true);
        Node = (T*)(((nuint)Unsafe.AsPointer(ref storage[0]) + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        Stop = Node + Width;
        Lifted = Stop + Width;
        Entry = Lifted + table;
        Onward = Entry + table;
        Arrival = Onward + table;
        Implicit = Arrival + table;
        Later = Implicit + table;
        Landing = Later + table;
    }
}
