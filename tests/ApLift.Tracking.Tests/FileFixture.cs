namespace ApLift.Tracking.Tests;

/// <summary>Gives each test of files a folder and a list of notices of its own.</summary>
internal abstract class FileFixture
{
    protected List<string> Notices { get; } = [];

    protected ScratchFolder Scratch { get; private set; }

    [SetUp]
    public void SetUp()
    {
        Scratch = new();
        Notices.Clear();
    }

    [TearDown]
    public void TearDown() => Scratch.Dispose();

    protected static void AssertRefused(Action action, string cause) =>
        Assert.That(action, Throws.TypeOf<InputException>().With.Message.Contains(cause));
}
