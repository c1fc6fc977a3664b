using System.IO.Enumeration;
using ApLift.Tracking;

namespace ApLift.TrackingScores;

/// <summary>Scores every sequence, from boxes alone, with a model that has not seen its video.</summary>
internal static class CrossValidation
{
    private const int Folds = 4;
    private const int SlowRate = 5;
    private const string MovingCamera = "MOT17-10";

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

        var full = ScoreAll(options => options);
        Console.WriteLine(
            "| Set | ByteTrack HOTA | OC-SORT HOTA | HOTA | Lead | IDF1 | MOTA |\n| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
        var rows = Sets.Zip(BySet(full), (set, scores) => new[]
        {
            set.ByteTrack, set.OcSort, scores.Hota, scores.Hota - Math.Max(set.ByteTrack, set.OcSort), scores.Idf1, scores.Mota,
        }).ToList();
        foreach (var (set, row) in Sets.Zip(rows)) PrintRow($"`{set.Pattern}`", row);
        PrintRow("Mean", rows[0].Select((_, column) => rows.Average(row => row[column])));

        Console.WriteLine($"\n| Run | HOTA | IDF1 | MOTA | HOTA on {MovingCamera} |\n| --- | ---: | ---: | ---: | ---: |");
        PrintMeans("Default", full);
        foreach (var step in TrackingSteps.All) PrintMeans($"`--no-{step.Name}`", ScoreAll(step.SwitchOff));
        var solverAlone = (TrackingOptions options) => options with { Split = false, LongLinks = false };
        PrintMeans("`--no-split --no-long-links`", ScoreAll(solverAlone));
        PrintMeans("`--no-split --no-long-links --no-lifted`", ScoreAll(options => solverAlone(options) with { LiftedEdges = false }));
        recordings = recordings.ConvertAll(all => all.Where(frame => frame % (int)(all.Sequence.FramesPerSecond / SlowRate) == 0));
        PrintMeans($"Default, on {SlowRate} frames a second", ScoreAll(options => options));

        int FoldOf(Recording recording) => videos.IndexOf(recording.Video) % Folds;

        TrackingModel TrainWithout(int fold)
        {
            Console.Error.WriteLine($"training without {string.Join(", ", videos.Where((_, index) => index % Folds == fold))}");
            return Trainer.Train([.. recordings.Where(recording => FoldOf(recording) != fold).Select(recording => recording.Labelled)]);
        }

        List<Scored> ScoreAll(Func<TrackingOptions, TrackingOptions> change) =>
        [
            .. from recording in recordings
               let name = Path.GetRelativePath(data, recording.Folder)
               where Sets.Any(set => FileSystemName.MatchesSimpleExpression(set.Pattern, name))
               select new Scored(name, recording.Score(change(new() { Model = models[FoldOf(recording)] }))),
        ];
    }

    public static void PrintRow(string name, IEnumerable<double> figures) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", figures.Select(figure => $"{figure:F1}"))} |");

    private static void PrintMeans(string name, List<Scored> all)
    {
        var (sets, moving) = (BySet(all), Combine(all, $"*{MovingCamera}*"));
        PrintRow(name, [sets.Average(set => set.Hota), sets.Average(set => set.Idf1), sets.Average(set => set.Mota), moving.Hota]);
    }

    private static Scores[] BySet(List<Scored> all) => Array.ConvertAll(Sets, set => Combine(all, set.Pattern));

    private static Scores Combine(List<Scored> all, string pattern) =>
        Scores.Combine(all.Where(one => FileSystemName.MatchesSimpleExpression(pattern, one.Name)).Select(one => one.Scores));

    private sealed record Scored(string Name, Scores Scores);
}
