using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace ApLift.Cli;

/// <summary>
/// The report of a solve, for people: one file with its style, script and data. The data is JSON whose writer escapes all that HTML could
/// take for markup, and long arrays are base64, so that a whole crowded sequence opens quickly.
/// </summary>
internal static class HtmlReport
{
    private const int MostHistoryRows = 1000;

    public static void Write(Stream stream, IReadOnlyList<PageRun> runs)
    {
        var page = Resource("page.html").Replace("{{page.css}}", Resource("page.css"))
            .Replace("{{page.js}}", Resource("page.js")).Split("{{runs}}");
        stream.Write(Encoding.UTF8.GetBytes(page[0]));
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartArray();
            foreach (var run in runs) WriteRun(json, run);
            json.WriteEndArray();
        }
        stream.Write(Encoding.UTF8.GetBytes(page[1]));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static void WriteRun(Utf8JsonWriter json, PageRun run)
    {
        var solution = run.Solution;
        json.WriteStartObject();
        json.WriteString("name", run.Name);
        json.WriteString("status", Wording.Status(solution.Status));
        json.WriteString("verdict", PageText.Verdict(solution));
        json.WriteString("doubt", PageText.Doubt(solution, run.HasFrames));
        WriteFigures(json, run);
        var frames = run.Frames.Concat(solution.GapByFrame.Select(share => share.Frame)).DefaultIfEmpty(1);
        json.WriteNumber("firstFrame", frames.Min());
        json.WriteNumber("lastFrame", frames.Max());
        WriteRows(json, "history", Thinned(run), row => [row.Seconds, row.Objective, row.LowerBound, row.RelativeGap]);
        WriteRows(json, "gapByFrame", solution.GapByFrame, share => [share.Frame, share.Gap]);
        WriteRows(json, "tracks", run.Tracks, track => [track.Id, track.Count]);
        WriteBytes(json, "frames", MemoryMarshal.AsBytes(run.Frames.AsSpan()));
        WriteBytes(json, "boxes", MemoryMarshal.AsBytes((run.Scene?.Boxes).AsSpan()));
        if (run.Scene is { } scene)
        {
            json.WriteStartObject("scene");
            json.WriteNumber("width", scene.Width);
            json.WriteNumber("height", scene.Height);
            json.WriteNumber("rate", scene.FramesPerSecond);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    private static void WriteFigures(Utf8JsonWriter json, PageRun run)
    {
        json.WriteStartObject("figures");
        json.WriteString("Objective", Wording.Cost(run.Solution.Objective));
        json.WriteString("Lower bound", Wording.Cost(run.Solution.LowerBound));
        json.WriteString("Gap", Wording.Percent(run.Solution.RelativeGap));
        json.WriteString("Tracks", $"{run.Tracks.Count}");
        json.WriteString("Iterations", $"{run.Solution.Iterations}");
        json.WriteString("Time", $"{run.Solution.Seconds:F2} s");
        json.WriteEndObject();
    }

    /// <summary>No more rows than a chart can show, and then the final values.</summary>
    private static IEnumerable<IterationRecord> Thinned(PageRun run)
    {
        var (solution, rows) = (run.Solution, run.Progress.Count > 0 ? run.Progress : run.Solution.History);
        return rows.Where((_, index) => index % (1 + (rows.Count / MostHistoryRows)) == 0)
            .Append(new(solution.Iterations, solution.Seconds, solution.Objective, solution.LowerBound));
    }

    private static void WriteRows<T>(Utf8JsonWriter json, string key, IEnumerable<T> rows, Func<T, double?[]> cells)
    {
        json.WriteStartArray(key);
        foreach (var row in rows)
        {
            json.WriteStartArray();
            foreach (var cell in cells(row))
            {
                if (cell is { } number && double.IsFinite(number)) json.WriteNumberValue(number);
                else json.WriteNullValue();
            }
            json.WriteEndArray();
        }
        json.WriteEndArray();
    }

    /// <summary>In pieces, so that the text never stands in memory at once.</summary>
    private static void WriteBytes(Utf8JsonWriter json, string key, ReadOnlySpan<byte> bytes)
    {
        const int Piece = 3 << 14;
        json.WritePropertyName(key);
        for (; bytes.Length > Piece; bytes = bytes[Piece..])
        {
            json.WriteBase64StringSegment(bytes[..Piece], isFinalSegment: false);
            json.Flush();
        }
        json.WriteBase64StringSegment(bytes, isFinalSegment: true);
    }
}
