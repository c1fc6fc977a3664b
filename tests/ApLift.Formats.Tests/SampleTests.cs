using ApLift.Tests;

namespace ApLift.Formats.Tests;

public class SampleTests
{
    private static readonly string Committed = Path.Combine(Folders.Repository, "data", "sample-instance");

    [Test]
    public void TheSampleInstanceIsWhatItsGeneratorWrites()
    {
        using var scratch = new ScratchFolder();
        foreach (var file in Directory.GetFiles(new Walkers().WriteTo(scratch.Root)))
            Assert.That(File.ReadAllText(Path.Combine(Committed, Path.GetFileName(file))), Is.EqualTo(File.ReadAllText(file)));
    }

    [Test, Explicit("Rewrites data/sample-instance.")]
    public void WriteSampleInstance() => Assert.That(InstanceReader.Read(new Walkers().WriteTo(Committed)).NodeCount, Is.Positive);

    [Test]
    public void VersionOneOfTheLdpFormatKeepsItsMeaning()
    {
        var problem = (Problem)InstanceReader.Read(Path.Combine(Folders.Repository, "data", "sample.ldp"));
        Assert.That(problem.Price([[0, 2, 4], [1, 3, 5]]), Is.EqualTo(-7));
        Assert.That(problem.Price([[0, 2, 5], [1, 3, 4]]), Is.EqualTo(-1.5));
    }
}
