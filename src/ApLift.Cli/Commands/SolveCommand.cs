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
        var command = new Command("solve", "Find good paths in a problem, and prove a lower bound.") { instance, output };
        var runOptions = new RunOptions(command);
        command.SetAction(parsed => Solve(parsed.GetRequiredValue(instance), parsed.GetValue(output), runOptions.Read(parsed)));
        return command;
    }

    public static Argument<string> InstanceArgument() => new("INSTANCE")
    {
        Description = "An .ldp file; a folder with problemDesc, problemDesc_frames and params.ini; an LPMP index or LifT parameter file",
    };

    private static int Solve(string instance, string? outputPath, RunSettings settings)
    {
        var output = settings.ReserveResult(outputPath, Directory.Exists(instance) ? InstanceFiles.InFolder(instance).All : [instance]);
        using var run = new Run(settings);
        var problem = InstanceReader.Read(instance, run.Options);
        run.Say(problem is Problem whole
            ? $"{whole.NodeCount} nodes, {whole.BaseEdgeCount} base edges, {whole.LiftedEdgeCount} lifted edges"
            : $"{problem.NodeCount} nodes, about {problem.EstimateEdges(0, problem.NodeCount)} edges in a temporary file");
        var solution =
            run.Solve((options, progress, cancellation) => Solver.Solve(problem, options, progress, cancellation), solved => solved);
        output.WriteText(writer => PathsFile.Write(solution.Paths, writer));
        settings.Report?.Write(stream => JsonReport.Write(stream, solution));
        settings.Page?.Write(stream =>
            HtmlReport.Write(stream, [PageRun.OfPaths(instance, problem, solution) with { Progress = run.WindowProgress }]));
        return run.Status;
    }
}
