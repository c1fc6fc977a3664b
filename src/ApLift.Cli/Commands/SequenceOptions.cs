using System.CommandLine;
using System.Globalization;
using ApLift.Tracking;

namespace ApLift.Cli;

/// <summary>The options that say how to read a sequence, for track and train.</summary>
internal sealed class SequenceOptions
{
    private readonly Option<string> rate = RunOptions.Named(
        "--fps", "N", "Frames a second", $"frameRate in seqinfo.ini, else {Sequence.UsualFramesPerSecond}");

    private readonly Option<string> columns = RunOptions.Named("--columns", "NAMES",
        "The detections' columns, such as frame,-,x1,y1,x2,y2,score or frame,cx,cy,w,h", "by the header, else MOTChallenge's order");

    private readonly Option<string> embeddings;

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public SequenceOptions(Command command, string embeddingsMeaning, string defaultEmbeddings)
    {
        command.Add(embeddings = RunOptions.Named("--embeddings", "NPY", embeddingsMeaning, defaultEmbeddings));
        command.Add(rate);
        command.Add(columns);
    }

    public ReadingOptions Read(ParseResult parsed) => new()
    {
        Embeddings = parsed.GetValue(embeddings),
        Columns = parsed.GetValue(columns),
        FramesPerSecond = parsed.GetValue(rate) is not { } text ? null
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
            : throw new InputException($"fps: '{text}' is not a number"),
    };
}
