using System.Runtime.CompilerServices;

namespace ApLift.Relaxing;

/// <summary>The sum of the left columns is at most that of the right ones, or in an equation the same.</summary>
internal readonly ref struct Row(int index, ReadOnlySpan<int> left, ReadOnlySpan<int> right)
{
    /// <summary>Its place in its block.</summary>
    public int Index => index;

    public ReadOnlySpan<int> Left { get; } = left;

    public ReadOnlySpan<int> Right { get; } = right;

    /// <summary>The left side less the right.</summary>
    [MethodImpl(Hot.Inline)]
    public double ExcessAt(ReadOnlySpan<double> point)
    {
        var excess = 0.0;
        foreach (var column in Left) excess += point[column];
        foreach (var column in Right) excess -= point[column];
        return excess;
    }

    /// <summary>Adds a multiple of the left side less the right to some costs.</summary>
    [MethodImpl(Hot.Inline)]
    public void AddTo(Span<double> costs, double multiple)
    {
        foreach (var column in Left) costs[column] += multiple;
        foreach (var column in Right) costs[column] -= multiple;
    }
}

/// <summary>The rows of one node, packed, with their multipliers. The first are the node's two equations.</summary>
internal sealed class RowBlock
{
    public const int Equations = 2;

    /// <summary>Before a row's columns stand the numbers of its left and its right ones.</summary>
    public const int Header = 2;

    /// <summary>A block that has shrunk by this factor gives its room back.</summary>
    private const int MostSpare = 4;

    private int[] terms = [];
    private double[] multipliers = [];
    private int length;

    public int Count { get; private set; }

    public ReadOnlySpan<int> Terms => terms.AsSpan(0, length);

    /// <summary>Never negative, apart from those of the equations.</summary>
    public Span<double> Multipliers => multipliers.AsSpan(0, Count);

    /// <summary>How far the last pass moved the multipliers; infinite if there are rows that it did not see.</summary>
    public double Movement { get; set; } = double.PositiveInfinity;

    public long Bytes => (sizeof(int) * (long)terms.Length) + (sizeof(double) * (long)multipliers.Length);

    public Enumerator GetEnumerator() => new(Terms);

    public void Add(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        var end = length + Header + left.Length + right.Length;
        if (end > terms.Length) Array.Resize(ref terms, end + (length / 2));
        if (Count == multipliers.Length) Array.Resize(ref multipliers, Count + (Count / 2) + Equations);
        terms[length] = left.Length;
        terms[length + 1] = right.Length;
        left.CopyTo(terms.AsSpan(length + Header));
        right.CopyTo(terms.AsSpan(length + Header + left.Length));
        length = end;
        multipliers[Count++] = 0;
        Movement = double.PositiveInfinity;
    }

    /// <summary>Drops the rows that have no multiplier and hold at a point, apart from the first <paramref name="kept"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void DropIdle(ReadOnlySpan<double> point, int kept)
    {
        if (Count <= kept) return;
        var from = 0;
        var rows = GetEnumerator();
        length = 0;
        Count = 0;
        while (rows.MoveNext())
        {
            var row = rows.Current;
            var size = Header + row.Left.Length + row.Right.Length;
            if (row.Index < kept || multipliers[row.Index] != 0 || row.ExcessAt(point) > 0)
            {
                if (from != length) terms.AsSpan(from, size).CopyTo(terms.AsSpan(length));
                multipliers[Count++] = multipliers[row.Index];
                length += size;
            }
            from += size;
        }
        if (terms.Length < MostSpare * length) return;
        Array.Resize(ref terms, length);
        Array.Resize(ref multipliers, Count);
    }

    /// <summary>Goes back to the first rows, with the multipliers that they had.</summary>
    public void Restore(ReadOnlySpan<double> earlier)
    {
        var rows = GetEnumerator();
        length = 0;
        for (Count = 0; Count < earlier.Length && rows.MoveNext(); Count++)
            length += Header + rows.Current.Left.Length + rows.Current.Right.Length;
        earlier.CopyTo(multipliers);
    }

    public ref struct Enumerator(ReadOnlySpan<int> terms)
    {
        private ReadOnlySpan<int> rest = terms;
        private int index;

        public Row Current { get; private set; }

        [MethodImpl(Hot.Inline)]
        public bool MoveNext()
        {
            if (rest.IsEmpty) return false;
            Current = new(index++, rest.Slice(Header, rest[0]), rest.Slice(Header + rest[0], rest[1]));
            rest = rest[(Header + rest[0] + rest[1])..];
            return true;
        }
    }
}
