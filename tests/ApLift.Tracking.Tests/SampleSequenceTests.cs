namespace ApLift.Tracking.Tests;

internal sealed class SampleSequenceTests
{
    private static readonly string Folder = Path.Combine(Folders.Repository, "data", "sample-sequence");

    [Test]
    public void TheSampleIsWhatItsGeneratorWrites()
    {
        using var scratch = new ScratchFolder();
        var files = Directory.GetFiles(Samples.Street.Write(scratch.Root), "*", SearchOption.AllDirectories);
        Assert.That(files, Has.Length.EqualTo(4));
        foreach (var file in files)
            Assert.That(File.ReadAllBytes(Path.Combine(Folder, Path.GetRelativePath(scratch.Root, file))),
                Is.EqualTo(File.ReadAllBytes(file)), file);
    }

    [Test, Explicit("Rewrites data/sample-sequence.")]
    public void WriteTheSample() => Assert.That(Samples.Street.Write(Folder), Does.Exist);
}
