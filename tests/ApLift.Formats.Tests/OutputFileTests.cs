using ApLift.Tests;

namespace ApLift.Formats.Tests;

public class OutputFileTests
{
    [Test]
    public void AFailedWriteLeavesTheEarlierResultAndNoLitter()
    {
        using var scratch = new ScratchFolder();
        var output = OutputFile.Reserve(scratch.Write("result", "earlier"));
        OutputFile.Reserve(scratch["never written"]);
        var failure = Assert.Throws<InputException>(() => output.Write(stream =>
        {
            stream.Write(new byte[1 << 20]);
            throw new IOException("No space left on device");
        }));
        Assert.That(failure.Message, Does.EndWith("result: cannot be written: No space left on device"));
        Assert.That(Directory.GetFiles(scratch.Root).Select(File.ReadAllText), Is.EqualTo(new[] { "earlier" }));
    }

    [TestCase("missing/result", "its folder does not exist")]
    [TestCase(".", "it is a folder")]
    public void AnUnwritablePlaceIsRefusedAtOnce(string name, string cause)
    {
        using var scratch = new ScratchFolder();
        Assert.That(() => OutputFile.Reserve(scratch[name]), Throws.InstanceOf<InputException>().With.Message.EndsWith(cause));
    }

    [Test]
    public void ALinkIsWrittenThrough()
    {
        using var scratch = new ScratchFolder();
        File.CreateSymbolicLink(scratch["link"], scratch.Write("result", "earlier"));
        OutputFile.Reserve(scratch["link"]).WriteText(writer => writer.Write("new"));
        Assert.That(File.ReadAllText(scratch["result"]), Is.EqualTo("new"));
    }

    [Test]
    public void AGzippedResultReadsBack()
    {
        using var scratch = new ScratchFolder();
        OutputFile.Reserve(scratch["result.gz"]).WriteText(writer => writer.Write("new"));
        using var reader = new StreamReader(InputFile.Open(scratch["result"]));
        Assert.That(File.ReadAllBytes(scratch["result.gz"])[0], Is.EqualTo(0x1f));
        Assert.That(reader.ReadToEnd(), Is.EqualTo("new"));
    }
}
