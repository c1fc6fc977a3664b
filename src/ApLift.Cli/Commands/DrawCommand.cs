using System.CommandLine;
using ApLift.Tracking;
using ApLift.Video;

namespace ApLift.Cli;

internal sealed class DrawCommand
{
    private readonly Argument<string> video = new("VIDEO") { Description = "A video, or a folder of images" };
    private readonly Argument<string> result = new("RESULT") { Description = "Any tracker's result; classes are shown where it has them" };

    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "OUT.mp4",
        Description = "Write the video here, as .mp4, .mov, .mkv, .avi or .webm",
        Required = true,
    };

    private readonly Option<string> imageSize =
        RunOptions.Named("--image-size", "WxH", "The size of the boxes' images, if VIDEO is a resized copy", "the video's");

    private readonly Option<string> rate =
        RunOptions.Named("--fps", "N", "Frames a second", $"the video's, or {Sequence.UsualFramesPerSecond} for a folder");

    private readonly Option<string> trail =
        RunOptions.Named("--trail", "SECONDS", "How far back the trails reach; 0 for none", $"{VideoOptions.UsualTrailSeconds}");

    private readonly Option<string> firstFrame = VideoArguments.FirstFrameOption();
    private readonly Option<bool> quiet = RunOptions.Quiet();

    public static Command Create() => new DrawCommand().Build();

    private Command Build()
    {
        var command = new Command("draw", "Draw tracks on their video: boxes, ids, classes and trails.")
        {
            video, result, output, imageSize, rate, firstFrame, trail, quiet,
        };
        command.SetAction(Draw);
        return command;
    }

    private int Draw(ParseResult parsed)
    {
        var options = new VideoOptions
        {
            FirstFrame = VideoOptions.ParseFirstFrame(parsed.GetValue(firstFrame)),
            ImageSize = parsed.GetValue(imageSize) is { } size ? OptionValues.ImageSize(size) : null,
            FramesPerSecond = parsed.GetValue(rate) is { } text ? OptionValues.Number("fps", text) : null,
            TrailSeconds = parsed.GetValue(trail) is { } seconds ? OptionValues.Number("trail", seconds) : VideoOptions.UsualTrailSeconds,
        };
        using var run = new Run(new(new(), null, null, parsed.GetValue(quiet)));
        options = options with { Notice = run.Notice, Progress = run.ShowFrames };
        var footage = Footage.Open(parsed.GetRequiredValue(video));
        var path = parsed.GetRequiredValue(output);
        run.DeferSignals();
        var frames = footage.DrawResult(parsed.GetRequiredValue(result), path, options, run.Cancellation);
        run.Say($"wrote {path}: {Plural.Of(frames, "frame")}, {ProcessClock.Elapsed.TotalSeconds:F1} s");
        return ExitStatus.Result;
    }
}
