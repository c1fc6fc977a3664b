using ApLift.Formats;
using ApLift.Model;

namespace ApLift.Tracking.Files;

/// <summary>A file with a box in each row: detections, ground truth or a result.</summary>
internal sealed class BoxTable(string path, CancellationToken cancellation = default) : IDisposable
{
    private const int MostNamesShown = 8;

    private readonly TableReader table = new(path, cancellation: cancellation);
    private readonly HashSet<(int Frame, int Id)> seen = [];
    private (long Line, int Count) firstRow;
    private double[] values = [];
    private int rows;

    public string Name => table.File.Name;

    public long Line => table.Line;

    /// <summary>The number of values in the current row.</summary>
    public int Count => table.Count;

    /// <summary>What the header says, once a row has been read.</summary>
    public Columns? Header => Columns.FromHeader(table.Header);

    /// <summary>The header's names that mean nothing here, fit for a message; empty if there are none.</summary>
    public string UnknownNames =>
        string.Join(", ", table.Header.Where(name => name.Length > 0 && !Columns.IsKnown(name)).Take(MostNamesShown).Select(Quote));

    /// <summary>Whether the current row holds nothing but whole numbers.</summary>
    public bool IsWhole => Enumerable.Range(0, Count).All(column => int.TryParse(table[column], out _));

    /// <summary>Takes the usual columns for want of a complete header, and refuses them if the header speaks against them.</summary>
    public Columns Assume(Columns usual, Action<string>? notice = null)
    {
        var names = table.Header;
        var isTitle = names.Count != Count && 2 * names.Count(Columns.IsKnown) <= names.Count;
        if (isTitle) return usual;
        var fault = $"{Name}: its header does not name a frame and a whole box{(UnknownNames is "" ? "" : $" (unknown: {UnknownNames})")}";
        if (usual.IsContradictedBy(names))
            throw new InputException($"{fault}; use names such as frame,id,x,y,w,h,score, or for detections give --columns");
        notice?.Invoke($"{fault}, so the columns are read as {usual}; --columns gives another order");
        return usual;
    }

    public bool Read()
    {
        if (!table.Read())
        {
            if (rows == 0 && table.HasHeadings && Header is null) throw new InputException($"{Name}: it has no row of numbers");
            return false;
        }
        if (rows++ == 0) firstRow = (Line, Count);
        if (rows > TrackingLimits.Boxes) throw table.Error($"a file holds at most {TrackingLimits.Boxes} boxes");
        // Rows may differ in the columns that nothing reads, but a first row that is cut short must not decide the layout.
        const int StandardCount = 7;
        if (Math.Min(Count, StandardCount) != Math.Min(firstRow.Count, StandardCount))
            throw table.Error($"the row {table.QuotedRow} has {Count} values, but line {firstRow.Line} has {firstRow.Count}");
        return true;
    }

    /// <summary>Refuses a row that lacks a column, and returns its frame.</summary>
    public int Frame(Columns columns)
    {
        if (Count < columns.Count) table.Expect(columns.Count, int.MaxValue, columns.ToString());
        return table.Integer(columns[Column.Frame], "frame", -Limits.Frame, Limits.Frame);
    }

    public int Id(Columns columns) =>
        columns.Has(Column.Id) ? table.Integer(columns[Column.Id], "id") : throw table.Error("no column holds the id");

    /// <summary>The id of a detection, which may be anything; -1 unless it is a whole number.</summary>
    public int IdIfAny(Columns columns) => columns.Has(Column.Id) && int.TryParse(table[columns[Column.Id]], out var id) ? id : -1;

    public void RefuseRepeat(int frame, int id)
    {
        if (!seen.Add((frame, id))) throw table.Error($"id {id} appears twice in frame {frame}");
    }

    /// <summary>The row's numbers that make up its box and its score, each in its column. Valid until the next call.</summary>
    public double[] Values(Columns columns)
    {
        if (values.Length < columns.Count) values = new double[columns.Count];
        for (var column = Column.Left; column <= Column.Score; column++)
        {
            if (columns.Has(column)) values[columns[column]] = table.Number(columns[column], Columns.NameOf(column));
        }
        return values;
    }

    public Detection Detection(Columns columns) => ToDetection(columns, Frame(columns), Values(columns), Line);

    public Detection ToDetection(Columns columns, int frame, double[] row, long line)
    {
        var detection = new Detection(frame, columns.BoxOf(row), columns.Has(Column.Score) ? row[columns[Column.Score]] : 1);
        return TrackingLimits.FaultOf(detection) is { } fault ? throw new InputException($"{Name}:{line}: {fault}") : detection;
    }

    /// <summary>The row's MOTChallenge class; null if that column is missing or holds something else, as it does in MOT15.</summary>
    public int? Class(Columns columns) => columns.Has(Column.Class) && table.IsNumber(columns[Column.Class])
        && table.AnyNumber(columns[Column.Class], "class") is >= 1 and <= BenchmarkRules.LastClass and var value && double.IsInteger(value)
        ? (int)value
        : null;

    public void Dispose() => table.Dispose();

    private static string Quote(string name) => LineReader.Quote(System.Text.Encoding.UTF8.GetBytes(name));
}
