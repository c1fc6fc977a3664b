namespace ApLift.Tests;

internal static class Folders
{
    /// <summary>The category of the tests that read <see cref="Shared"/>.</summary>
    public const string SharedData = nameof(SharedData);

    public static string Repository { get; } = FindRepository();

    /// <summary>A path in the folder of real data beside the repository. Skips the test where it is absent.</summary>
    public static string Shared(string relative)
    {
        var folder = Path.GetFullPath(Path.Combine(Repository, "..", "shared"));
        if (!Directory.Exists(Path.Combine(folder, "data"))) Assert.Ignore("The real data is not beside the repository.");
        return Path.Combine(folder, relative);
    }

    /// <summary>One of the shared folder's scripts. Skips the test where Debian's NumPy, which they need, is absent too.</summary>
    public static string SharedTool(string name)
    {
        if (!Directory.Exists("/usr/lib/python3/dist-packages/numpy")) Assert.Ignore("python3-numpy is not installed.");
        return Shared($"tools/{name}");
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ApLift.sln"))) folder = folder.Parent!;
        return folder.FullName;
    }
}
