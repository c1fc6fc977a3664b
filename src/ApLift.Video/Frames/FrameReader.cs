namespace ApLift.Video.Frames;

/// <summary>Streams a video's frames through one picture, so that memory does not grow with the video.</summary>
internal sealed class FrameReader : IDisposable
{
    private readonly FrameSource source;
    private readonly Ffmpeg ffmpeg;
    private readonly CancellationToken cancellation;

    public FrameReader(FrameSource source, VideoFormat format, CancellationToken cancellation)
    {
        this.source = source;
        this.cancellation = cancellation;
        Picture = new(format.Width, format.Height);
        // Frames are counted, not timed: new time stamps keep ffmpeg from complaining about the old ones.
        var filters = $"{source.Filter},setpts=N/TB,scale={format.Width}:{format.Height}:flags=bilinear:out_range=tv,format=yuv420p";
        ffmpeg = source.Decode([format.PacingOption, "passthrough", "-vf", filters, "-threads", "1", "-f", "rawvideo", "pipe:1"]);
    }

    /// <summary>The frame that was read last.</summary>
    public Picture Picture { get; }

    /// <summary>How many frames have been read.</summary>
    public int Count { get; private set; }

    /// <summary>False at the video's end.</summary>
    /// <exception cref="InputException">An image of a folder is damaged, or ffmpeg was ended from outside.</exception>
    public bool Next()
    {
        cancellation.ThrowIfCancellationRequested();
        var bytes = Picture.Bytes;
        if (ffmpeg.Output.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length)
        {
            Count++;
            return true;
        }
        var hasFailed = !ffmpeg.Wait();
        if (hasFailed) Ffmpeg.ThrowIfSignalled(cancellation);
        if (hasFailed && ffmpeg.Complaint is null)
            throw new InputException($"{source.Name}: ffmpeg was ended after {Plural.Of(Count, "frame")}");
        if (source is ImageFolder && Count < source.Files.Count)
            throw new InputException($"{source.Files[Count]}: the image is damaged, or cannot be read");
        return false;
    }

    /// <summary>Ends the reading, and returns what ffmpeg found wrong with the frames so far, or null.</summary>
    public string? Finish()
    {
        ffmpeg.Stop();
        return ffmpeg.Complaint;
    }

    public void Dispose() => ffmpeg.Dispose();
}
