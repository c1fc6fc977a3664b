using ApLift.Formats;
using ApLift.Tracking;
using ApLift.Tracking.Files;
using ApLift.Video.Drawing;
using ApLift.Video.Fitting;
using ApLift.Video.Frames;

namespace ApLift.Video;

/// <summary>A video or a folder of images, read through ffmpeg. Frames are streamed, so memory does not grow with their number.</summary>
public sealed class Footage
{
    private Footage(FrameSource source)
    {
        Source = source;
        Format = VideoFormat.Of(source);
    }

    /// <summary>In pixels.</summary>
    public int Width => Format.Width;

    /// <summary>In pixels.</summary>
    public int Height => Format.Height;

    /// <summary>Null for a folder of images.</summary>
    public double? FramesPerSecond => Format.FramesPerSecond;

    internal FrameSource Source { get; }

    internal VideoFormat Format { get; }

    /// <summary>Reads the first frame, to learn the size and the rate.</summary>
    /// <param name="path">A video file, or a folder whose images are in the order of the numbers in their names.</param>
    /// <exception cref="InputException">ffmpeg is not installed, or this is no video that it can read.</exception>
    public static Footage Open(string path) => new(FrameSource.At(path));

    /// <summary>Options for reading detections, in which the video supplies the rate and the size where nothing else does.</summary>
    /// <param name="options">Null for the defaults.</param>
    public ReadingOptions Reading(ReadingOptions? options = null) =>
        (options ?? new()) with { VideoRate = FramesPerSecond, VideoSize = (Width, Height) };

    /// <summary>Goes through the video for the detections' appearance, the camera's motion and the cuts.</summary>
    /// <param name="sequence">The detections. Embeddings that it has are kept, unless a network is given.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellation">Ends this pass with an exception. Later, it skips the check of gaps.</param>
    /// <exception cref="InputException">The video does not fit the detections, or the network cannot be run.</exception>
    public Observation Observe(Sequence sequence, VideoOptions? options = null, CancellationToken cancellation = default)
    {
        sequence.Validate();
        var origin = sequence.Origin;
        options = (options ?? new()) with { ImageSize = options?.ImageSize ?? origin.ImageSize };
        var film = FilmOf([.. sequence.Detections.Select(detection => detection.Box)], FrameMapOf(sequence, options), options);
        sequence = sequence with { Origin = origin with { FirstFrame = options.FirstFrame ?? origin.FirstFrame } };
        return new(film, sequence.Detections.Count == 0 ? sequence : Survey.Of(film, sequence, options, cancellation), cancellation);
    }

    /// <summary>Writes the whole video, without sound, with the tracks' boxes, ids, classes and trails.</summary>
    /// <param name="boxes">The tracks.</param>
    /// <param name="path">Ends in .mp4, .mov, .mkv, .avi or .webm. An existing file is replaced only by a complete video.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellation">Ends the work with an exception, and writes nothing.</param>
    /// <returns>The number of frames written.</returns>
    /// <exception cref="InputException">The video does not fit the boxes, or the file cannot be written.</exception>
    public int Draw(IReadOnlyList<TrackedBox> boxes, string path, VideoOptions? options = null, CancellationToken cancellation = default) =>
        Draw(boxes, secondsOf: null, path, options ?? new(), cancellation);

    /// <summary>Draws the tracks of a file, whose rows may have times in place of frames.</summary>
    internal int DrawResult(string resultPath, string path, VideoOptions options, CancellationToken cancellation)
    {
        if (OutputFile.Reserve(path).Replaces(resultPath)) throw AlsoAnInput(path);
        using var rows = DetectionsReader.Open(InputFile.Open(resultPath), options.Notice, cancellation);
        var table = new TrackRows(rows, null, options.Notice);
        var boxes = table.All.ConvertAll(row => new TrackedBox(row.Frame, row.Id, row.Box) { Class = row.Class });
        var secondsOf = table.TimeScale is null ? SecondsOfWholeTimes(rows.Name, boxes, options) : table.SecondsOf;
        return Draw(boxes, secondsOf, path, options, cancellation);
    }

    private Func<int, double>? SecondsOfWholeTimes(string name, List<TrackedBox> boxes, VideoOptions options)
    {
        if (options.FirstFrame is not null || FramesPerSecond is not { } rate) return null;
        if (FrameMap.UnitOfWholeTimes(boxes.Select(box => box.Frame), rate, Format.FrameCount) is not { } unit) return null;
        options.Notice?.Invoke($"{name}: its frames go past the video's end, but fit as {(unit == 1e-3 ? "milli" : "micro")}seconds, "
            + "and are read so; if they are frames, check the video");
        return time => time * unit;
    }

    private static InputException AlsoAnInput(string path) => new($"{path}: it is also an input; choose another name");

    private int Draw(
        IReadOnlyList<TrackedBox> boxes, Func<int, double>? secondsOf, string path, VideoOptions options, CancellationToken cancellation)
    {
        var rate = options.FramesPerSecond ?? FramesPerSecond ?? Sequence.UsualFramesPerSecond;
        if (TrackingLimits.FaultOfRate(rate) is { } fault) throw new InputException(fault);
        if (options.TrailSeconds is not >= 0) throw new InputException("trail: the seconds must be 0 or more");
        if (Source.Files.Any(OutputFile.Reserve(path).Replaces)) throw AlsoAnInput(path);
        var frames = boxes.Select(box => box.Frame);
        var frameMap = secondsOf is null
            ? FrameMap.OfNumbers(Source, frames, options.FirstFrame, areNamed: false, options.Notice)
            : FrameMap.OfTimes(secondsOf, secondsOf(frames.DefaultIfEmpty().Min()), FramesPerSecond ?? rate, options.Notice);
        var film = FilmOf([.. boxes.Select(box => box.Box)], frameMap, options);
        frames = frames.DefaultIfEmpty(frameMap.FirstFrame);
        film.RequireStartBy(frames.Min());

        var painter = new TrackPainter(film, boxes, options.TrailSeconds * rate);
        using var writer = new FrameWriter(path, Format, rate, cancellation);
        var frameCount = film.PlayWhole("drawing", frames.Max(), DrawFrame, cancellation);
        writer.Finish();
        return frameCount;

        void DrawFrame(Picture picture, int index)
        {
            painter.Paint(picture, index);
            writer.Write(picture);
        }
    }

    private FrameMap FrameMapOf(Sequence sequence, VideoOptions options)
    {
        var origin = sequence.Origin;
        var frames = sequence.Detections.Select(detection => detection.Frame);
        if (sequence.FrameTimes is not { Count: > 0 } times)
            return FrameMap.OfNumbers(Source, frames, options.FirstFrame, areNamed: origin.Images.Count > 0, options.Notice);
        var rate = FramesPerSecond ?? sequence.FramesPerSecond;
        var start = origin.StartSeconds;
        return FrameMap.OfTimes(frame => start + times[frame], start + times.Values.Min(), rate, options.Notice);
    }

    private Film FilmOf(IReadOnlyList<Box> boxes, FrameMap frameMap, VideoOptions options) =>
        new(Source, Format, frameMap, Placement.Of(Source.Name, Format, boxes, options.ImageSize, options.Notice))
        {
            Notice = options.Notice,
            Progress = options.Progress,
        };
}
