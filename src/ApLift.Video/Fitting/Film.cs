using ApLift.Tracking;
using ApLift.Video.Frames;

namespace ApLift.Video.Fitting;

/// <summary>A video with the place and time of boxes on it: what each pass over the frames needs.</summary>
internal sealed record Film(FrameSource Source, VideoFormat Format, FrameMap FrameMap, Placement Placement)
{
    public Action<string>? Notice { get; init; }

    /// <summary>Hears what a pass is doing, its frames so far, and how many it expects.</summary>
    public Action<string, int, int?>? Progress { get; init; }

    /// <summary>A box in the video's pixels, with the number of the video's frame. A point stays one.</summary>
    public TrackedBox OnVideo(TrackedBox box) =>
        box with { Frame = (int)FrameMap.IndexOf(box.Frame) + FrameMap.FirstFrame, Box = Placement.Scaled(box.Box) };

    /// <summary>Checks the start, before any frame is read.</summary>
    /// <exception cref="InputException">The boxes begin before the video does.</exception>
    public void RequireStartBy(int earliestFrame)
    {
        if (FrameMap.IndexOf(earliestFrame) >= 0) return;
        throw new InputException($"{Source.Name}: the boxes begin at frame {earliestFrame}, before the video does; "
            + $"if that is the video's first frame, give --first-frame {earliestFrame}");
    }

    /// <summary>Shows the frames up to <paramref name="lastFrame"/> to <paramref name="visit"/>, with their indices.</summary>
    /// <exception cref="InputException">The video ends before that frame.</exception>
    public void Play(string activity, int lastFrame, Action<Picture, int> visit, CancellationToken cancellation) =>
        Play(activity, lastFrame, (int)Math.Min(FrameMap.IndexOf(lastFrame) + 1, int.MaxValue), visit, cancellation);

    /// <summary>The same, but goes on to the video's end. Returns the number of frames.</summary>
    public int PlayWhole(string activity, int lastFrame, Action<Picture, int> visit, CancellationToken cancellation) =>
        Play(activity, lastFrame, mostFrames: null, visit, cancellation);

    private int Play(string activity, int lastFrame, int? mostFrames, Action<Picture, int> visit, CancellationToken cancellation)
    {
        var needed = FrameMap.IndexOf(lastFrame) + 1;
        if (Source is ImageFolder && Source.Files.Count < needed) throw TooShort(Source.Files.Count, lastFrame, complaint: null);
        using var reader = new FrameReader(Source, Format, cancellation);
        while (reader.Count != mostFrames && reader.Next())
        {
            visit(reader.Picture, reader.Count - 1);
            Progress?.Invoke(activity, reader.Count, mostFrames ?? Format.FrameCount);
        }
        var complaint = reader.Finish();
        if (reader.Count < needed) throw TooShort(reader.Count, lastFrame, complaint);
        if (complaint is not null)
            Notice?.Invoke($"{Source.Name}: the video is damaged (ffmpeg: {complaint}); boxes after a lost frame would be out of step");
        return reader.Count;
    }

    private InputException TooShort(int frameCount, int lastFrame, string? complaint)
    {
        // A duration is rounded, and may include sound that outlasts the picture.
        const double Slack = 1.05;
        var needed = FrameMap.IndexOf(lastFrame) + 1;
        var need = needed == lastFrame ? $"the boxes go on to frame {lastFrame}" : $"the boxes need {needed}";
        var frames = Plural.Of(frameCount, "frame");
        var damaged = $"{Source.Name}: the video is damaged or cut short: only {frames} can be read";
        if (complaint is not null) return new($"{damaged} (ffmpeg: {complaint}), but {need}");
        if (Format.FrameCount > (Slack * frameCount) + 2) return new($"{damaged} of about {Format.FrameCount}, but {need}");
        return new($"{Source.Name}: the video has {frames}, but {need}; is it the right video, and is --first-frame right?");
    }
}
