using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>Where a sequence's files are, given its folder or one of the files.</summary>
internal sealed record SequencePath(string Given)
{
    public const string DetectionsFile = "det/det.txt", TruthFile = "gt/gt.txt", EmbeddingsFile = "det/embeddings.npy";

    private const string PointsFile = "points.csv", TruePointsFile = "truth.csv", LabelsFolder = "labels";

    public bool IsFolder => Directory.Exists(Given);

    /// <summary>False for a folder with ground truth alone.</summary>
    public bool HasDetections => !IsFolder || (FindDetections() ?? FindLabels(Given)) is not null;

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

    /// <summary>The name of the folder that holds the sequence, or of the one above a split such as MOT20/train.</summary>
    public string SetName
    {
        get
        {
            var parent = new DirectoryInfo(Folder).Parent;
            return (parent?.Name is "train" or "val" or "test" ? parent.Parent : parent)?.Name ?? "";
        }
    }

    /// <summary>Its name for people. A loose file's folder says nothing about it.</summary>
    public string Title => IsFolder || new FileInfo(Given).Directory?.Name is "det" or "gt" ? Name : Path.GetFileName(Given);

    /// <summary>A file, or a folder of labels.</summary>
    public string Detections => IsFolder ? FindDetections() ?? FindLabels(Given) ?? Path.Combine(Given, DetectionsFile) : Given;

    /// <summary>Whether it is a folder with a file of points.</summary>
    public bool HoldsPoints => IsFolder && Detections == Find(PointsFile);

    public string Truth => IsFolder ? FindTruth() ?? Path.Combine(Given, TruthFile) : Given;

    /// <summary>Those of its files that exist, which no output may replace.</summary>
    public IEnumerable<string> Files =>
        new[] { Detections, Truth, Info }.Select(InputFile.Find).OfType<string>().Concat(YoloRows.FilesIn(Detections));

    private string Info => Path.Combine(Folder, "seqinfo.ini");

    /// <summary>The sequences of a folder of sequences, by name; null if the path is one sequence.</summary>
    /// <param name="path">What the user gave.</param>
    /// <param name="needed">What makes a folder a sequence: <see cref="DetectionsFile"/> or <see cref="TruthFile"/>, or their like.</param>
    /// <param name="notice">Hears of the folders that are no sequences.</param>
    public static List<SequencePath>? ListIn(string path, string needed, Action<string>? notice)
    {
        if (!Directory.Exists(path) || Holds(path)) return null;
        var folders = Directory.GetDirectories(path, "*", new EnumerationOptions()).Order(StringComparer.Ordinal).ToLookup(Holds);
        if (!folders.Contains(true))
        {
            if (needed == DetectionsFile && FindLabels(path) is not null) return null;
            var others = needed == TruthFile ? $" or {TruePointsFile}" : $", {PointsFile} or YOLO's numbered label files";
            throw new InputException($"{path}: neither this folder nor any folder in it holds {needed}{others}");
        }
        if (folders.Contains(false))
            notice?.Invoke($"{path}: skipped, as {needed} is missing: {string.Join(", ", folders[false].Select(Path.GetFileName))}");
        return [.. folders[true].Select(folder => new SequencePath(folder))];

        bool Holds(string folder) =>
            (needed == TruthFile ? new SequencePath(folder).FindTruth() : new SequencePath(folder).FindDetections()) is not null;
    }

    /// <summary>The options, with the frame rate of seqinfo.ini unless they have one. Its image size goes before a video's.</summary>
    public ReadingOptions Complete(ReadingOptions options) => options with
    {
        FramesPerSecond = options.FramesPerSecond ?? ReadFrameRate(),
        VideoSize = options.VideoSize is { } size ? ReadImageSize() ?? size : null,
    };

    private static string? FindLabels(string folder) => YoloRows.FilesIn(folder).Length > 0 ? folder : null;

    private string? FindDetections() => Find(DetectionsFile) ?? Find(PointsFile) ?? FindLabels(Path.Combine(Given, LabelsFolder));

    private string? FindTruth() => Find(TruthFile) ?? Find(TruePointsFile);

    private string? Find(string file) => InputFile.Find(Path.Combine(Given, file));

    private (int Width, int Height)? ReadImageSize()
    {
        if (InputFile.Find(Info) is not { } file) return null;
        var settings = SettingsReader.Read(file);
        return Side("IMWIDTH") is { } width && Side("IMHEIGHT") is { } height ? (width, height) : null;

        int? Side(string key) =>
            settings.FindLast(setting => setting.Key == key)?.Number is >= 1 and <= int.MaxValue and var side ? (int)side : null;
    }

    private double? ReadFrameRate()
    {
        if (InputFile.Find(Info) is not { } file) return null;
        if (SettingsReader.Read(file).FindLast(setting => setting.Key == "FRAMERATE") is not { } rate) return null;
        return TrackingLimits.FaultOfRate(rate.Number) is { } fault ? throw new InputException($"{rate.Place}: {fault}") : rate.Number;
    }
}
