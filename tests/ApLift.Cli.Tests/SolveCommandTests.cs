using System.Globalization;
using System.Text.Json;
using ApLift.Tests;

namespace ApLift.Cli.Tests;

public class SolveCommandTests
{
    [Test]
    public void CheckGivesTheReportedObjective()
    {
        using var scratch = new ScratchFolder();
        var solved = Aplift.Succeed("solve", Aplift.SampleInstance, "-o", scratch["paths"], "--report", scratch["report"], "--iterations", "3");
        var report = JsonDocument.Parse(File.ReadAllText(scratch["report"])).RootElement;
        var priced = Aplift.Succeed("check", Aplift.SampleInstance, scratch["paths"]).Output.Split(' ')[^1];
        Assert.That(double.Parse(priced, CultureInfo.InvariantCulture), Is.Negative.And.EqualTo(report.GetProperty("objective").GetDouble()).Within(1e-8));
        Assert.That(solved.Output, Is.Empty);
        Assert.That(solved.Errors, Does.Contain($"{Solver.VectorBits}-bit vectors"));
    }
}
