using System.CommandLine;
using System.Text.Json;
using ApLift.Formats;
using ApLift.Tracking;
using ApLift.Tracking.Files;

namespace ApLift.Cli;

internal static class EvalCommand
{
    public static Command Create()
    {
        var sequence = new Argument<string>("SEQUENCE")
        {
            Description = "A MOTChallenge folder, a file of ground truth, or a folder of sequences",
        };
        var result = new Argument<string>("RESULT")
        {
            Description = "Any tracker's result; or a folder with a file for each sequence, named after it",
        };
        var benchmark = RunOptions.Named("--benchmark", "MOT15|MOT17|MOT20", "Whose rules say which boxes count",
            "MOT15 for ground truth without classes, MOT20 for a folder with that in its name, else MOT17");
        var report = RunOptions.Named("--report", "JSON", "Write the scores here", "none");
        var command = new Command("eval", "Score tracks against ground truth, as TrackEval does.") { sequence, result, benchmark, report };
        command.SetAction(parsed =>
            Evaluate(parsed.GetRequiredValue(sequence), parsed.GetRequiredValue(result), Parse(parsed.GetValue(benchmark)),
                parsed.GetValue(report)));
        return command;
    }

    private static Benchmark? Parse(string? name) => name?.ToUpperInvariant() switch
    {
        null => null,
        "MOT15" => Benchmark.Mot15,
        "MOT16" or "MOT17" => Benchmark.Mot17,
        "MOT20" => Benchmark.Mot20,
        _ => throw new InputException($"benchmark: '{name}' is none of MOT15, MOT17 and MOT20"),
    };

    private static int Evaluate(string sequencePath, string resultPath, Benchmark? benchmark, string? reportPath)
    {
        using var interruption = new Interruption(() => { });
        var places = SequencePath.ListIn(sequencePath, SequencePath.TruthFile, Messages.Notice) ?? [new(sequencePath)];
        var isFolder = Directory.Exists(resultPath);
        if (places.Count > 1 && !isFolder)
            throw new InputException($"{resultPath}: for several sequences, this must be a folder with a file for each");
        var results = places.ConvertAll(place => isFolder ? Path.Combine(resultPath, $"{place.Name}.txt") : resultPath);
        var report = reportPath is null
            ? null
            : new RunSettings(new(), null, null, IsQuiet: true)
                .ReserveResult(reportPath, [.. results, .. places.SelectMany(place => place.Files)]);
        var rows = places.Zip(results, (place, result) => Score(place, result, benchmark)).ToList();
        var combined = Scores.Combine(rows.Select(row => row.Scores));
        var total = new Row("combined", "combined", combined, string.Join('+', rows.Select(row => row.Rules).Distinct()));
        if (report?.IsStandardOutput != true)
            OutputFile.Reserve(null).WriteText(writer => WriteTable(writer, rows.Count > 1 ? [.. rows, total] : rows));
        report?.Write(stream => JsonReport.WriteObject(stream, json => WriteReport(json, combined, rows)));
        return ExitStatus.Result;
    }

    private static Row Score(SequencePath place, string resultPath, Benchmark? benchmark)
    {
        var (truth, result) = (MotFiles.ReadTruth(place.Given), MotFiles.ReadResult(resultPath));
        if (truth.Boxes.Count == 0) throw new InputException($"{place.Truth}: the ground truth is empty, so there is nothing to score");
        var (first, last) = (truth.Boxes.Min(box => box.Frame), truth.Boxes.Max(box => box.Frame));
        if (result.Count(box => box.Frame < first || box.Frame > last) is > 0 and var outside)
            Messages.Notice($"{resultPath}: {outside} boxes lie outside frames {first} to {last} of the ground truth, and count as false");
        WarnIfMisread(place.Truth, [.. truth.Boxes.Select(box => (box.Frame, box.Id, box.Box))]);
        WarnIfMisread(resultPath, [.. result.Select(box => (box.Frame, box.Id, box.Box))]);
        var rules = benchmark ?? truth.Benchmark;
        var rulesName = rules.ToString().ToUpperInvariant();
        if (truth.Boxes.Count(box => box.IsCounted && !rules.Counts(box)) is > 0 and var others)
        {
            Messages.Notice($"{place.Truth}: {rulesName}'s rules leave out {others} of {truth.Boxes.Count} true boxes, "
                + "whose class is not 1; --benchmark MOT15 counts every class");
        }
        if (!truth.Boxes.Any(box => box.IsCounted))
            Messages.Notice($"{place.Truth}: no true box counts, as the flag in the seventh column is always 0; it must be 1");
        return new(place.Name, place.Title, Scores.Evaluate(truth.Boxes, result, rules), rulesName);
    }

    private static void WarnIfMisread(string path, List<(int Frame, int Id, Box Box)> rows)
    {
        var (boxes, ids) = (rows.ConvertAll(row => new Detection(row.Frame, row.Box)), rows.ConvertAll(row => row.Id));
        if (Misreading.Suspect(boxes, ids, means: "the header") is { } suspicion) Messages.Notice($"{path}: {suspicion}");
    }

    private static void WriteTable(TextWriter writer, List<Row> rows)
    {
        List<string[]> cells = [["sequence", .. rows[0].Scores.Figures.Select(figure => figure.Name), "rules"]];
        foreach (var (_, title, scores, rules) in rows)
            cells.Add([title, .. scores.Figures.Select(figure => figure.IsCount ? $"{figure.Value}" : $"{figure.Value:F3}"), rules]);
        var widths = cells[0].Select((_, column) => cells.Max(row => row[column].Length)).ToArray();
        foreach (var row in cells)
            writer.WriteLine(
                string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))));
    }

    private static void WriteReport(Utf8JsonWriter json, Scores combined, List<Row> rows)
    {
        WriteFigures(combined);
        json.WriteStartObject("sequences");
        foreach (var (name, _, scores, _) in rows)
        {
            json.WriteStartObject(name);
            WriteFigures(scores);
            json.WriteEndObject();
        }
        json.WriteEndObject();

        void WriteFigures(Scores scores)
        {
            foreach (var (name, value, _) in scores.Figures) json.WriteFigure(name, value);
        }
    }

    private sealed record Row(string Name, string Title, Scores Scores, string Rules);
}
