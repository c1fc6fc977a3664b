namespace ApLift.Tracking.Files;

/// <summary>Tells from a table's boxes that its columns were probably misread, and how to say what they are.</summary>
/// <param name="rows">The table, at its first row.</param>
/// <param name="columns">How it is read.</param>
/// <param name="isAssumed">Whether nothing but the number of columns spoke for that.</param>
/// <param name="areNamedByUser">Whether the user has said what the columns are.</param>
/// <param name="areTracks">Whether it is a ground truth or a result, whose columns only a header can name.</param>
internal sealed class Misreading(Rows rows, Columns columns, bool isAssumed, bool areNamedByUser = false, bool areTracks = false)
{
    private const int Enough = 5, Samples = 200;
    private const int StandardWidth = 10, ClassColumn = 7;
    private const double WildAspect = 15, ClearLead = 1.5;

    private readonly string means = areTracks ? "the header" : "--columns";
    private readonly int width = rows.Count;
    private readonly bool isWideAndWhole = rows is TextRows && rows.Count > StandardWidth
        && Enumerable.Range(0, rows.Count).All(column => int.TryParse(rows.Text(column), out _));

    private readonly List<int> ids = [];
    private readonly HashSet<int> unreadClasses = [];
    private bool mayHaveClasses = isAssumed && !areTracks;

    private string OtherOrder => $"if the columns are in another order, give it with {means}";

    /// <summary>Looks at the cells of the current row that its box does not show.</summary>
    public void Note()
    {
        const int MostClasses = 2000;
        if (columns.Has(Column.Id)) ids.Add(WholeNumberAt(columns[Column.Id]));
        if (!mayHaveClasses) return;
        var kind = WholeNumberAt(ClassColumn);
        mayHaveClasses = kind is >= 0 and < MostClasses;
        unreadClasses.Add(kind);
    }

    /// <param name="detections">A detection for each row that was noted.</param>
    /// <param name="notice">Hears the first sign of a misreading.</param>
    /// <exception cref="InputException">The rows are YOLO's labels, without their frames.</exception>
    public void Report(List<Detection> detections, Action<string>? notice)
    {
        if ((OfYolo(detections) ?? Suspect(detections)) is { } suspicion) notice?.Invoke($"{rows.Name}: {suspicion}");
    }

    /// <summary>The share of boxes, in a sample, whose number of look-alikes so many times later meets a condition.</summary>
    private static double Share(List<Detection> detections, List<int> times, int later, Predicate<int> holds)
    {
        var boxesAt = times.Index().ToLookup(row => row.Item, row => detections[row.Index].Box);
        var order = boxesAt.Select(boxes => boxes.Key).Order().ToArray();
        var count = Math.Min(Samples, times.Count);
        return Enumerable.Range(0, count).Count(sample => Holds((int)((long)sample * times.Count / count))) / (double)count;

        bool Holds(int row)
        {
            var time = Array.BinarySearch(order, times[row]) + later;
            return time < order.Length && holds(boxesAt[order[time]].Count(box => box.Overlap(detections[row].Box) > 0.5));
        }
    }

    /// <summary>The share of boxes that have just one box much like them at the next time.</summary>
    private static double Continuity(List<Detection> detections, List<int> times) => Share(detections, times, 1, alike => alike == 1);

    private static List<int> FramesOf(List<Detection> detections) => detections.ConvertAll(detection => detection.Frame);

    private int WholeNumberAt(int column) => rows.TryNumber(column, out var value) && value == (int)value ? (int)value : -1;

    /// <summary>YOLO's labels start with a class and a centre, which read just as well as a frame and a corner.</summary>
    private string? OfYolo(List<Detection> detections)
    {
        if (!isAssumed || areTracks || !Shares.AreUsed(detections)) return null;
        if (columns.Has(Column.Id))
        {
            if (ids.Contains(-1)) return null;
            return $"its boxes are shares of the image, and are read as {columns}; if they are YOLO's labels after a frame, give {means} "
                + columns.With(Column.Id, "class").With(Column.Left, "cx").With(Column.Top, "cy");
        }
        var frames = FramesOf(detections);
        var labels = width == Layout.AmbiguousCount ? "class,cx,cy,width,height,score" : "class,cx,cy,width,height";
        if (Share(detections, frames, 0, alike => alike > 1) > 0.5 && Continuity(detections, frames) < 0.5)
        {
            throw new InputException($"{rows.Name}: its rows look like YOLO's labels ({labels}), which do not say their frame; "
                + $"give the folder with a file for each frame, or if the first column is the frame, {means} {columns}");
        }
        return $"its boxes are shares of the image, and are read as {columns}; if they are YOLO's labels ({labels}), give their folder";
    }

    private string? Suspect(List<Detection> detections)
    {
        if (isWideAndWhole && detections.Exists(detection => detection.Score > 1))
            return $"its first row has over {StandardWidth} values, all whole; with decimal commas, separate the values by semicolons";
        if (detections.Count < Enough) return null;
        return (columns.ArePoints ? null : OfShapes(detections)) ?? OfFrames(detections) ?? OfUnreadClasses();
    }

    private string? OfShapes(List<Detection> detections)
    {
        if (All(box => box.Left == -1)) return $"every left is -1, like an id, so the columns seem shifted; {OtherOrder}";
        var couldBeCorners = !areNamedByUser && rows is not YoloRows && columns.Has(Column.Left) && columns.Has(Column.Width);
        if (couldBeCorners && All(box => box.Width > box.Left && box.Height > box.Top) && Most(box => box.Left > 0 && box.Top > 0))
        {
            return $"every width exceeds its left and every height its top; if these are corners, give {means} "
                + columns.With(Column.Width, "right").With(Column.Height, "bottom");
        }
        return Most(box => Math.Max(box.Width / box.Height, box.Height / box.Width) > WildAspect)
            ? $"most boxes are over {WildAspect} times as long as they are wide; {OtherOrder}"
            : null;

        bool All(Func<Box, bool> holds) => detections.TrueForAll(detection => holds(detection.Box));

        bool Most(Func<Box, bool> holds) => 2 * detections.Count(detection => holds(detection.Box)) > detections.Count;
    }

    private string? OfFrames(List<Detection> detections)
    {
        var frames = FramesOf(detections);
        var distinct = frames.Distinct().Order().Select(frame => (decimal)frame).ToArray();
        if (distinct.Length == 1) return $"all detections are in frame {frames[0]}; {OtherOrder}";
        if (columns.Stamp == Column.Frame && !areTracks && !FrameNames.IsCounter(distinct))
            return $"its frames are far apart and uneven; if they are milliseconds, give {means} {columns.With(Column.Frame, "time_ms")}";
        if (!ids.Exists(id => id != ids[0])) return null;
        var byId = Continuity(detections, ids);
        return byId > 0.5 && byId > ClearLead * Continuity(detections, frames)
            ? $"its frame and id columns seem to be swapped; {OtherOrder}"
            : null;
    }

    private string? OfUnreadClasses() => mayHaveClasses && unreadClasses.Count > 1
        ? $"its eighth column is not read, but looks like classes; to keep them apart, give {means} {columns.With(ClassColumn, "class")}"
        : null;
}
