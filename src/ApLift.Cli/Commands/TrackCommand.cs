using System.CommandLine;
using ApLift.Tracking;
using ApLift.Tracking.Files;

namespace ApLift.Cli;

/// <summary>The options of track. <see cref="TrackRun"/> does the work.</summary>
internal sealed class TrackCommand
{
    private readonly Argument<string> sequence = new("SEQUENCE")
    {
        Description = "A table or COCO file of detections, a folder of YOLO labels, a MOTChallenge folder, a folder of sequences, "
            + "or - for standard input",
    };

    private readonly Option<string> output = new("--output", "-o")
    {
        HelpName = "RESULT",
        Description = "Write the tracks here; for a folder of sequences, a folder with a file for each [default: standard output]",
    };

    private readonly Option<string> format = RunOptions.Named(
        "--format", TrackFormats.Choices, "How to write the tracks; all but mot have classes", "mot; for points, csv");

    private readonly Option<string> model = RunOptions.Named("--model", "FILE", "A model from 'aplift train'", "the built-in one");

    private readonly Option<string> problem = RunOptions.Named(
        "--write-problem", "LDP", "Write the problem over detections here; for several sequences, a folder", "none");

    private readonly Option<string> objects = RunOptions.Named(
        "--objects", "N", "There are at most N objects, so tracks are joined over any gap", "unknown");

    private readonly Option<string> maxGap = RunOptions.Named(
        "--max-gap", "SECONDS", "The longest time between two detections of a track", "16, and more for an object that stands still");

    private readonly Dictionary<Option<bool>, TrackingSteps.Step> switches =
        TrackingSteps.All.Select(step => (new Option<bool>($"--no-{step.Name}") { Description = step.Without }, step)).ToDictionary();

    private readonly Command command;
    private readonly SequenceOptions reading;
    private readonly VideoArguments video;
    private readonly RunOptions runOptions;

    private TrackCommand()
    {
        command = new("track", "Turn detections into tracks.") { sequence, output, format, model, problem, objects, maxGap };
        reading = new(command, "An .npy file with a vector for each detection; for a folder of sequences, its path in each", "none");
        video = new(command);
        foreach (var option in switches.Keys) command.Add(option);
        runOptions = new(command, row => row.Name switch
        {
            "iterations" => $"{Tracker.DefaultIterations}; {SolverOptions.DefaultIterations} with --gap, more with --time-limit",
            "gap" => $"{Tracker.DefaultGap}; {row.Default} with --iterations or --time-limit",
            _ => row.Default,
        });
        command.SetAction(Track);
    }

    public static Command Create() => new TrackCommand().command;

    private int Track(ParseResult parsed)
    {
        var settings = ReadSettings(parsed);
        var whole = new TrackJob(new SequencePath(parsed.GetRequiredValue(sequence)), reading.Read(parsed))
        {
            Output = parsed.GetValue(output),
            Format = parsed.GetValue(format) is { } name ? TrackFormats.Named(name) : null,
            Problem = parsed.GetValue(problem),
            Model = parsed.GetValue(model),
            Video = video.Read(parsed),
        };
        if (whole.Problem is not null && settings.Options.Method == Method.Online)
            throw new InputException("write-problem: the online method poses no problem; choose another method");
        return new TrackRun(whole, ReadOptions(parsed, whole), settings).Execute();
    }

    private RunSettings ReadSettings(ParseResult parsed)
    {
        var settings = runOptions.Read(parsed);
        // To the library a gap of 0 is no gap at all, but a user who asks for it wants no early stop.
        if (parsed.GetResult("--gap") is null || settings.Options.Method != Method.MessagePassing) return settings;
        return settings with { Options = settings.Options with { Iterations = settings.Options.IterationLimit } };
    }

    private TrackingOptions ReadOptions(ParseResult parsed, TrackJob job)
    {
        var options = new TrackingOptions
        {
            Model = job.Model is null ? null : TrackingModel.Load(job.Model),
            Objects = parsed.GetValue(objects) is { } count ? OptionValues.Objects(count) : null,
            MaxGap = parsed.GetValue(maxGap) is { } seconds ? OptionValues.MaxGap(seconds) : null,
            UseClasses = job.Reading.ReadsClasses,
        };
        foreach (var option in switches.Keys.Where(parsed.GetValue)) options = switches[option].SwitchOff(options);
        return options;
    }
}
