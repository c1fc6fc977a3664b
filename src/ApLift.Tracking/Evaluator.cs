using ApLift.Formats;
using ApLift.Tracking.Evaluation;
using ApLift.Tracking.Files;

namespace ApLift.Tracking;

/// <summary>Scores files of tracks against files of ground truth, as <c>aplift eval</c> does.</summary>
public static class Evaluator
{
    private static readonly string[] ResultEndings = [".txt", ".csv", ".json"];

    /// <summary>Scores one sequence, or each of a folder of sequences. <see cref="Scores.Combine"/> sums them up.</summary>
    /// <param name="truthPath">A sequence's folder, a file of ground truth, or a folder of sequences.</param>
    /// <param name="resultPath">Any tracker's result; or a folder with a file for each sequence, named after it.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellation">Ends the reading with an exception.</param>
    /// <exception cref="InputException">A file is missing or faulty, or does not suit the options.</exception>
    public static IReadOnlyList<ScoredSequence> Score(
        string truthPath, string resultPath, ScoringOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        return Score(Pair(truthPath, resultPath, options), options, cancellation);
    }

    /// <summary>Each sequence that is to be scored, with the file of its result.</summary>
    internal static List<(SequencePath Place, string Result)> Pair(string truthPath, string resultPath, ScoringOptions options)
    {
        var places = SequencePath.ListIn(truthPath, SequencePath.TruthFile, options.Seqmap is null ? options.Notice : null);
        places ??= [new(truthPath)];
        if (options.Seqmap is { } seqmap) places = Seqmap.Select(seqmap, places);
        if (Directory.Exists(resultPath)) return places.ConvertAll(place => (place, FindResult(Path.Combine(resultPath, place.Name))));
        return places is [var only]
            ? [(only, resultPath)]
            : throw new InputException($"{resultPath}: for several sequences, this must be a folder with a file for each");
    }

    internal static List<ScoredSequence> Score(
        List<(SequencePath Place, string Result)> pairs, ScoringOptions options, CancellationToken cancellation) =>
        pairs.ConvertAll(pair => Score(pair.Place, pair.Result, options, isAlone: pairs.Count == 1, cancellation));

    /// <summary>Each class's scores over all sequences. Numbers come first, in their order.</summary>
    internal static List<KeyValuePair<string, Scores>> CombineClasses(IEnumerable<ScoredSequence> sequences) =>
    [
        .. sequences.SelectMany(sequence => sequence.Classes)
            .GroupBy(entry => entry.Key, (name, entries) => KeyValuePair.Create(name, Scores.Combine(entries.Select(entry => entry.Value))))
            .OrderBy(entry => int.TryParse(entry.Key, out var number) ? number : long.MaxValue)
            .ThenBy(entry => entry.Key, StringComparer.Ordinal),
    ];

    private static string FindResult(string stem) =>
        ResultEndings.Select(ending => InputFile.Find(stem + ending)).OfType<string>().FirstOrDefault(stem + ResultEndings[0]);

    private static ScoredSequence Score(
        SequencePath place, string resultPath, ScoringOptions options, bool isAlone, CancellationToken cancellation)
    {
        var truth = TruthReader.Read(place, options.Notice, cancellation);
        var (result, hasPoints) = ResultReader.Read(resultPath, truth.TimeScale, options.Notice, cancellation);
        if (truth.Boxes.Count == 0 && isAlone)
            throw new InputException($"{place.Truth}: the ground truth is empty, so there is nothing to score");
        if (options.Radius is null && (truth.HasPoints || hasPoints))
            throw new InputException($"{(hasPoints ? resultPath : place.Truth)}: it holds points; say with --radius how near is right");
        var rules = ChooseRules(place.Truth, truth, options);
        if (options.Notice is not null) ExplainLosses(place.Truth, resultPath, truth.Boxes, result, options.Notice);
        var scores = Scores.Of(new(truth.Boxes, result, rules, options.Radius));
        var classes = new Dictionary<string, Scores>();
        if (options.PerClass)
        {
            if (!truth.HasClasses && truth.Boxes.Count > 0)
                throw new InputException($"{place.Truth}: --per-class needs classes, in the eighth column or in one named class");
            foreach (var (name, comparison) in ClassComparison.Of(truth.Boxes, result, rules, options.Radius, resultPath))
                classes[name] = Scores.Of(comparison);
        }
        return new(place.Name, place.Title, scores, rules, classes);
    }

    /// <summary>Where the choice makes a difference, a notice names it.</summary>
    private static Benchmark ChooseRules(string path, GroundTruth truth, ScoringOptions options)
    {
        var rules = options.Benchmark ?? truth.Benchmark;
        var odd = $"{truth.OddClass} is none of MOTChallenge's, which are 1 to {BenchmarkRules.LastClass}";
        if (truth.OddClass is not null && options.Benchmark is Benchmark.Mot17 or Benchmark.Mot20)
            throw new InputException($"{odd}; correct it, or count every class with --benchmark MOT15");
        if (truth.OddClass is not null && rules != Benchmark.Mot15)
            options.Notice?.Invoke($"{odd}; the other rows look like {rules.Title()}, so its rules are used, which skip that box");

        var others = truth.Boxes.Count(box => box.IsCounted && box.Class != BenchmarkRules.Pedestrian);
        if (others > 0 && rules != Benchmark.Mot15)
        {
            options.Notice?.Invoke($"{path}: {rules.Title()}'s rules leave out {others} of {truth.Boxes.Count} true boxes, "
                + "whose class is not 1; --benchmark MOT15 counts every class");
        }
        else if (others > 0 && options.Benchmark is null)
        {
            options.Notice?.Invoke($"{path}: its classes are not MOTChallenge's, so all count alike, by MOT15's rules; "
                + (options.PerClass ? "" : "--per-class scores each apart, and ") + "--benchmark MOT17 counts class 1 alone");
        }
        return rules;
    }

    private static void ExplainLosses(
        string truthPath, string resultPath, IReadOnlyList<TrueBox> truth, List<TrackedBox> result, Action<string> notice)
    {
        if (truth.Count == 0)
        {
            notice($"{truthPath}: the ground truth is empty, so every box of the result counts as false");
            return;
        }
        var first = truth.Min(box => box.Frame);
        var last = truth.Max(box => box.Frame);
        if (result.Count(box => box.Frame < first || box.Frame > last) is > 0 and var outside)
            notice($"{resultPath}: {Plural.Of(outside, "box")} outside frames {first} to {last} of the ground truth will count as false");
        if (!truth.Any(box => box.IsCounted))
            notice($"{truthPath}: no true box counts, as each has a flag (the seventh column) below 1; set it to 1");
    }
}
