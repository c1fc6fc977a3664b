using System.Globalization;
using ApLift.Tests;

namespace ApLift.Cli.Tests;

/// <summary>Default runs on real instances, against the recorded results of the original solver and an independent pricing.</summary>
[Category(Folders.SharedData)]
public class BenchmarkInstanceTests
{
    [TestCase("tiny")]
    [TestCase("mot17-10")]
    public void BothValuesPassThePeersAndTheBoundIsBelowTheBestKnown(string name)
    {
        var peer = Aplift.Report(Folders.Shared("data/peer-results.json")).GetProperty(name);
        using var scratch = new ScratchFolder();
        Tool("make_instance", name, scratch["instance"]);
        Aplift.Succeed("solve", scratch["instance"], "-o", scratch["paths.txt"], "--report", scratch["report.json"]);

        var report = Aplift.Report(scratch["report.json"]);
        var (objective, bound) = (report.GetProperty("objective").GetDouble(), report.GetProperty("lowerBound").GetDouble());
        Assert.That(objective, Is.AtMost(peer.GetProperty("bestKnown").GetDouble() + 1e-6));
        Assert.That(bound, Is.InRange(peer.GetProperty("lowerBound").GetDouble(), objective));
        var priced = double.Parse(Tool("check_paths", scratch["instance"], scratch["paths.txt"]), CultureInfo.InvariantCulture);
        Assert.That(priced, Is.EqualTo(objective).Within(1e-3));
    }

    private static string Tool(string name, params string[] arguments)
    {
        var outcome = Aplift.Finish(Aplift.Start(new(Folders.SharedTool(name), arguments)));
        Assert.That(outcome.Status, Is.Zero, outcome.Errors);
        return outcome.Output;
    }
}
