using ApLift.Model;

namespace ApLift.Tracking.Files;

/// <summary>One row of a ground truth or a result.</summary>
/// <param name="Frame">The frame.</param>
/// <param name="Id">The object or track.</param>
/// <param name="Box">It may have no area, and then matches nothing.</param>
/// <param name="Score">The score, or in a ground truth the flag. It may be NaN.</param>
/// <param name="Class">The class's name, else its number.</param>
/// <param name="Position">For <see cref="Rows.PlaceOf"/>.</param>
internal readonly record struct TrackRow(int Frame, int Id, Box Box, double Score, string? Class, long Position);

/// <summary>A whole table with an id in each row: a ground truth or a result.</summary>
internal sealed class TrackRows
{
    private const int ColumnsWithoutScore = 6, ColumnsWithClass = 8;

    /// <summary>Times that are this close, in seconds, are one frame.</summary>
    private const double Tick = 1e-3;

    private readonly Rows rows;
    private readonly HashSet<(int Frame, int Id)> seen = [];

    /// <param name="rows">The table, before its first row.</param>
    /// <param name="scale">For a result, how the ground truth's times became frames.</param>
    /// <param name="notice">Hears if the columns look misread.</param>
    public TrackRows(Rows rows, TimeScale? scale, Action<string>? notice)
    {
        this.rows = rows;
        var hasRows = rows.Read();
        HasPoints = Columns.FromHeader(rows.Header)?.ArePoints == true;
        if (!hasRows) return;
        var named = Layout.FromHeader(rows);
        var columns = named ?? Layout.Assume(rows, Columns.Standard(Math.Clamp(rows.Count, ColumnsWithoutScore, ColumnsWithClass)));
        if (!columns.Has(Column.Id)) throw rows.Error("no column holds the id");
        var column = new StampColumn(rows, columns, framesMayBeTimes: true);
        var misreading = new Misreading(rows, columns, isAssumed: named is null, areTracks: true);
        var stamps = ReadAll(columns, column, misreading, mayBeOther: named is null);
        if (scale is null && columns.Stamp == Column.Frame) RefuseStrayFraction(stamps);
        TimeScale = scale ?? ScaleOf(column, stamps);
        var frameOf = TimeScale is { } times ? stamp => FrameOf(times, stamp) : Timeline.Of(column, stamps, notice).FrameOf;
        for (var i = 0; i < All.Count; i++) All[i] = All[i] with { Frame = frameOf(stamps[i]) };
        if (notice is not null) misreading.Report(All.ConvertAll(row => new Detection(row.Frame, row.Box)), notice);
    }

    public List<TrackRow> All { get; } = [];

    public bool HasPoints { get; }

    /// <summary>Null unless the rows have times in place of frames.</summary>
    public TimeScale? TimeScale { get; }

    /// <summary>The number of each class that has both a name and a number.</summary>
    public IReadOnlyDictionary<string, int> ClassNumbers { get; private set; } = new Dictionary<string, int>();

    public string PlaceOf(TrackRow row) => rows.PlaceOf(row.Position);

    public void RefuseRepeat(TrackRow row)
    {
        if (!seen.Add((row.Frame, row.Id))) throw new InputException($"{PlaceOf(row)}: id {row.Id} appears twice in frame {row.Frame}");
    }

    /// <summary>The time of a frame, in a table that has times.</summary>
    public double SecondsOf(int frame) => ((TimeScale!.Start / TimeScale.Tick) + frame) * Tick;

    private static TimeScale? ScaleOf(StampColumn column, List<double> stamps)
    {
        if (!column.HasTimes) return null;
        var times = stamps.Distinct().Order().ToArray();
        return column.Unit(Timeline.UsualStep(times), Timeline.CouldBeFrames(times), null) is { } unit ? new(times[0], Tick / unit) : null;
    }

    /// <summary>Times are mostly fractions, or advance by them, as at two frames a second. One among whole numbers is a slip.</summary>
    private void RefuseStrayFraction(List<double> stamps)
    {
        var index = stamps.FindIndex(stamp => !double.IsInteger(stamp));
        if (index < 0) return;
        var times = stamps.Distinct().Order().ToArray();
        var fractions = times.Count(time => !double.IsInteger(time));
        if (2 * fractions >= times.Length || (fractions > 1 && !double.IsInteger(Timeline.UsualStep(times)))) return;
        throw new InputException(FormattableString.Invariant($"{PlaceOf(All[index])}: the frame {stamps[index]} is not a whole number"));
    }

    private int FrameOf(TimeScale scale, double time) => scale.FrameOf(time) is var frame && Math.Abs(frame) <= Limits.Frame
        ? (int)frame
        : throw new InputException($"{rows.Name}: the time {time} is more than 11 days from the start of the ground truth");

    /// <param name="columns">What the cells hold.</param>
    /// <param name="column">The stamps' column.</param>
    /// <param name="misreading">Sees each row.</param>
    /// <param name="mayBeOther">Whether the column of classes may hold something else, as MOT15 has places in the world there.</param>
    private List<double> ReadAll(Columns columns, StampColumn column, Misreading misreading, bool mayBeOther)
    {
        var stamps = new List<double>();
        var classes = new ClassColumn(rows, columns);
        var uniform = UniformColumn.Of(rows, columns);
        do
        {
            if (All.Count == TrackingLimits.Boxes) throw rows.Error($"a file holds at most {TrackingLimits.Boxes} boxes");
            foreach (var same in uniform) same.Check();
            stamps.Add(column.Read());
            var box = columns.BoxOf(rows);
            if (TrackingLimits.FaultOfReach(box) is { } fault) throw rows.Error(fault);
            var hasScore = columns.Has(Column.Score) && !rows.IsEmpty(columns[Column.Score]);
            var score = hasScore ? rows.AnyNumber(columns[Column.Score], "score") : 1;
            var isOther = mayBeOther && columns.Has(Column.Class) && rows.TryNumber(columns[Column.Class], out var kind) && kind % 1 != 0;
            All.Add(new(0, rows.Integer(columns[Column.Id], "id"), box, score, isOther ? null : classes.Read(), rows.Position));
            misreading.Note();
        }
        while (rows.Read());
        ClassNumbers = classes.Numbers;
        return stamps;
    }
}
