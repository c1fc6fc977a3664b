using System.Globalization;
using System.Text.RegularExpressions;
using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>Reads a ground truth, and finds out whose rules it is made for.</summary>
internal static partial class TruthReader
{
    /// <summary>The class of a box without one, among boxes with classes.</summary>
    private const int NoClass = -1;

    /// <summary>In MOTChallenge's files only pedestrians are flagged to count. Up to this share of others is taken for slips.</summary>
    private const double ShareOfSlips = 0.01;

    public static GroundTruth Read(SequencePath place, Action<string>? notice, CancellationToken cancellation)
    {
        using var rows = DetectionsReader.Open(InputFile.Open(place.Truth), notice, cancellation);
        var table = new TrackRows(rows, null, notice);
        // MOT15 has places in the world in that column, of which a few are whole by chance.
        var hasClasses = 2 * table.All.Count(row => row.Class is not null) > table.All.Count;
        var boxes = new List<TrueBox>(table.All.Count);
        string? oddClass = null;
        foreach (var row in table.All)
        {
            var box = ToBox(row, hasClasses, table.ClassNumbers);
            if (box.IsCounted) table.RefuseRepeat(row);
            if (box.Class is < 1 or > BenchmarkRules.LastClass)
                oddClass ??= $"{table.PlaceOf(row)}: the class {Rows.Quote(row.Class ?? "")}";
            boxes.Add(box);
        }
        if (table.All.Count(row => Math.Abs(row.Score) is > 0 and < 1) is > 0 and var scored)
        {
            notice?.Invoke($"{rows.Name}: a true box counts only if its score or flag is at least 1, which leaves out {scored} of "
                + $"{boxes.Count}; set it to 1 where they should count. If this is the tracker's result, give the ground truth first");
        }
        return new(boxes, RulesOf(boxes, hasClasses, place))
        {
            HasPoints = table.HasPoints,
            HasClasses = hasClasses,
            OddClass = oddClass,
            TimeScale = table.TimeScale,
        };
    }

    private static TrueBox ToBox(TrackRow row, bool hasClasses, IReadOnlyDictionary<string, int> numbers)
    {
        // TrackEval cuts the flag to a whole number, so that 0.5 does not count.
        var box = new TrueBox(row.Frame, row.Id, row.Box, IsCounted: Math.Abs(row.Score) >= 1);
        if (!hasClasses) return box;
        if (row.Class is not { } name) return box with { Class = NoClass };
        return int.TryParse(name, CultureInfo.InvariantCulture, out var number)
            ? box with { Class = number }
            : box with { Class = numbers.GetValueOrDefault(name, NoClass), ClassName = name };
    }

    /// <summary>MOTChallenge's data is known by its use of classes. A few slips pass if its name or its distractors show it.</summary>
    private static Benchmark RulesOf(List<TrueBox> boxes, bool hasClasses, SequencePath place)
    {
        var own = NameOfBenchmark().Match(place.Name);
        var named = own.Success ? own : NameOfBenchmark().Match(place.SetName);
        var hasTheirClasses = hasClasses && boxes.Exists(box => box.Class is >= 1 and <= BenchmarkRules.LastClass);
        if (boxes.Count == 0 ? !named.Success : !hasTheirClasses) return Benchmark.Mot15;
        var slips = boxes.Count(box => box.IsCounted && box.Class != BenchmarkRules.Pedestrian);
        var hasDistractors = boxes.Exists(box => !box.IsCounted && Benchmark.Mot20.IsDistractor(box));
        var isForgiven = slips <= ShareOfSlips * boxes.Count && (named.Success || hasDistractors);
        if (slips > 0 && !isForgiven) return Benchmark.Mot15;
        return named.Groups[1].Value == "20" ? Benchmark.Mot20 : Benchmark.Mot17;
    }

    [GeneratedRegex("MOT(16|17|20)", RegexOptions.IgnoreCase)]
    private static partial Regex NameOfBenchmark();
}
