using System.CommandLine;
using ApLift.Formats;

namespace ApLift.Cli;

internal static class SolveCommand
{
    public static Command Create()
    {
        var instance = InstanceArgument();
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "PATHS",
            Description = "Write the paths here, one a line [default: standard output]",
        };
        var start = RunOptions.Named("--start", "PATHS", "Begin from these feasible paths; the result is never worse", "none");
        var maxPaths = RunOptions.OptionOf(OptionTable.MaxPaths);
        var margins = RunOptions.Named("--margins", "FILE", "Write here, for each base edge, its state and how certain that is", "none");
        var command = new Command("solve", "Find good paths in a problem, and prove a lower bound.")
        {
            instance, output, start, maxPaths, margins,
        };
        var runOptions = new RunOptions(command);
        command.SetAction(parsed =>
        {
            var settings = runOptions.Read(parsed);
            if (parsed.GetValue(maxPaths) is { } limit) settings = settings with { Options = settings.Options.With("max-paths", limit) };
            if (parsed.GetValue(margins) is { } path)
                settings = settings with { Options = settings.Options with { Margins = true }, Margins = OutputFile.Reserve(path) };
            return Solve(parsed.GetRequiredValue(instance), parsed.GetValue(start), parsed.GetValue(output), settings);
        });
        return command;
    }

    public static Argument<string> InstanceArgument() => new("INSTANCE")
    {
        Description = "An .ldp file; a folder with problemDesc, problemDesc_frames and params.ini; an LPMP index or LifT parameter file",
    };

    private static int Solve(string instance, string? startPath, string? outputPath, RunSettings settings)
    {
        // The paths may replace the start, since they are never worse.
        var output = settings.ReserveResult(outputPath, Directory.Exists(instance) ? InstanceFiles.InFolder(instance).All : [instance]);
        if (startPath is not null) settings.RefuseReportsOn(startPath);
        using var run = new Run(settings);
        var problem = InstanceReader.Read(instance, run.Options);
        run.Say(SizeOf(problem));
        var start = startPath is null ? null : PathsFile.ReadPriced(problem, startPath, settings.Options.MaxPaths).Paths;
        var solution = run.Solve(
            (options, progress, cancellation) => Solver.Solve(problem, options with { Start = start }, progress, cancellation),
            solved => solved);

        if (solution.IsFeasible) output.WriteText(writer => PathsFile.Write(solution.Paths, writer));
        if (solution.Margins is { } margins)
        {
            settings.Margins?.WriteText(writer => MarginsFile.Write(margins, writer));
            run.Say($"{solution.CertainLinks} of {Plural.Of(solution.Paths.Sum(path => path.Count - 1), "link")} proved certain");
        }
        settings.Report?.Write(stream => JsonReport.Write(stream, solution));
        settings.Page?.Write(stream =>
            HtmlReport.Write(stream, [PageRun.OfPaths(instance, problem, solution) with { Progress = run.WindowProgress }]));
        return solution.IsFeasible || run.Status != ExitStatus.Result ? run.Status : ExitStatus.NoSolution;
    }

    private static string SizeOf(ProblemSource problem) => problem is Problem whole
        ? $"{Plural.Of(whole.NodeCount, "node")}, {Plural.Of(whole.BaseEdgeCount, "base edge")}, "
            + Plural.Of(whole.LiftedEdgeCount, "lifted edge")
        : $"{problem.NodeCount} nodes, about {problem.EstimateEdges(0, problem.NodeCount)} edges in a temporary file";
}
