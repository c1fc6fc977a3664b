using System.CommandLine;
using ApLift.Formats;

namespace ApLift.Cli;

internal static class CheckCommand
{
    public static Command Create()
    {
        var instance = SolveCommand.InstanceArgument();
        var paths = new Argument<string>("PATHS") { Description = "One path a line: node numbers, separated by spaces" };
        var memoryLimit = RunOptions.OptionOf(OptionTable.Rows.Single(row => row.Name == "memory-limit"));
        var command = new Command("check", "Check anyone's paths, and print their objective.") { instance, paths, memoryLimit };
        command.SetAction(parsed =>
        {
            var options = new SolverOptions { Notice = Messages.Notice };
            if (parsed.GetValue(memoryLimit) is { } limit) options = options.With("memory-limit", limit);
            using var interruption = new Interruption(() => { });
            var problem = InstanceReader.Read(parsed.GetRequiredValue(instance), options);
            var objective = PathsFile.Price(problem, parsed.GetRequiredValue(paths));
            OutputFile.Reserve(null).WriteText(writer => writer.WriteLine($"feasible, objective {objective:G14}"));
            return ExitStatus.Result;
        });
        return command;
    }
}
