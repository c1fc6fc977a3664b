using System.IO.Enumeration;
using System.Text.RegularExpressions;
using ApLift.Tracking.Files;

namespace ApLift.TrackingScores;

/// <summary>Sequences that are scored together.</summary>
/// <param name="Pattern">Of their names.</param>
/// <param name="Baseline">The best HOTA of ByteTrack, OC-SORT and a plain linker on the same detections.</param>
/// <param name="Domain">What the videos show.</param>
internal sealed record Set(string Pattern, double Baseline, string Domain = "people");

/// <summary>The public data, read when it is first needed.</summary>
/// <param name="data">A folder for each data set, and in it one for each sequence.</param>
/// <param name="simulated">The same for the sequences that have ground truth alone and are scored, with simulated detections.</param>
internal sealed partial class Catalogue(string data, string simulated)
{
    /// <summary>Kept for testing the steps that read images.</summary>
    private static readonly string[] NeverTrainedOn = ["Video"];

    private readonly Dictionary<string, Recording> read = [];

    public static Set[] FirstSets { get; } =
    [
        new("MOT17/*-FRCNN", 47.6), new("MOT17/*-SDP", 56.4), new("MOT17-yolox-half/*", 69.7), new("MOT20/MOT20-01", 53.3),
        new("MOT20/MOT20-01-yolox", 76.1), new("DanceTrack/*", 60.1), new("MOT15/*", 52.1),
    ];

    public static Set[] OtherSets { get; } =
    [
        new("KITTI-car/*", 80.6, "cars"), new("KITTI-car-lidar/*", 66.2, "cars"), new("KITTI-pedestrian/*", 55.2, "cars"),
        new("BDD100K/*", 56.3, "cars"), new("MOT17-LifT/*", 51.7), new("SportsMOT/*", 65.2, "sports"), new("UAVDT/*", 89.2, "drones"),
    ];

    /// <summary>The folders that a model may learn from.</summary>
    public List<string> Teaching { get; } = [.. FoldersIn(data).Where(folder => !NeverTrainedOn.Contains(SetOf(folder)))];

    /// <summary>The same for all detectors and clips of one video.</summary>
    public static string VideoOf(string folder) =>
        SetOf(folder).StartsWith("KITTI", StringComparison.Ordinal)
            ? $"KITTI/{Path.GetFileName(folder)}"
            : Variant().Replace(Path.GetFileName(folder), "");

    public static string DomainOf(string folder) => Array.Find(OtherSets, set => Matches(set.Pattern, folder))?.Domain ?? "people";

    public static IEnumerable<string> FoldersIn(string root) => Directory.GetDirectories(root).SelectMany(Directory.GetDirectories)
        .Where(folder => File.Exists(new SequencePath(folder).Truth)).Order(StringComparer.Ordinal);

    /// <summary>The folders with detections whose names match.</summary>
    public List<string> Scored(string pattern) =>
        [.. FoldersIn(data).Concat(FoldersIn(simulated)).Where(one => Matches(pattern, one) && new SequencePath(one).HasDetections)];

    public bool IsSimulated(string folder) => folder.StartsWith(simulated, StringComparison.Ordinal);

    public Recording Read(string folder)
    {
        if (!read.ContainsKey(folder)) read[folder] = Recording.Read(folder);
        return read[folder];
    }

    private static string SetOf(string folder) => Path.GetFileName(Path.GetDirectoryName(folder))!;

    private static bool Matches(string pattern, string folder) =>
        FileSystemName.MatchesSimpleExpression(pattern, $"{SetOf(folder)}/{Path.GetFileName(folder)}");

    [GeneratedRegex(@"(-(DPM|FRCNN|SDP|yolox)|_c\d+)$")]
    private static partial Regex Variant();
}
