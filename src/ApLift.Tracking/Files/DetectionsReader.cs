using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>Reads a whole sequence from a table, a JSON file or a folder of labels.</summary>
internal static class DetectionsReader
{
    /// <summary>The rows of a file, whose start tells its kind.</summary>
    public static Rows Open(InputFile file, Action<string>? notice, CancellationToken cancellation) =>
        JsonRows.Fits(file) ? new JsonRows(file, notice, cancellation) : new TextRows(file, cancellation);

    public static Rows Open(string path, Action<string>? notice, CancellationToken cancellation)
    {
        if (Directory.Exists(path)) return new YoloRows(path, notice, cancellation);
        if (FrameNames.IsVideo(path) || FrameNames.IsImage(path))
            throw new InputException($"{path}: ApLift detects nothing; run a detector, and give its boxes here and the video with --video");
        return Open(InputFile.Open(path), notice, cancellation);
    }

    /// <param name="rows">The table, before its first row.</param>
    /// <param name="options">What the table does not say.</param>
    /// <param name="embeddings">A vector for each row; null for those of the options, or none.</param>
    public static Sequence Read(Rows rows, ReadingOptions options, Embeddings? embeddings = null)
    {
        if (options.FramesPerSecond is { } given && TrackingLimits.FaultOfRate(given) is { } fault) throw new InputException(fault);
        var table = DetectionRows.Open(rows, options, isLive: false);
        var sequence = table is null ? Empty(rows, options) : ReadAll(table, rows, options);
        var rowCount = table?.RowCount ?? 0;
        if (options.Embeddings is { } file) embeddings ??= NpyReader.Read(file, sequence, rowCount, options.Notice);
        if (embeddings is not null && embeddings.Count != rowCount) throw Embeddings.Mismatch(embeddings.Count, rowCount);
        return sequence with { Embeddings = sequence.InputRows is { } kept ? embeddings?.Take(kept) : embeddings };
    }

    /// <summary>The rate that the user, the sequence or the video gives; else the usual one, with a notice.</summary>
    public static double RateOf(string name, ReadingOptions options)
    {
        const double Usual = Sequence.UsualFramesPerSecond;
        if ((options.FramesPerSecond ?? options.VideoRate) is { } known) return known;
        options.Notice?.Invoke($"{name}: no frame rate is given, so {Usual} is assumed; if the video has another, give --fps");
        return Usual;
    }

    private static Sequence Empty(Rows rows, ReadingOptions options)
    {
        var columns = options.Columns is { } list ? Columns.Parse(list) : Columns.FromHeader(rows.Header);
        return new([], RateOf(rows.Name, options)) { HasPoints = columns?.ArePoints == true };
    }

    private static Sequence ReadAll(DetectionRows table, Rows rows, ReadingOptions options)
    {
        var detections = new List<Detection>();
        var stamps = new List<double>();
        var kept = new List<int>();
        var clock = new RateFromClock(rows, table.Columns);
        foreach (var (stamp, row, detection) in table.Read())
        {
            detections.Add(detection);
            stamps.Add(stamp);
            kept.Add(row);
            clock.Note(stamp);
        }
        table.ReportLeftOut();
        var timeline = Timeline.Of(table.Stamps, stamps, options.Notice);
        for (var i = 0; i < detections.Count; i++) detections[i] = detections[i] with { Frame = timeline.FrameOf(stamps[i]) };
        table.Misreading.Report(detections, options.Notice);
        table.ReportClasses();

        var imageSize = options.ImageSize ?? rows.Origin.ImageSize ?? options.VideoSize;
        if (Shares.AreUsed(detections))
        {
            if (imageSize is { } size) Shares.ToPixels(detections, size);
            else if (rows is YoloRows)
                options.Notice?.Invoke($"{rows.Name}: its boxes stay shares of the image; for pixels, give --image-size, as in 1920x1080");
        }
        var rate = timeline.Rate ?? options.FramesPerSecond ?? clock.Rate(timeline.FrameOf) ?? RateOf(rows.Name, options);
        return new(detections, rate)
        {
            HasPoints = table.Columns.ArePoints,
            FrameTimes = timeline.Seconds,
            InputRows = kept.Count < table.RowCount ? kept : null,
            Origin = new()
            {
                Stamps = timeline.Stamps,
                StartSeconds = timeline.StartSeconds,
                RowCount = table.RowCount,
                Images = timeline.Images ?? rows.Origin.Images,
                ClassNumbers = table.Classes.Numbers,
                ImageSize = imageSize,
            },
        };
    }

    /// <summary>The frame rate of a table that has times in a known unit beside its frames, by its earliest and latest rows.</summary>
    private sealed class RateFromClock(Rows rows, Columns columns)
    {
        private readonly Column? clock = columns.Stamp == Column.Frame ? columns.Clock : null;
        private (double Time, double Stamp) earliest = (double.PositiveInfinity, 0), latest = (double.NegativeInfinity, 0);

        public void Note(double stamp)
        {
            if (clock is not { } column || !rows.TryNumber(columns[column], out var time)) return;
            if (time < earliest.Time) earliest = (time, stamp);
            if (time > latest.Time) latest = (time, stamp);
        }

        public double? Rate(Func<double, int> frameOf)
        {
            if (clock is not { } column || !(latest.Time > earliest.Time)) return null;
            var seconds = (latest.Time - earliest.Time) * StampColumn.UnitOf(column)!.Value;
            var rate = ((double)frameOf(latest.Stamp) - frameOf(earliest.Stamp)) / seconds;
            return TrackingLimits.FaultOfRate(rate) is null ? rate : null;
        }
    }
}
