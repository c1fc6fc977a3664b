using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>Writes a sequence's tracks in any format.</summary>
internal static class TrackWriter
{
    /// <summary>The class of a track without one, in formats that demand it.</summary>
    public const string Unclassified = "object";

    public static void Write(
        OutputFile file, TrackFormat format, Sequence sequence, IReadOnlyList<TrackedBox> boxes, Action<string>? notice)
    {
        if (format is TrackFormat.Coco or TrackFormat.Cvat && sequence.Origin.ImageSize is null)
        {
            if (boxes.Count > 0 && boxes.All(box => Shares.Fit(box.Box)))
                notice?.Invoke($"{file.Name}: this format expects pixels, but the boxes are shares of the image; give --image-size");
            else if (format == TrackFormat.Coco)
                notice?.Invoke($"{file.Name}: the image size is unknown, so the extent of the boxes is written; give --image-size");
        }
        if (format == TrackFormat.Mot && FormatToSuggest(file.Name, boxes) is { } other)
            notice?.Invoke($"{file.Name}: it is written as MOTChallenge's rows, whatever its name; you may want --format {other}");
        if (format == TrackFormat.Coco) file.Write(stream => CocoWriter.Write(stream, sequence, boxes));
        else if (format == TrackFormat.Cvat) file.WriteText(writer => new CvatWriter(writer, sequence, boxes).Write());
        else file.WriteText(writer => WriteRows(new(writer, format, sequence.HasPoints), sequence, boxes));
    }

    public static List<string> ClassesOf(IEnumerable<TrackedBox> boxes) =>
        [.. boxes.Select(box => box.Class ?? Unclassified).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>MOTChallenge's rows are a CSV file too, so that name misleads only if classes are lost.</summary>
    private static string? FormatToSuggest(string name, IEnumerable<TrackedBox> boxes) => Path.GetExtension(name).ToUpperInvariant() switch
    {
        ".JSON" => "coco",
        ".XML" => "cvat",
        ".CSV" when boxes.Any(box => box.Class is not null) => "csv",
        _ => null,
    };

    private static void WriteRows(RowWriter writer, Sequence sequence, IEnumerable<TrackedBox> boxes)
    {
        foreach (var box in boxes)
            writer.Write(sequence.Origin.StampOf(box.Frame), box, box.Detection < 0 ? null : sequence.RowOf(box.Detection));
    }
}
