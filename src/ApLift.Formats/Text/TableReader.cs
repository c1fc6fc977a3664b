using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Formats;

/// <summary>
/// Streams the rows of a text table, for all formats. Empty rows and # comments are passed over. The header and the first rows decide
/// the separator: comma, semicolon, bar, tab or spaces. Every fault is an <see cref="InputException"/> with file, line and value.
/// </summary>
internal sealed class TableReader : IDisposable
{
    private const int MostHeadings = 100;
    private const int LongestRowOfLines = 1 << 16;

    /// <summary>A row with as many numbers as a box has is data, however much text stands beside them.</summary>
    private const int NumbersOfData = 4;

    private readonly LineReader lines;
    private readonly Fields fields;
    private readonly Func<string[], bool>? isHeader;
    private ArraySegment<byte> line;
    private byte separator, headerSeparator, decimalMark;
    private byte[]? heading;
    private bool hasRows;

    public TableReader(string path, int longestLine = LineReader.DefaultLongestLine, CancellationToken cancellation = default)
    {
        lines = new(path, longestLine, cancellation);
        fields = new();
    }

    /// <summary>A table whose cells may hold text, and in quotes also line ends. It takes over <paramref name="file"/>.</summary>
    /// <param name="file">The table.</param>
    /// <param name="isHeader">Whether names are surely the header's, so that data follows however wordy it is.</param>
    /// <param name="cancellation">Ends the reading with an exception.</param>
    public TableReader(InputFile file, Func<string[], bool> isHeader, CancellationToken cancellation)
    {
        lines = new(file, cancellation: cancellation);
        fields = new(holdsText: true);
        this.isHeader = isHeader;
    }

    public InputFile File => lines.File;

    /// <summary>The line of the current row, from 1.</summary>
    public long Line => lines.Line;

    /// <summary>The number of fields in the current row.</summary>
    public int Count => fields.Count;

    /// <summary>The fields of the last title, header or comment above the first row; empty if there is none.</summary>
    public IReadOnlyList<string> Header { get; private set; } = [];

    /// <summary>Whether anything but comments and empty lines stands above the first row.</summary>
    public bool HasHeadings { get; private set; }

    /// <summary>The current row, fit to stand in a message.</summary>
    public string QuotedRow => LineReader.Quote(line);

    /// <summary>Whether any cell that was read as text was not UTF-8, and so was taken for Latin-1.</summary>
    public bool HasGuessedEncoding => fields.HasGuessedEncoding;

    public ReadOnlySpan<byte> this[int column] => fields[column];

    /// <summary>Moves to the next row. Titles and headers above the first row of numbers are passed over.</summary>
    public bool Read() => hasRows ? ReadAny() : ReadBelowHeadings();

    /// <summary>Moves to the next row, and passes over titles and headers above it, as between two tables in one file.</summary>
    public bool ReadBelowHeadings()
    {
        for (var headings = 0; ; headings++)
        {
            var settled = separator;
            var isRead = ReadAny();
            if (!isRead || !(TakeAsHeader(line) || IsHeading()))
            {
                if (!hasRows && headerSeparator == 0 && heading is not null) Header = SplitHeading(heading);
                hasRows = true;
                return isRead;
            }
            if (line.AsSpan().Contains((byte)0)) throw Error("this is not a text file");
            if (headings == MostHeadings) throw Error($"there is no row of numbers among the first {MostHeadings}");
            separator = settled;
            heading = [.. line];
            HasHeadings = true;
        }
    }

    /// <summary>Moves to the next row that is not empty, even if it is text.</summary>
    public bool ReadAny()
    {
        while (lines.Read(out line))
        {
            if (line.Count == 0) continue;
            var used = separator != 0 ? separator : Separators.Choose(line, lines.Pending, headerSeparator);
            fields.Split(line, used);
            if (fields.IsOpen && isHeader is not null) ReadRestOfRow(used);
            if (Count > 1) separator = used;
            if (Count > 0) return true;
            if (hasRows || line.AsSpan() is not [(byte)'#', .. var comment]) continue;
            heading = [.. comment];
            TakeAsHeader(heading);
        }
        return false;
    }

    /// <summary>Refuses a row with too few or too many fields.</summary>
    /// <param name="least">The fewest fields.</param>
    /// <param name="most">The most fields.</param>
    /// <param name="layout">What a row holds, such as "tail,head,cost".</param>
    public void Expect(int least, int most, string layout)
    {
        if (Count >= least && Count <= most) return;
        var hint = Count > most && separator == ',' ? "; with decimal commas, separate the values by semicolons" : "";
        throw Error($"expected {layout}, but the row {QuotedRow} has {Plural.Of(Count, "value")}{hint}");
    }

    public string Text(int column) => fields.Text(column);

    /// <summary>Any number, infinite or NaN too.</summary>
    public double AnyNumber(int column, string what)
    {
        if (column >= Count || fields[column].IsEmpty) throw Error($"the {what} is missing from the row {QuotedRow}");
        var text = fields[column];
        if (!Numbers.TryParse(text, out var value)) throw Error(column, what, "is not a number");
        if (text.IndexOfAny((byte)'.', (byte)',') is >= 0 and var mark)
        {
            if (decimalMark != 0 && decimalMark != text[mark])
                throw Error(column, what, "is ambiguous, as the file has both points and commas in numbers; remove thousands separators");
            decimalMark = text[mark];
        }
        return value;
    }

    public double Number(int column, string what) =>
        AnyNumber(column, what) is var value && double.IsFinite(value) ? value : throw Error(column, what, "is not a finite number");

    /// <summary>A whole number, which may be spelled 12, 12.0 or 1.2e+01.</summary>
    public int Integer(int column, string what, int least = int.MinValue, int most = int.MaxValue)
    {
        var value = Number(column, what);
        if (!double.IsInteger(value)) throw Error(column, what, "is not a whole number");
        return value >= least && value <= most ? (int)value : throw Error(column, what, $"is not between {least} and {most}");
    }

    public double Cost(int column, string what) => AnyNumber(column, what) switch
    {
        double.NaN => throw Error(column, what, "is not a finite number, inf or -inf"),
        var cost when Limits.IsCost(cost) => cost,
        var cost when double.IsInfinity(cost) && !fields[column].ContainsAnyInRange((byte)'0', (byte)'9') => cost,
        _ => throw Error(column, what, $"is beyond the limit of ±{Limits.Cost:0e0}; for must not and must, write inf and -inf"),
    };

    public int Node(int column, string what, int nodeCount) => Integer(column, what) is var node && (uint)node < (uint)nodeCount
        ? node
        : throw Error(column, what, $"does not exist; the problem has {Plural.Of(nodeCount, "node")}, numbered from 0");

    public InputException Error(string cause) => lines.Error(cause);

    /// <summary>An error that reads "FILE:LINE: the WHAT 'VALUE' CAUSE".</summary>
    public InputException Error(int column, string what, string cause) => Error($"the {what} {LineReader.Quote(fields[column])} {cause}");

    /// <summary>
    /// The fast path: takes the rows of tail, head and cost that follow, as long as they are clean, valid and at hand. They stand on
    /// consecutive lines, the last on <see cref="Line"/>. The first other row is left for <see cref="Read"/>, which explains its faults.
    /// </summary>
    /// <param name="edges">Receives the rows.</param>
    /// <param name="nodeCount">Tails and heads are below it.</param>
    /// <param name="tag">A letter in a field of its own that starts each row; 0 for none.</param>
    [MethodImpl(Hot.Loop)]
    public int ReadCleanEdges(Span<Edge> edges, int nodeCount, byte tag = 0)
    {
        if (separator == 0 || decimalMark == ',') return 0;
        var text = lines.Pending;
        text = text[..(text.LastIndexOf((byte)'\n') + 1)];
        var count = 0;
        var taken = 0;
        var between = separator;
        while (count < edges.Length && taken < text.Length)
        {
            var at = taken;
            var tail = 0L;
            var head = 0L;
            if (tag != 0 && (text[at++] != tag || text[at++] != between)) break;
            if (Numbers.ReadDigits(text, ref at, ref tail) is 0 or > 10 || text[at++] != between) break;
            if (Numbers.ReadDigits(text, ref at, ref head) is 0 or > 10 || text[at++] != between) break;
            var costStart = at;
            if (!Numbers.TryPlain(text, ref at, out var cost) || text[at] > ' ') (at, cost) = ReadLongCost(text, costStart);
            // A row with a point must not settle the decimal mark unnoticed.
            if (decimalMark == 0 && text[costStart..at].Contains((byte)'.')) break;
            while (text[at] == ' ') at++;
            if (text[at] == '\r') at++;
            if (text[at] != '\n' || tail >= nodeCount || head >= nodeCount || !Limits.IsCost(cost)) break;
            edges[count++] = new Edge((int)tail, (int)head, cost);
            taken = at + 1;
        }
        lines.Skip(taken, count);
        return count;
    }

    public void Dispose() => lines.Dispose();

    /// <summary>A cost with many digits or an exponent; NaN if it is anything else.</summary>
    private static (int End, double Cost) ReadLongCost(ReadOnlySpan<byte> text, int start)
    {
        var length = text[start..].IndexOfAnyInRange((byte)0, (byte)' ');
        var isNumber = System.Buffers.Text.Utf8Parser.TryParse(text.Slice(start, length), out double cost, out var used) && used == length;
        return (start + length, isNumber ? cost : double.NaN);
    }

    private static string[] Names(ArraySegment<byte> text, byte separator)
    {
        var names = new Fields(holdsText: true);
        names.Split(text, separator);
        return [.. Enumerable.Range(0, names.Count).Select(names.Text)];
    }

    /// <summary>Joins lines until the quotes are closed.</summary>
    private void ReadRestOfRow(byte used)
    {
        var firstLine = Line;
        var row = new MemoryStream();
        row.Write(line);
        while (fields.IsOpen && row.Length <= LongestRowOfLines && lines.Read(out var next))
        {
            row.WriteByte((byte)'\n');
            row.Write(next);
            if (!next.AsSpan().Contains((byte)'"')) continue;
            line = new(row.GetBuffer(), 0, (int)row.Length);
            fields.Split(line, used);
        }
        if (fields.IsOpen || !fields.AreLinesWellQuoted())
            throw new InputException($"{File.Name}:{firstLine}: a quote opens here, and is not closed at the end of its cell");
    }

    private bool TakeAsHeader(ArraySegment<byte> text)
    {
        if (isHeader is null) return false;
        foreach (var candidate in Separators.All)
        {
            var names = Names(text, candidate);
            if (!isHeader(names)) continue;
            Header = names;
            headerSeparator = candidate;
            return true;
        }
        return false;
    }

    /// <summary>A row that is mostly numbers is data: a slip in it must be refused, not passed over.</summary>
    private bool IsHeading()
    {
        var numbers = fields.CountNumbers();
        if (hasRows || headerSeparator != 0) return numbers == 0;
        if (isHeader is not null && numbers >= NumbersOfData) return false;
        var filled = 0;
        for (var column = 0; column < Count; column++)
        {
            if (!fields[column].IsEmpty) filled++;
        }
        var startsLikeNumber = fields[0] is [(>= (byte)'0' and <= (byte)'9') or (byte)'-', ..];
        return startsLikeNumber ? filled > 2 && 2 * numbers < filled - 1 : 2 * numbers <= filled;
    }

    private string[] SplitHeading(byte[] text)
    {
        var isShared = separator is not (0 or Fields.Space) && text.AsSpan().Contains(separator);
        return Names(text, isShared ? separator : Separators.ByPunctuation(text));
    }
}
