using System.Globalization;
using ApLift.Model;

namespace ApLift.Tracking.Files;

/// <summary>
/// Reads when each row was seen, as a stamp: a frame's number, a time in the table's own unit, or the index of an image's name.
/// </summary>
internal sealed class StampColumn
{
    /// <summary>Frames are seldom five seconds apart, so a step of 5 or more is taken to be in the next smaller unit.</summary>
    private const double LongestStep = 5;

    private readonly Rows rows;
    private readonly Columns columns;
    private readonly int index;
    private readonly Dictionary<string, int> indexOfName = [];
    private readonly DateTimeOffset? firstDate;

    /// <summary>What is wrong with a first row that looked like an image's name, should plain numbers follow it.</summary>
    private readonly InputException? slip;

    /// <summary>The current row decides whether the column holds numbers or text.</summary>
    /// <param name="rows">The table.</param>
    /// <param name="columns">What its cells hold.</param>
    /// <param name="framesMayBeTimes">Whether it may be a result, which calls its input's times frames.</param>
    public StampColumn(Rows rows, Columns columns, bool framesMayBeTimes = false)
    {
        this.rows = rows;
        this.columns = columns;
        index = columns[columns.Stamp];
        var isNumber = rows.TryNumber(index, out var first);
        HasTimes = columns.Stamp != Column.Frame || (framesMayBeTimes && isNumber);
        HasNames = !HasTimes && (isNumber ? first is > Limits.Frame and < 1e20 : rows.Text(index).Any(char.IsAsciiDigit));
        if (HasNames && !isNumber) slip = rows.Error(index, "frame", "is not a number");
        if (HasTimes && !isNumber) firstDate = ReadDate();
    }

    public bool HasTimes { get; }

    public bool HasNames { get; }

    /// <summary>The images' names, by their stamps.</summary>
    public List<string> Names { get; } = [];

    /// <summary>The column, as messages name it.</summary>
    public string Title => $"{rows.Name}, column {columns.Title(columns.Stamp)}";

    /// <summary>The seconds in one unit of a column that names its unit.</summary>
    public static double? UnitOf(Column column) => column switch
    {
        Column.Seconds => 1,
        Column.Milliseconds => 1e-3,
        Column.Microseconds => 1e-6,
        Column.Nanoseconds => 1e-9,
        _ => null,
    };

    /// <summary>The stamp of the current row. Dates count in seconds from the first row's.</summary>
    public double Read()
    {
        const double LatestTime = 1e19;
        if (firstDate is { } start) return (ReadDate() - start).TotalSeconds;
        if (HasTimes)
        {
            var what = columns.Stamp == Column.Frame ? "frame" : "time";
            var time = rows.Number(index, what);
            return Math.Abs(time) <= LatestTime ? time : throw rows.Error(index, what, "is beyond the limit of 1e19");
        }
        if (!HasNames) return rows.Integer(index, "frame", Limits.Frame);
        var name = rows.Text(index);
        if (name.Length == 0) throw rows.Error("the frame is missing");
        if (slip is not null && rows.TryNumber(index, out _)) throw slip;
        if (indexOfName.TryAdd(name, Names.Count)) Names.Add(name);
        return indexOfName[name];
    }

    /// <summary>The seconds in one unit of the times; null if they are frames after all.</summary>
    /// <param name="step">The usual difference from one time to the next.</param>
    /// <param name="couldBeFrames">Whether all times are whole numbers within the limit of frames.</param>
    /// <param name="notice">Hears of a guess.</param>
    public double? Unit(double step, bool couldBeFrames, Action<string>? notice)
    {
        if (firstDate is not null) return 1;
        if (UnitOf(columns.Stamp) is { } named) return named;
        if (couldBeFrames && columns.Stamp == Column.Frame) return null;
        var (unit, words) = step switch
        {
            _ when couldBeFrames && (step < LongestStep || columns.IsCalled(Column.Time, "t")) => (default(double?), "frames"),
            < LongestStep => (1, "seconds"),
            < LongestStep * 1e3 => (1e-3, "milliseconds"),
            < LongestStep * 1e6 => (1e-6, "microseconds"),
            _ => (1e-9, "nanoseconds"),
        };
        notice?.Invoke($"{Title}: it names no unit, and is read as {words}; if that is wrong, call it frame, time_s, time_ms or time_us");
        return unit;
    }

    private DateTimeOffset ReadDate()
    {
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal;
        var text = rows.Text(index);
        if (text.Contains(':') && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var time) && Math.Abs(time.Days) < 1000)
            return DateTimeOffset.UnixEpoch + time;
        var startsWithYear = text is [_, _, _, _, '-' or '/', ..];
        return startsWithYear && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Styles, out var date)
            ? date
            : throw rows.Error(index, "time", "is neither a number nor a time such as 2024-05-01 10:00:00.04");
    }
}
