using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ApLift.Tracking.Learning;

/// <summary>
/// A matrix with a row for each item. Rows and columns are padded to whole blocks of <see cref="Products"/>; what the padding holds has
/// no effect on the rest.
/// </summary>
internal sealed class Table
{
    public Table(int rows, int columns) => Reshape(rows, columns);

    public float[] Values { get; private set; } = [];

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>From the start of a row to that of the next.</summary>
    public int Stride { get; private set; }

    /// <summary>The loss's derivative by each value; null unless a network is learning.</summary>
    public Table? Gradient { get; set; }

    /// <summary>All rows, each with its padding.</summary>
    public Span<float> All => Values.AsSpan(0, Rows * Stride);

    public Span<float> this[int row]
    {
        [MethodImpl(Hot.Inline)]
        get => Values.AsSpan(row * Stride, Columns);
    }

    /// <summary>A row with its padding.</summary>
    [MethodImpl(Hot.Inline)]
    public Span<Vector<float>> Vectors(int row) => MemoryMarshal.Cast<float, Vector<float>>(Values.AsSpan(row * Stride, Stride));

    /// <summary>Keeps the memory where it suffices. The values are then arbitrary.</summary>
    public void Reshape(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        Stride = RoundUp(columns, Products.BlockColumns);
        var length = RoundUp(rows, Products.BlockRows) * Stride;
        if (Values.Length < length) Values = new float[Math.Max(length, Values.Length * 3 / 2)];
    }

    public void CopyTransposed(Table source)
    {
        Reshape(source.Columns, source.Rows);
        for (var row = 0; row < source.Rows; row++)
        {
            var values = source[row];
            for (var column = 0; column < values.Length; column++) Values[(column * Stride) + row] = values[column];
        }
    }

    private static int RoundUp(int count, int block) => (count + block - 1) / block * block;
}
