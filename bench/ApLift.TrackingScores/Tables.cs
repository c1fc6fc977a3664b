using ApLift.Tracking;
using ApLift.Tracking.Evaluation;

namespace ApLift.TrackingScores;

/// <summary>Each sequence is tracked by a model that has not seen its video, from boxes alone unless stated.</summary>
internal sealed class Tables(Catalogue catalogue, Models models)
{
    public Dictionary<string, Action> Parts => new()
    {
        ["people"] = () => PrintSets(Catalogue.FirstSets, (_, folder) => models.WithoutVideoOf(folder)),
        ["others"] = () => PrintSets(Catalogue.OtherSets, (_, folder) => models.WithoutVideoOf(folder)),
        ["domains"] = () => PrintSets(
            [.. Catalogue.OtherSets.Where(set => set.Domain != "people")], (set, _) => models.WithoutDomain(set.Domain)),
        ["transposed"] = PrintTransposed,
        ["steps"] = PrintSteps,
        ["spread"] = PrintSpread,
        ["embeddings"] = PrintEmbeddings,
        ["confidence"] = PrintConfidence,
        ["points"] = PrintPoints,
    };

    private static void PrintHeader(params string[] columns) =>
        Console.WriteLine($"\n| {string.Join(" | ", columns)} |\n| --- |{string.Concat(Enumerable.Repeat(" ---: |", columns.Length - 1))}");

    private static void PrintRow(string name, params IEnumerable<double> figures) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", figures.Select(figure => $"{figure:F1}"))} |");

    private static Embeddings NoiseLike(Embeddings given)
    {
        var random = new Random(1);
        return new(Enumerable.Range(0, given.Count * given.Size).Select(_ => random.NextSingle() - 0.5f).ToArray(), given.Size);
    }

    private void PrintSets(Set[] sets, Func<Set, string, TrackingModel> modelOf)
    {
        PrintHeader("Set", "Best baseline", "HOTA", "Lead", "IDF1", "MOTA");
        var rows = new List<double[]>();
        foreach (var set in sets)
        {
            var scores = Score(catalogue.Scored(set.Pattern), folder => new() { Model = modelOf(set, folder) });
            rows.Add([set.Baseline, scores.Hota, scores.Hota - set.Baseline, scores.Idf1, scores.Mota]);
            PrintRow($"`{set.Pattern}`", rows[^1]);
        }
        PrintRow("Mean", rows[0].Select((_, column) => rows.Average(row => row[column])));
    }

    private void PrintTransposed()
    {
        PrintHeader("IDF1", "As given", "Transposed", "Upside down");
        Func<Recording, Recording>[] views = [given => given, given => given.Transposed(), given => given.Mirrored()];
        foreach (var pattern in (string[])["MOT17/MOT17-09-*", "MOT15/*", "KITTI-car/*"])
            PrintRow($"`{pattern}`", views.Select(view => Score(catalogue.Scored(pattern), Unseen, given => view(given.With(null))).Idf1));
    }

    private void PrintSteps()
    {
        PrintHeader("Run", "HOTA", "IDF1", "MOTA");
        PrintMeans("All steps", options => options);
        PrintMeans("No messages", options => options with { PassesMessages = false });
        foreach (var step in TrackingSteps.All) PrintMeans($"`--no-{step.Name}`", step.SwitchOff);

        void PrintMeans(string name, Func<TrackingOptions, TrackingOptions> change)
        {
            var sets = Array.ConvertAll(Catalogue.FirstSets, set => Score(catalogue.Scored(set.Pattern), folder => change(Unseen(folder))));
            PrintRow(name, sets.Average(set => set.Hota), sets.Average(set => set.Idf1), sets.Average(set => set.Mota));
        }
    }

    /// <summary>Three smaller trainings on one half of the videos, scored on the other half of the sets of people.</summary>
    private void PrintSpread()
    {
        PrintHeader("HOTA", "All steps", "No messages");
        foreach (var seed in (int[])[1, 2, 3])
        {
            var halves = models.Other(otherFolds: 2, otherBoxes: 2_000_000, seed);
            var options = new TrackingOptions { Model = halves.WithoutFold(0) };
            var sets = Catalogue.FirstSets.Select(set => catalogue.Scored(set.Pattern).FindAll(folder => halves.FoldOf(folder) == 0))
                .Where(folders => folders.Count > 0).ToList();
            TrackingOptions[] runs = [options, options with { PassesMessages = false }];
            PrintRow($"Seed {seed}", runs.Select(run => sets.Average(folders => Score(folders, _ => run).Hota)));
        }
    }

    private void PrintEmbeddings()
    {
        const int Variations = 10;
        PrintHeader("Set", "HOTA", "With embeddings", "With noise", "MOTA", "With embeddings");
        foreach (var pattern in (string[])["MOT15-embeddings/*", "MOT17/MOT17-09-*"])
        {
            var folders = catalogue.Scored(pattern).FindAll(folder => catalogue.Read(folder).Sequence.Embeddings is not null);
            PrintRow($"`{pattern}`", Figures(folders, given => given));
            var varied = Enumerable.Range(0, Variations).Select(seed => Figures(folders, given => given.Varied(seed))).ToList();
            PrintRow("The same, varied", varied[0].Select((_, column) => varied.Average(row => row[column])));
        }

        double[] Figures(List<string> folders, Func<Recording, Recording> view)
        {
            var without = Score(folders, Unseen, given => view(given).With(null));
            var real = Score(folders, Unseen, view);
            var noise = Score(folders, Unseen, given => view(given.With(NoiseLike(given.Sequence.Embeddings!))));
            return [without.Hota, real.Hota, noise.Hota, without.Mota, real.Mota];
        }
    }

    private void PrintConfidence()
    {
        Set[] sets = [.. Catalogue.FirstSets, .. Catalogue.OtherSets];
        var byFolder = sets.SelectMany(set => catalogue.Scored(set.Pattern)).ToDictionary(folder => folder, LinksAcrossGaps);
        var links = byFolder.Values.SelectMany(found => found).ToList();
        PrintHeader("Confidence", "Links", "Mean confidence, %", "Right, %");
        double[] borders = [0, 0.5, 0.7, 0.9, 0.97, 0.99, 1.01];
        foreach (var (low, high) in borders.Zip(borders.Skip(1)))
        {
            var bin = links.FindAll(link => link.Confidence >= low && link.Confidence < high);
            if (bin.Count == 0) continue;
            var right = 100.0 * bin.Count(link => link.IsRight) / bin.Count;
            PrintRow($"{low} to {Math.Min(high, 1)} | {bin.Count}", 100 * bin.Average(link => link.Confidence), right);
        }
        PrintDoubted("all sets", links);
        PrintDoubted("real detectors", [.. byFolder.Where(found => !catalogue.IsSimulated(found.Key)).SelectMany(found => found.Value)]);

        static void PrintDoubted(string name, List<(double Confidence, bool IsRight)> links)
        {
            var wrong = links.Count(link => !link.IsRight);
            var doubted = links.OrderBy(link => link.Confidence).Take(links.Count / 10).Count(link => !link.IsRight);
            Console.WriteLine($"Of {name}, the least certain tenth holds {doubted} of {wrong} wrong links.");
        }
    }

    /// <summary>Only those whose two detections both lie on a true box.</summary>
    private List<(double Confidence, bool IsRight)> LinksAcrossGaps(string folder)
    {
        var (_, sequence, truth) = catalogue.Read(folder).With(null);
        var objects = truth.Boxes.Where(box => truth.Benchmark.Counts(box)).ToLookup(box => box.Frame);
        var identity = new Dictionary<int, int>();
        foreach (var frame in sequence.Detections.Index().GroupBy(row => row.Item.Frame))
        {
            var shown = objects[frame.Key].ToList();
            var rows = frame.ToList();
            var overlaps = Overlaps.Between([.. shown.Select(box => box.Box)], [.. rows.Select(row => row.Item.Box)], frame.Key);
            foreach (var match in Overlaps.MatchAbove(overlaps, Overlaps.Half)) identity[rows[match.Found].Index] = shown[match.Truth].Id;
        }
        var links =
            from track in Tracker.Track(sequence, Unseen(folder)).Boxes.Where(box => box.Detection >= 0).GroupBy(box => box.Id)
            from link in track.Zip(track.Skip(1), (tail, head) => (Tail: tail, Head: head))
            where link.Head.Frame > link.Tail.Frame + 1
            where identity.ContainsKey(link.Tail.Detection) && identity.ContainsKey(link.Head.Detection)
            select (link.Head.LinkConfidence!.Value, identity[link.Tail.Detection] == identity[link.Head.Detection]);
        return [.. links];
    }

    private void PrintPoints()
    {
        (string Name, int? Objects, double Radius, double Trackpy)[] sets =
            [("5Zebrafish_nocover_22min", 5, 20, 31.7), ("Camera3-5min", 10, 20, 44.7), ("cells-migration", null, 5, 91.7)];
        PrintHeader("IDF1", "trackpy", "ApLift");
        foreach (var (name, objects, radius, trackpy) in sets)
        {
            var folder = catalogue.Scored($"Points/{name}").Single();
            var (_, sequence, truth) = catalogue.Read(folder);
            var result = Tracker.Track(sequence, Unseen(folder) with { Objects = objects });
            PrintRow($"`{name}`", trackpy, Scores.EvaluateWithin(truth.Boxes, result.Boxes, radius).Idf1);
        }
    }

    private TrackingOptions Unseen(string folder) => new() { Model = models.WithoutVideoOf(folder) };

    private Scores Score(List<string> folders, Func<string, TrackingOptions> optionsOf, Func<Recording, Recording>? change = null)
    {
        change ??= given => given.With(null);
        return Scores.Combine(
            from folder in folders
            let recording = change(catalogue.Read(folder))
            select recording.Score(Tracker.Track(recording.Sequence, optionsOf(folder))));
    }
}
