using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>Reads embeddings from NumPy's .npy format: a table of floats of any width, byte order and layout.</summary>
internal static partial class NpyReader
{
    private const int LongestHeader = 1 << 16;
    private const int Chunk = 1 << 16;

    /// <summary>DeepSORT's files repeat each detection's ten columns before its vector.</summary>
    private const int DeepSortColumns = 10;

    private static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>A vector for each of the input's rows, also for those that the sequence has left out.</summary>
    public static Embeddings Read(string path, Sequence sequence, int rowCount, Action<string>? notice)
    {
        using var file = InputFile.Open(path);
        try
        {
            var (type, isByColumn, rows, size) = ReadHeader(file);
            if (rows != rowCount)
                throw Embeddings.Mismatch(rows, rowCount);
            if (size > TrackingLimits.EmbeddingSize || rows * size > Array.MaxLength)
                throw new InputException(
                    $"{rows} embeddings of {size} values are past the limits of {TrackingLimits.EmbeddingSize} each and 2^31 in all");
            var table = new Table(ReadValues(file, type, (int)(rows * size)), (int)rows, (int)size, isByColumn);
            var hasDetections = size > DeepSortColumns && sequence.Detections.Count > 0
                && sequence.Detections.Index().All(found => table[sequence.RowOf(found.Index), 0] == found.Item.Frame);
            if (hasDetections)
                notice?.Invoke($"{file.Name}: its first {DeepSortColumns} columns repeat the detections, and are passed over");
            return table.ToEmbeddings(hasDetections ? DeepSortColumns : 0);
        }
        catch (EndOfStreamException error)
        {
            throw new InputException($"{file.Name}: the file is cut off", error);
        }
        catch (InputException error) when (!error.Message.StartsWith(file.Name, StringComparison.Ordinal))
        {
            throw new InputException($"{file.Name}: {error.Message}", error);
        }
    }

    private static (string Type, bool IsByColumn, long Rows, long Size) ReadHeader(Stream file)
    {
        Span<byte> opening = stackalloc byte[Signature.Length + 2];
        if (file.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false) < opening.Length || !opening.StartsWith(Signature))
            throw new InputException("this is no .npy file; save the embeddings with numpy.save");
        Span<byte> lengthBytes = stackalloc byte[sizeof(uint)];
        file.ReadExactly(lengthBytes[..(opening[Signature.Length] == 1 ? 2 : 4)]);
        var text = new byte[Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(lengthBytes), LongestHeader)];
        file.ReadExactly(text);
        var header = Encoding.Latin1.GetString(text);
        var type = TypePattern().Match(header);
        var order = OrderPattern().Match(header);
        var shape = ShapePattern().Match(header);
        if (!order.Success || !shape.Success || !header.EndsWith('\n')) throw new InputException("its header is damaged");
        if (!type.Success) throw new InputException("it must hold float16, float32 or float64 values");
        var lengths = shape.Groups[1].Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture)).ToArray();
        var isTable = lengths is [0] || (lengths.Length >= 2 && lengths.Skip(1).Count(length => length != 1) <= 1);
        if (!isTable) throw new InputException($"it must hold one row for each detection, but its shape is ({string.Join(", ", lengths)})");
        return (type.Groups[1].Value, order.Groups[1].Value == "True", lengths[0], lengths.Skip(1).Aggregate(1L, (a, b) => a * b));
    }

    /// <summary>The array grows as the data comes, so a header that promises more than the file holds costs nothing.</summary>
    private static float[] ReadValues(Stream file, string type, int count)
    {
        var width = type[2] - '0';
        var values = new float[Math.Min(count, Chunk)];
        var bytes = new byte[Chunk * width];
        for (var first = 0; first < count; first += Math.Min(Chunk, count - first))
        {
            var length = Math.Min(Chunk, count - first);
            file.ReadExactly(bytes, 0, length * width);
            if (first + length > values.Length) Array.Resize(ref values, (int)Math.Min(count, 8L * values.Length));
            for (var i = 0; i < length; i++)
            {
                var value = bytes.AsSpan(i * width, width);
                if (type[0] == '>') value.Reverse();
                values[first + i] = width switch
                {
                    2 => (float)BinaryPrimitives.ReadHalfLittleEndian(value),
                    4 => BinaryPrimitives.ReadSingleLittleEndian(value),
                    _ => (float)BinaryPrimitives.ReadDoubleLittleEndian(value),
                };
            }
        }
        return file.ReadByte() < 0 ? values : throw new InputException("it holds more than its header says; save one array in it");
    }

    [GeneratedRegex("""['"]descr['"] *: *['"]([<>]f[248])['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]fortran_order['"] *: *(True|False)""")]
    private static partial Regex OrderPattern();

    [GeneratedRegex("""['"]shape['"] *: *\( *(?:([0-9]{1,15})L?(?:, *|(?=\)))){0,8}\)""")]
    private static partial Regex ShapePattern();

    private readonly record struct Table(float[] Values, int Rows, int Size, bool IsByColumn)
    {
        public float this[int row, int column] => Values[IsByColumn ? (column * Rows) + row : (row * Size) + column];

        public Embeddings ToEmbeddings(int firstColumn)
        {
            if (!IsByColumn && firstColumn == 0) return new(Values, Size);
            var size = Size - firstColumn;
            var byRow = new float[Rows * size];
            for (var i = 0; i < byRow.Length; i++) byRow[i] = this[i / size, firstColumn + (i % size)];
            return new(byRow, size);
        }
    }
}
