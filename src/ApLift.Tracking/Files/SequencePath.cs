using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>Where a sequence's files are, given its MOTChallenge folder or one of the files.</summary>
internal sealed record SequencePath(string Given)
{
    public const string DetectionsFile = "det/det.txt", TruthFile = "gt/gt.txt", EmbeddingsFile = "det/embeddings.npy";

    public bool IsFolder => Directory.Exists(Given);

    /// <summary>For a file in det/ or gt/, the folder above.</summary>
    public string Folder
    {
        get
        {
            if (Given.Length == 0) throw new InputException("the name of the sequence is empty");
            var folder = IsFolder ? new DirectoryInfo(Given) : new FileInfo(Given).Directory!;
            return Path.TrimEndingDirectorySeparator((!IsFolder && folder.Name is "det" or "gt" ? folder.Parent! : folder).FullName);
        }
    }

    public string Name => Path.GetFileName(Folder);

    /// <summary>Its name for people. A loose file's folder says nothing about it.</summary>
    public string Title => IsFolder || new FileInfo(Given).Directory?.Name is "det" or "gt" ? Name : Path.GetFileName(Given);

    public string Detections => IsFolder ? Path.Combine(Given, DetectionsFile) : Given;

    public string Truth => IsFolder ? Path.Combine(Given, TruthFile) : Given;

    /// <summary>Those of its files that exist, which no output may replace.</summary>
    public IEnumerable<string> Files => new[] { Detections, Truth, Info }.Select(InputFile.Find).OfType<string>();

    private string Info => Path.Combine(Folder, "seqinfo.ini");

    /// <summary>The sequences of a folder of sequences, by name; null if the path is one sequence.</summary>
    /// <param name="path">What the user gave.</param>
    /// <param name="needed">The file that makes a folder a sequence.</param>
    /// <param name="notice">Hears of the folders that are no sequences.</param>
    public static List<SequencePath>? ListIn(string path, string needed, Action<string> notice)
    {
        if (!Directory.Exists(path) || Holds(path)) return null;
        var folders = Directory.GetDirectories(path, "*", new EnumerationOptions()).Order(StringComparer.Ordinal).ToLookup(Holds);
        if (!folders.Contains(true)) throw new InputException($"{path}: neither this folder nor any folder in it holds {needed}");
        if (folders.Contains(false))
            notice($"{path}: passed over for lack of {needed}: {string.Join(", ", folders[false].Select(Path.GetFileName))}");
        return [.. folders[true].Select(folder => new SequencePath(folder))];

        bool Holds(string folder) => InputFile.Find(Path.Combine(folder, needed)) is not null;
    }

    /// <summary>The frame rate in seqinfo.ini; null without the file or the key.</summary>
    public double? ReadFrameRate()
    {
        if (InputFile.Find(Info) is not { } file) return null;
        if (SettingsReader.Read(file).FindLast(setting => setting.Key == "FRAMERATE") is not { } rate) return null;
        return TrackingLimits.FaultOfRate(rate.Number) is { } fault ? throw new InputException($"{rate.Place}: {fault}") : rate.Number;
    }
}
