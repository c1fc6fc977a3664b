using ApLift.Formats;
using ApLift.Tracking;
using ApLift.Tracking.Files;

namespace ApLift.Cli;

/// <summary>Tracks one sequence or a folder of them, and writes the results, the report and the page.</summary>
internal sealed class TrackRun
{
    private readonly TrackingOptions options;
    private readonly RunSettings settings;
    private readonly List<TrackJob> jobs;
    private readonly bool isFolder;
    private readonly List<(string Name, TrackingResult Result)> results = [];
    private readonly List<PageRun> shown = [];

    public TrackRun(TrackJob whole, TrackingOptions options, RunSettings settings)
    {
        this.options = options;
        this.settings = settings;
        var parts = SequencePath.ListIn(whole.Place.Given, SequencePath.DetectionsFile, Messages.Notice);
        isFolder = parts is not null;
        jobs = parts?.ConvertAll(whole.For) ?? [whole];
    }

    /// <summary>Returns the exit status.</summary>
    public int Execute()
    {
        var inputs = jobs.SelectMany(job => job.Inputs).ToList();
        var outputs = jobs.ConvertAll(job => Reserve(job, inputs));
        using var run = new Run(settings);
        foreach (var (job, output) in jobs.Zip(outputs).TakeWhile(_ => run.Status == ExitStatus.Result))
        {
            try
            {
                results.Add((job.Place.Name, Track(job, output, run) with { Boxes = [] }));
            }
            catch (OperationCanceledException) when (results.Count > 0)
            {
                // A signal came while a video was read. The earlier sequences still get their report.
            }
        }
        if (results.Count < jobs.Count)
            run.Notice($"interrupted, so not tracked: {string.Join(", ", jobs.Skip(results.Count).Select(job => job.Place.Title))}");
        settings.Report?.Write(stream => TrackReport.Write(stream, results, isFolder));
        if (settings.Page is { } page) HtmlReport.Write(page, shown);
        return run.Status;
    }

    private Outputs Reserve(TrackJob job, List<string> inputs)
    {
        var taken = new List<string>(inputs);
        var problem = Optional(job.Problem);
        var embeddings = Optional(job.Video?.SavedEmbeddings);
        return new(problem, embeddings, settings.ReserveResult(job.Output, taken));

        OutputFile? Optional(string? path)
        {
            if (path is null) return null;
            var file = settings.ReserveResult(path, taken);
            taken.Add(path);
            return file;
        }
    }

    private TrackingResult Track(TrackJob job, Outputs output, Run run)
    {
        if (TrackStream.Suits(job, settings)) return TrackStream.Track(job, options, output.Result, run);
        var reading = job.Reading with { Notice = run.Notice };
        var seen = job.Video?.Observe(job.Place.Given, reading, run);
        var sequence = seen?.Sequence ?? MotFiles.ReadSequence(job.Place.Given, reading);
        output.Embeddings?.Write(stream => NpyWriter.Write(sequence, stream));
        var format = TrackFormats.For(job.Format, sequence.HasPoints);
        var rate = sequence.FramesPerSecond == 1 ? "1 frame" : $"{sequence.FramesPerSecond:G6} frames";
        run.Say($"{job.Place.Title}: {Plural.Of(sequence.Detections.Count, "detection")} at {rate} a second");
        var inspected = options with { Inspect = problem => output.Problem?.Write(stream => LdpWriter.Write(problem, stream)) };
        if (seen is not null) inspected = seen.Checking(inspected);
        var result = run.Solve(
            (given, progress, cancellation) => Tracker.Track(sequence, inspected, OptionsOf(job, given), progress, cancellation),
            tracked => tracked.Solution);
        foreach (var line in TrackSummary.Of(result)) run.Say(line);
        TrackWriter.Write(output.Result, format, sequence, result.Boxes, run.Notice);
        if (settings.Page is not null)
            shown.Add(PageRun.OfTracks(job.Place.Title, result, sequence.FramesPerSecond, seen) with { Progress = run.WindowProgress });
        return result;
    }

    /// <summary>One of several sequences gets an equal share of the time that is left, and checkpoints of its own.</summary>
    private SolverOptions OptionsOf(TrackJob job, SolverOptions given)
    {
        if (!isFolder) return given;
        return given with
        {
            TimeLimit = given.TimeSpent + ((given.TimeLimit - given.TimeSpent) / (jobs.Count - results.Count)),
            Checkpoint = given.Checkpoint is null ? null : Path.Combine(given.Checkpoint, job.Place.Name),
        };
    }

    private sealed record Outputs(OutputFile? Problem, OutputFile? Embeddings, OutputFile Result);
}
