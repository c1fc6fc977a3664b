using System.CommandLine;
using ApLift.Formats;
using ApLift.Tracking;
using ApLift.Tracking.Files;

namespace ApLift.Cli;

internal static class TrackCommand
{
    private static readonly string Description = "Turn detections into tracks. Unless --gap, --iterations or --time-limit is given, "
        + $"the solver stops at a gap of {Tracker.DefaultGap} or after {Tracker.DefaultIterations} iterations.";

    public static Command Create()
    {
        var sequence = new Argument<string>("SEQUENCE")
        {
            Description = "A MOTChallenge folder, a file of detections, or a folder of sequences",
        };
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "RESULT",
            Description = "Write the tracks here; for a folder of sequences, a folder with a file for each [default: standard output]",
        };
        var model = RunOptions.Named("--model", "FILE", "A model from 'aplift train'", "the built-in one");
        var problem = RunOptions.Named("--write-problem", "LDP", "Write the problem over detections here; a folder, like RESULT", "none");
        var command = new Command("track", Description) { sequence, output, model, problem };
        var reading = new SequenceOptions(
            command, "An .npy file with a vector for each detection; for a folder of sequences, its path in each", "none");
        var switches = TrackingSteps.All.ToDictionary(step => new Option<bool>($"--no-{step.Name}") { Description = step.Without });
        foreach (var option in switches.Keys) command.Add(option);
        var runOptions = new RunOptions(command, row => row.Name switch
        {
            "iterations" => $"{Tracker.DefaultIterations}; with --gap or --time-limit, {row.Default}",
            "gap" => $"{Tracker.DefaultGap}; with --iterations or --time-limit, {row.Default}",
            _ => row.Default,
        });
        command.SetAction(parsed =>
        {
            var (settings, modelPath) = (runOptions.Read(parsed), parsed.GetValue(model));
            // To the library a gap of 0 is no gap at all, but a user who asks for it wants no early stop.
            if (parsed.GetResult("--gap") is not null && settings.Options.Method == Method.MessagePassing)
                settings = settings with { Options = settings.Options with { Iterations = settings.Options.IterationLimit } };
            var options = new TrackingOptions { Model = modelPath is null ? null : TrackingModel.Load(modelPath) };
            foreach (var option in switches.Keys.Where(parsed.GetValue)) options = switches[option].SwitchOff(options);
            var place = new SequencePath(parsed.GetRequiredValue(sequence));
            var whole = new Job(place, reading.Read(parsed), parsed.GetValue(output), parsed.GetValue(problem));
            return Track(whole, options, settings, modelPath);
        });
        return command;
    }

    private static int Track(Job whole, TrackingOptions options, RunSettings settings, string? modelPath)
    {
        var parts = SequencePath.ListIn(whole.Place.Given, SequencePath.DetectionsFile, Messages.Notice);
        var jobs = parts?.ConvertAll(whole.For) ?? [whole];
        var inputs = jobs.SelectMany(job => job.Inputs).Append(modelPath).OfType<string>().ToList();
        var outputs = jobs.ConvertAll(job => (
            Problem: job.Problem is null ? null : settings.ReserveResult(job.Problem, inputs),
            Result: settings.ReserveResult(job.Output, job.Problem is null ? inputs : [.. inputs, job.Problem])));
        using var run = new Run(settings);
        var (results, shown) = (new List<(string Name, TrackingResult Result)>(), new List<PageRun>());
        foreach (var (job, output) in jobs.Zip(outputs).TakeWhile(_ => run.Status == ExitStatus.Result))
        {
            var sequence = MotFiles.ReadSequence(job.Place.Given, job.Reading with { Notice = run.Notice });
            run.Say($"{job.Place.Title}: {sequence.Detections.Count} detections at {sequence.FramesPerSecond} frames a second");
            var inspected = options with { Inspect = problem => output.Problem?.Write(stream => LdpWriter.Write(problem, stream)) };
            var result = run.Solve(
                (given, progress, cancellation) => Tracker.Track(sequence, inspected, OptionsOf(job, given), progress, cancellation),
                tracked => tracked.Solution);
            run.Say($"{result.TrackCount} track{(result.TrackCount == 1 ? "" : "s")} of {result.Boxes.Count} boxes");
            MotFiles.WriteResult(result.Boxes, output.Result);
            if (settings.Page is not null)
                shown.Add(PageRun.OfTracks(job.Place.Title, result, sequence.FramesPerSecond) with { Progress = run.WindowProgress });
            results.Add((job.Place.Name, result with { Boxes = [] }));
        }
        if (results.Count < jobs.Count)
            run.Notice($"interrupted, so not tracked: {string.Join(", ", jobs.Skip(results.Count).Select(job => job.Place.Title))}");
        settings.Report?.Write(stream => TrackReport.Write(stream, results, isFolder: parts is not null));
        settings.Page?.Write(stream => HtmlReport.Write(stream, shown));
        return run.Status;

        // One of several sequences gets an equal share of the time that is left, and checkpoints of its own.
        SolverOptions OptionsOf(Job job, SolverOptions given) => parts is null ? given : given with
        {
            TimeLimit = given.TimeSpent + ((given.TimeLimit - given.TimeSpent) / (jobs.Count - results.Count)),
            Checkpoint = given.Checkpoint is null ? null : Path.Combine(given.Checkpoint, job.Place.Name),
        };
    }

    /// <summary>What to read, and where to write.</summary>
    private sealed record Job(SequencePath Place, ReadingOptions Reading, string? Output, string? Problem)
    {
        public string?[] Inputs => [.. Place.Files, Reading.Embeddings];

        /// <summary>The job of one sequence in this one's folder.</summary>
        public Job For(SequencePath part) => new(
            part,
            Reading with { Embeddings = Reading.Embeddings is null ? null : Path.Combine(part.Given, Reading.Embeddings) },
            FileIn(Output ?? throw new InputException($"{Place.Given}: it holds several sequences; name a folder for them with -o"),
                $"{part.Name}.txt"),
            Problem is null ? null : FileIn(Problem, $"{part.Name}.ldp"));

        private static string FileIn(string folder, string name)
        {
            try
            {
                Directory.CreateDirectory(folder);
                return Path.Combine(folder, name);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new InputException($"{folder}: cannot be made a folder: {error.Message}", error);
            }
        }
    }
}
