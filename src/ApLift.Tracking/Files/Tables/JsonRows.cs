using System.Text;
using System.Text.Json;
using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>
/// A JSON list of records as a table: COCO's results, the annotations of a whole COCO file, or what supervision and pandas write.
/// The first record's keys are the header. "bbox" stands for left, top, width and height, and an object for its own keys.
/// </summary>
internal sealed class JsonRows : Rows
{
    public const int LargestFile = 1 << 30;
    private static readonly string[] BoxParts = ["left", "top", "width", "height"];

    /// <summary>The id of a COCO annotation is its own, not a track's.</summary>
    private static readonly string[] UnusedCocoKeys = ["id", "area", "iscrowd", "segmentation"];

    private readonly JsonDocument document;
    private readonly CocoIndex? coco;
    private readonly List<Key> keys = [];
    private readonly List<string> header = [];
    private readonly CancellationToken cancellation;
    private JsonElement.ArrayEnumerator records;
    private CocoIndex.Entry joined;
    private int record = -1;

    public JsonRows(InputFile file, Action<string>? notice, CancellationToken cancellation)
    {
        Name = file.Name;
        this.cancellation = cancellation;
        document = Parse(file);
        var list = document.RootElement;
        if (list.Member("annotations") is { ValueKind: JsonValueKind.Array } annotations)
        {
            coco = CocoIndex.Of(list, Name, notice);
            list = annotations;
        }
        if (list.ValueKind != JsonValueKind.Array)
            throw new InputException($"{Name}: it is neither a list of detections nor a COCO file with a list of 'annotations'");
        records = list.EnumerateArray();
    }

    public override string Name { get; }

    public override IReadOnlyList<string> Header => header;

    public override int Count => header.Count;

    public override long Position => record;

    public override Origin Origin => coco?.Origin ?? Origin.None;

    /// <summary>Whether a file starts as JSON does, rather than with a title such as [Results].</summary>
    public static bool Fits(InputFile file)
    {
        var start = (LineReader.WideEncoding(file.Opening) ?? Encoding.UTF8).GetString(file.Opening).TrimStart('\uFEFF').Trim();
        return start switch
        {
            [] => file.Opening.Length > 0 && file.Name.Contains(".json", StringComparison.OrdinalIgnoreCase),
            ['[' or '{', .. var rest] => rest.TrimStart() is [] or ['{' or '"' or ']' or '}' or '[', ..],
            _ => false,
        };
    }

    public override string PlaceOf(long position) => $"{Name}, record {position}";

    public override bool Read()
    {
        cancellation.ThrowIfCancellationRequested();
        if (!records.MoveNext()) return false;
        record++;
        if (records.Current.ValueKind != JsonValueKind.Object) throw Error("it is no object with keys such as image_id and bbox");
        if (record == 0) ReadHeader();
        if (records.Current.Member("bbox") is { ValueKind: JsonValueKind.Array } box && box.GetArrayLength() is not (0 or 4))
            throw Error($"its bbox has {Plural.Of(box.GetArrayLength(), "value")}, not left, top, width and height");
        if (coco is not null) joined = coco.Join(records.Current) ?? throw Error("its image_id is not among the images");
        return true;
    }

    public override bool IsEmpty(int column) => column < keys.Count
        ? Cell(column).ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
        : Text(column).Length == 0;

    public override bool TryNumber(int column, out double value)
    {
        if (column < keys.Count && Cell(column) is { ValueKind: JsonValueKind.Number } number) return number.TryGetDouble(out value);
        return Numbers.TryParse(Encoding.UTF8.GetBytes(Text(column)), out value);
    }

    public override string Text(int column) => (column - keys.Count) switch
    {
        < 0 => Cell(column).Text,
        0 when coco is not null => Spell(joined.Frame),
        1 when coco is not null => joined.Class,
        _ => "",
    };

    protected override void Close() => document.Dispose();

    private static JsonDocument Parse(InputFile file)
    {
        var wide = LineReader.WideEncoding(file.Opening);
        using var text = wide is null ? file : Encoding.CreateTranscodingStream(file, wide, Encoding.UTF8);
        var bytes = new MemoryStream();
        var chunk = new byte[1 << 16];
        while (text.Read(chunk) is > 0 and var count)
        {
            if (bytes.Length + count > LargestFile) throw new InputException($"{file.Name}: a JSON file holds at most 1 GB; use a table");
            bytes.Write(chunk, 0, count);
        }
        var json = bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
        if (json.Span.StartsWith(Encoding.UTF8.Preamble)) json = json[Encoding.UTF8.Preamble.Length..];
        if (!System.Text.Unicode.Utf8.IsValid(json.Span)) json = Encoding.UTF8.GetBytes(Encoding.Latin1.GetString(json.Span));
        try
        {
            return JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException fault)
        {
            var place = $"{file.Name}:{fault.LineNumber + 1}";
            throw new InputException($"{place}: the JSON is damaged or cut off at byte {fault.BytePositionInLine + 1} of this line", fault);
        }
    }

    private void ReadHeader()
    {
        var hasCocoBox = records.Current.Member("bbox").ValueKind == JsonValueKind.Array;
        foreach (var name in records.Current.Keys.Except(hasCocoBox ? UnusedCocoKeys : []))
        {
            var value = records.Current.Member(name);
            if (value.ValueKind == JsonValueKind.Object) keys.AddRange(value.Keys.Select(inner => new Key(name, inner)));
            else if (name == "bbox") keys.AddRange(BoxParts.Select((_, part) => new Key(name, Part: part)));
            else keys.Add(new(name));
        }
        header.AddRange(keys.Select(key => key.Part is { } part ? BoxParts[part] : key.Inner ?? key.Name));
        if (coco is not null) header.AddRange(["frame", "class_name"]);
        if (Columns.FromHeader(header) is null)
            throw Error($"its keys do not name a frame and a whole box, as image_id and bbox do{ColumnNames.Unknown(header)}");
    }

    private JsonElement Cell(int column)
    {
        var key = keys[column];
        var value = records.Current.Member(key.Name);
        if (key.Inner is not null) return value.Member(key.Inner);
        if (key.Part is not { } part) return value;
        return value.ValueKind == JsonValueKind.Array && part < value.GetArrayLength() ? value[part] : default;
    }

    /// <summary>Where a record holds a column: under a name, in an object under it, or in a list under it.</summary>
    private sealed record Key(string Name, string? Inner = null, int? Part = null);
}
