using ApLift.Tests;

namespace ApLift.Cli.Tests;

/// <summary>Hard rules, a start, a limit on the paths and margins, on the command line.</summary>
public class ControlCommandTests
{
    private const string TwoChains = "ldp 1 5\nb 3 4 -1\nb 0 2 0.5\nb 0 1 -3\nb 1 2 -inf\nl 0 2 -1\n";

    [Test]
    public void MarginsFollowTheFileAndTheLimitHolds()
    {
        using var scratch = new ScratchFolder();
        var problem = scratch.Write("problem.ldp", TwoChains);
        var paths = scratch.Write("paths", "1 2\n");
        var outcome = Aplift.Succeed("solve", problem, "--start", paths, "-o", paths, "--max-paths", "1", "--margins", "-");
        var rows = outcome.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.That(File.ReadAllText(paths), Is.EqualTo("0 1 2\n"));
        Assert.That(rows.Select(row => row[..5]), Is.EqualTo(new[] { "tail,", "3,4,0", "0,2,0", "0,1,1", "1,2,1" }));
        Assert.That((rows[0], rows[^1]), Is.EqualTo(("tail,head,active,margin", "1,2,1,inf")));
        Assert.That(outcome.Errors, Does.Contain("2 of 2 links proved certain"));
        Assert.That(Aplift.Succeed("check", problem, paths).Output, Is.EqualTo("feasible, objective -4\n"));
    }

    [Test]
    public void WithoutASolutionTheStatusIsThreeAndNoPathsAreWritten()
    {
        using var scratch = new ScratchFolder();
        var problem = scratch.Write("problem.ldp", TwoChains + "l 1 2 inf\n");
        var paths = scratch.Write("paths", "earlier\n");
        var outcome = Aplift.Run("solve", problem, "-o", paths, "--report", scratch["report"], "--html", scratch["page"]);

        Assert.That((outcome.Status, File.ReadAllText(paths)), Is.EqualTo((3, "earlier\n")));
        Assert.That(outcome.Errors, Does.Contain("no paths can keep to all infinite costs"));
        Assert.That(Aplift.Report(scratch["report"]).GetProperty("status").GetString(), Is.EqualTo("infeasible"));
        Assert.That(File.ReadAllText(scratch["page"]), Does.Contain("no paths keep to all the hard rules"));
    }

    [TestCase("check", "0 1\n", "paths: infeasible: the base edge 1 -> 2 costs -inf, so it must be on")]
    [TestCase("check", "1 2\n\n3 4\n", "paths:3: infeasible: this is path 2, but max-paths is 1")]
    [TestCase("solve", "# a start\n1 2 3\n", "paths:2: infeasible: path 1: the step from node 2 to node 3 is no base edge")]
    public void InfeasiblePathsAreRefusedWithTheirLine(string command, string text, string message)
    {
        using var scratch = new ScratchFolder();
        string[] paths = command == "check" ? [scratch.Write("paths", text)] : ["--start", scratch.Write("paths", text)];
        Aplift.AssertRefused(Aplift.Run([command, scratch.Write("problem.ldp", TwoChains), .. paths, "--max-paths", "1"]), message);
    }
}
