using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>
/// A folder of labels as Ultralytics saves them, as one table by frame. Each file is a frame, and each of its rows holds class, centre and
/// size in shares of the image, then the score if it was saved, then a tracker's id if there was one.
/// </summary>
internal sealed class YoloRows : Rows
{
    private const string NamesFile = "classes.txt";
    private const int BoxCells = 5, MostCells = 7;
    private const int ScoreColumn = 5, FrameColumn = 6, NameColumn = 7;

    /// <summary>A position is the file's index times this, plus the line.</summary>
    private const long LinesPerFile = 1L << 32;

    private readonly string[] files;
    private readonly int[] frames;
    private readonly string[] classNames;
    private readonly CancellationToken cancellation;
    private TableReader? table;
    private int file = -1;

    public YoloRows(string folder, Action<string>? notice, CancellationToken cancellation)
    {
        Name = folder;
        this.cancellation = cancellation;
        files = FilesIn(folder);
        frames = FrameNames.Number([.. files.Select(path => Path.GetFileName(path))], folder, notice);
        Array.Sort(frames, files);
        classNames = ReadNames(Path.Combine(folder, NamesFile));
    }

    public override string Name { get; }

    public override IReadOnlyList<string> Header { get; } = ["class", "cx", "cy", "width", "height", "score", "frame", "class_name"];

    public override int Count => Header.Count;

    public override long Position => (file * LinesPerFile) + table!.Line;

    /// <summary>A sixth and last value above 1 is a tracker's id, saved without the score.</summary>
    private bool HasScore => table!.Count == MostCells || (table.Count > BoxCells && table.Number(ScoreColumn, "score") <= 1);

    /// <summary>The label files of a folder: text files with a number in their name.</summary>
    public static string[] FilesIn(string folder) => Directory.Exists(folder)
        ? [.. Directory.EnumerateFiles(folder, "*.txt", new EnumerationOptions()).Where(IsNumbered).Order(StringComparer.Ordinal)]
        : [];

    public override string PlaceOf(long position) => $"{files[position / LinesPerFile]}:{position % LinesPerFile}";

    public override bool Read()
    {
        while (table?.ReadAny() != true)
        {
            if (file + 1 == files.Length) return false;
            table?.Dispose();
            table = new(files[++file], cancellation: cancellation);
        }
        if (table.Count is >= BoxCells and <= MostCells) return true;
        throw Error($"a YOLO label is class, centre, size and score, but the row {table.QuotedRow} has "
            + $"{Plural.Of(table.Count, "value")}; labels of masks, poses and turned boxes are not read");
    }

    public override bool IsEmpty(int column) => column > FrameColumn && Text(column).Length == 0;

    public override bool TryNumber(int column, out double value)
    {
        if (column < ScoreColumn || (column == ScoreColumn && HasScore)) return Numbers.TryParse(table![column], out value);
        value = column == FrameColumn ? frames[file] : 1;
        return column <= FrameColumn;
    }

    public override string Text(int column)
    {
        if (column < table!.Count && column < FrameColumn) return table.Text(column);
        if (column != NameColumn) return TryNumber(column, out var value) ? Spell(value) : "";
        return TryNumber(0, out var number) && number >= 0 && number < classNames.Length ? classNames[(int)number] : "";
    }

    protected override void Close() => table?.Dispose();

    private static bool IsNumbered(string path) => FrameNames.LastNumber(Path.GetFileName(path)) is not null;

    private static string[] ReadNames(string path)
    {
        if (!File.Exists(path)) return [];
        using var lines = new LineReader(path);
        var names = new List<string>();
        while (names.Count < TrackingLimits.Classes && lines.Read(out var line))
            names.Add(System.Text.Encoding.UTF8.GetString(line).Trim());
        return [.. names];
    }
}
