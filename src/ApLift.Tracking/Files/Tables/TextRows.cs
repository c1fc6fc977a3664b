using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>The rows of a text file.</summary>
internal sealed class TextRows(InputFile file, CancellationToken cancellation) : Rows
{
    /// <summary>The columns of MOTChallenge's layout up to the score.</summary>
    private const int StandardCount = 7;

    private readonly TableReader table = new(file, names => Columns.FromHeader(names) is not null, cancellation);
    private (long Line, int Count)? firstRow;
    private bool hasNamedColumns;

    public override string Name => file.Name;

    public override IReadOnlyList<string> Header => table.Header;

    public override int Count => table.Count;

    public override long Position => table.Line;

    public bool HasGuessedEncoding => table.HasGuessedEncoding;

    public override string PlaceOf(long position) => $"{Name}:{position}";

    public override bool Read()
    {
        var isRead = table.Read();
        if (firstRow is null) hasNamedColumns = Columns.FromHeader(Header) is not null;
        if (!isRead)
        {
            if (firstRow is null && table.HasHeadings && !hasNamedColumns) throw new InputException($"{Name}: it has no row of numbers");
            return false;
        }
        firstRow ??= (table.Line, Count);
        // Rows may differ in the columns that nothing reads, but a first row that is cut short must not decide the layout.
        var (line, count) = firstRow.Value;
        if (!hasNamedColumns && Math.Min(Count, StandardCount) != Math.Min(count, StandardCount))
            throw Error($"the row {table.QuotedRow} has {Plural.Of(Count, "value")}, but line {line} has {count}");
        return true;
    }

    public override bool IsEmpty(int column) => column >= Count || table[column].IsEmpty;

    public override bool TryNumber(int column, out double value)
    {
        value = 0;
        return !IsEmpty(column) && Numbers.TryParse(table[column], out value);
    }

    public override string Text(int column) => IsEmpty(column) ? "" : table.Text(column);

    public override double AnyNumber(int column, string what) => table.AnyNumber(column, what);

    public override void Expect(Columns columns) => table.Expect(columns.Count, int.MaxValue, columns.ToString());

    protected override void Close() => table.Dispose();
}
