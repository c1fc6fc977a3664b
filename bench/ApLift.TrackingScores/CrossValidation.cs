using System.IO.Enumeration;
using ApLift.Tracking;

namespace ApLift.TrackingScores;

/// <summary>Scores every sequence, from boxes alone, with a model that has not seen its video.</summary>
internal static class CrossValidation
{
    private const int Folds = 4;
    private const int SlowRate = 5;

    /// <summary>With the HOTA of ByteTrack and of OC-SORT on the same detections.</summary>
    private static readonly (string Pattern, double ByteTrack, double OcSort)[] Sets =
    [
        ("MOT17/*-FRCNN", 47.4, 47.6), ("MOT17/*-SDP", 56.4, 53.6), ("MOT17-yolox-half/*", 69.7, 69.5), ("MOT20/MOT20-01", 52.9, 53.3),
        ("MOT20/MOT20-01-yolox", 76.1, 75.1), ("DanceTrack/*", 53.5, 60.1), ("MOT15/*", 51.9, 52.1),
    ];

    public static void Print(string data)
    {
        var recordings = Directory.GetDirectories(data).SelectMany(Directory.GetDirectories)
            .Where(folder => Directory.Exists(Path.Combine(folder, "gt"))).Order(StringComparer.Ordinal)
            .Select(folder => Recording.Read(folder)).ToList();
        var videos = recordings.Select(recording => recording.Video).Distinct().Order(StringComparer.Ordinal).ToList();
        var models = Enumerable.Range(0, Folds).Select(TrainWithout).ToList();

        var full = ScoreSets(options => options);
        Console.WriteLine(
            "| Set | ByteTrack HOTA | OC-SORT HOTA | HOTA | Lead | IDF1 | MOTA |\n| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
        var rows = Sets.Zip(full, (set, scores) => new[]
        {
            set.ByteTrack, set.OcSort, scores.Hota, scores.Hota - Math.Max(set.ByteTrack, set.OcSort), scores.Idf1, scores.Mota,
        }).ToList();
        foreach (var (set, row) in Sets.Zip(rows)) PrintRow($"`{set.Pattern}`", row);
        PrintRow("Mean", rows[0].Select((_, column) => rows.Average(row => row[column])));

        Console.WriteLine("\n| Run | HOTA | IDF1 | MOTA |\n| --- | ---: | ---: | ---: |");
        PrintMeans("Default", full);
        foreach (var step in TrackingSteps.All) PrintMeans($"`--no-{step.Name}`", ScoreSets(step.SwitchOff));
        var solverAlone = (TrackingOptions options) => options with { Split = false, LongLinks = false };
        PrintMeans("`--no-split --no-long-links`", ScoreSets(solverAlone));
        PrintMeans("`--no-split --no-long-links --no-lifted`", ScoreSets(options => solverAlone(options) with { LiftedEdges = false }));
        recordings = recordings.ConvertAll(all => all.Where(frame => frame % (int)(all.Sequence.FramesPerSecond / SlowRate) == 0));
        PrintMeans($"Default, on {SlowRate} frames a second", ScoreSets(options => options));

        int FoldOf(Recording recording) => videos.IndexOf(recording.Video) % Folds;

        TrackingModel TrainWithout(int fold)
        {
            Console.Error.WriteLine($"training without {string.Join(", ", videos.Where((_, index) => index % Folds == fold))}");
            return Trainer.Train([.. recordings.Where(recording => FoldOf(recording) != fold).Select(recording => recording.Labelled)]);
        }

        List<Scores> ScoreSets(Func<TrackingOptions, TrackingOptions> change) => [.. Sets.Select(set => Scores.Combine(recordings
            .Where(recording => FileSystemName.MatchesSimpleExpression(set.Pattern, Path.GetRelativePath(data, recording.Folder)))
            .Select(recording => recording.Score(change(new() { Model = models[FoldOf(recording)] })))))];
    }

    public static void PrintRow(string name, IEnumerable<double> figures) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", figures.Select(figure => $"{figure:F1}"))} |");

    private static void PrintMeans(string name, List<Scores> sets) =>
        PrintRow(name, [sets.Average(scores => scores.Hota), sets.Average(scores => scores.Idf1), sets.Average(scores => scores.Mota)]);
}
