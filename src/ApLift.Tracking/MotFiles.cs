using System.Globalization;
using ApLift.Formats;
using ApLift.Tracking.Files;

namespace ApLift.Tracking;

/// <summary>What a sequence's files do not say themselves.</summary>
public sealed record ReadingOptions
{
    /// <summary>Null for the rate in seqinfo.ini or, failing that, <see cref="Sequence.UsualFramesPerSecond"/>.</summary>
    public double? FramesPerSecond { get; init; }

    /// <summary>The path of an .npy file with a row for each detection.</summary>
    public string? Embeddings { get; init; }

    /// <summary>
    /// The detections' columns, such as "frame,-,x1,y1,x2,y2,score"; null to go by the header or by MOTChallenge's order.
    /// </summary>
    public string? Columns { get; init; }

    /// <summary>Receives remarks that are no errors, such as the rate that was assumed.</summary>
    public Action<string>? Notice { get; init; }
}

/// <summary>The true boxes of a sequence, and the rules that they seem to be made for.</summary>
/// <param name="Boxes">In the file's order.</param>
/// <param name="Benchmark">MOT15 if the file has no classes, MOT20 if the folder's name says so, else MOT17.</param>
public sealed record GroundTruth(IReadOnlyList<TrueBox> Boxes, Benchmark Benchmark);

/// <summary>
/// Reads and writes MOTChallenge's files. Any input may be gzipped. Every fault is an <see cref="InputException"/> with its place.
/// </summary>
public static class MotFiles
{
    /// <summary>Reads a sequence's folder, or a file of detections.</summary>
    public static Sequence ReadSequence(string path, ReadingOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        var place = new SequencePath(path);
        var rate = options.FramesPerSecond ?? place.ReadFrameRate();
        if (rate is { } given && TrackingLimits.FaultOfRate(given) is { } fault) throw new InputException(fault);
        var detections =
            DetectionsReader.Read(place.Detections, options.Columns is { } list ? Columns.Parse(list) : null, options.Notice, cancellation);
        var embeddings = options.Embeddings is { } file ? NpyReader.Read(file, detections, options.Notice) : null;
        if (rate is null)
            options.Notice?.Invoke(
                $"{path}: no seqinfo.ini gives the frame rate, so {Sequence.UsualFramesPerSecond} is assumed; --fps sets it");
        return new(detections, rate ?? Sequence.UsualFramesPerSecond) { Embeddings = embeddings };
    }

    /// <summary>Reads the ground truth of a sequence's folder, or a file of it.</summary>
    public static GroundTruth ReadTruth(string path, CancellationToken cancellation = default)
    {
        var place = new SequencePath(path);
        using var table = new BoxTable(place.Truth, cancellation);
        var (boxes, hasClasses, columns) = (new List<TrueBox>(), true, default(Columns));
        while (table.Read())
        {
            columns ??= table.Header ?? table.Assume(Columns.Standard(Math.Clamp(table.Count, 6, 8)));
            var ((frame, box, flag), id, kind) = (table.Detection(columns), table.Id(columns), table.Class(columns));
            if (flag != 0) table.RefuseRepeat(frame, id);
            hasClasses &= kind is not null;
            boxes.Add(new(frame, id, box, flag != 0, kind ?? BenchmarkRules.Pedestrian));
        }
        return hasClasses
            ? new(boxes, place.Name.Contains("MOT20", StringComparison.OrdinalIgnoreCase) ? Benchmark.Mot20 : Benchmark.Mot17)
            : new(boxes.ConvertAll(box => box with { Class = BenchmarkRules.Pedestrian }), Benchmark.Mot15);
    }

    /// <summary>Reads any tracker's result.</summary>
    public static IReadOnlyList<TrackedBox> ReadResult(string path, CancellationToken cancellation = default)
    {
        using var table = new BoxTable(path, cancellation);
        var (boxes, columns) = (new List<TrackedBox>(), default(Columns));
        while (table.Read())
        {
            columns ??= table.Header ?? table.Assume(Columns.Standard(Math.Clamp(table.Count, 6, 7)));
            var ((frame, box, score), id) = (table.Detection(columns), table.Id(columns));
            table.RefuseRepeat(frame, id);
            boxes.Add(new(frame, id, box, score));
        }
        return boxes;
    }

    /// <summary>Writes rows of frame,id,left,top,width,height,score,-1,-1,-1. If that fails, an earlier file is left as it was.</summary>
    public static void WriteResult(IEnumerable<TrackedBox> boxes, string path) => WriteResult(boxes, OutputFile.Reserve(path));

    internal static void WriteResult(IEnumerable<TrackedBox> boxes, OutputFile file) => file.WriteText(writer =>
    {
        foreach (var (frame, id, box, score, _) in boxes)
        {
            // Hundredths of a pixel, and as many more places as a box in other units needs.
            var places = (int)Math.Clamp(3 - Math.Floor(Math.Log10(Math.Min(box.Width, box.Height))), 2, 12);
            var (left, top, width, height) =
                (Math.Round(box.Left, places), Math.Round(box.Top, places), Math.Round(box.Width, places), Math.Round(box.Height, places));
            writer.WriteLine(
                string.Create(CultureInfo.InvariantCulture, $"{frame},{id},{left + 0.0},{top + 0.0},{width},{height},{score:G6},-1,-1,-1"));
        }
    });
}
