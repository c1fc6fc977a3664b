namespace ApLift.Tracking.Files;

internal enum Column { Frame, Id, Left, Top, Width, Height, Right, Bottom, CentreX, CentreY, Score, Class }

/// <summary>Which column of a table of boxes holds what.</summary>
internal sealed class Columns
{
    /// <summary>By <see cref="Column"/>: its own name, then those that headers give it, without case and punctuation.</summary>
    private static readonly string[][] Names = Array.ConvertAll<string, string[]>(
    [
        "frame frameid frameno framenumber frameindex frameidx image img imageid", "id trackid objectid identity track",
        "left x x1 xmin xul xtl bbleft bboxleft bboxx", "top y y1 ymin yul ytl bbtop bboxtop bboxy",
        "width w bbwidth bboxwidth bboxw", "height h bbheight bboxheight bboxh", "right x2 xmax xlr xbr", "bottom y2 ymax ylr ybr",
        "cx xc xcenter xcentre centerx centrex", "cy yc ycenter ycentre centery centrey",
        "score conf confidence pdet prob probability flag detscore", "class classid category",
    ], names => names.Split(' '));

    private readonly int[] position;

    private Columns(IEnumerable<string> names)
    {
        // Where two names mean the same, the more telling one wins: beside bb_left, x is a place in the world.
        var named = names.Index().OrderBy(entry => IsVague(entry.Item)).ToLookup(entry => MeaningOf(entry.Item));
        position = [.. Enum.GetValues<Column>().Select(column => named[column].Select(entry => entry.Index).FirstOrDefault(-1))];
    }

    /// <summary>The number of values that a row needs.</summary>
    public int Count => position.Max() + 1;

    private bool IsComplete => Has(Column.Frame)
        && (Has(Column.Width) ? Has(Column.Left) || Has(Column.CentreX) : Has(Column.Left) && Has(Column.Right))
        && (Has(Column.Height) ? Has(Column.Top) || Has(Column.CentreY) : Has(Column.Top) && Has(Column.Bottom));

    public int this[Column column] => position[(int)column];

    public static string NameOf(Column column) => Names[(int)column][0];

    /// <summary>The first columns of MOTChallenge's layout.</summary>
    public static Columns Standard(int count) => new("frame id left top width height score class".Split(' ').Take(count));

    public static Columns WithoutId(int count) => new("frame left top width height score".Split(' ').Take(count));

    /// <summary>Null unless the header names a frame and a whole box.</summary>
    public static Columns? FromHeader(IEnumerable<string> header) => new Columns(header) is { IsComplete: true } columns ? columns : null;

    /// <summary>Reads a user's list, in which a hyphen stands for a column to pass over.</summary>
    public static Columns Parse(string list)
    {
        var names = list.Split(',', StringSplitOptions.TrimEntries);
        if (names.FirstOrDefault(name => name != "-" && MeaningOf(name) is null) is { } unknown)
            throw new InputException($"columns: '{unknown}' is none of {string.Join(", ", Enum.GetValues<Column>().Select(NameOf))} and -");
        return FromHeader(names) ?? throw new InputException($"columns: '{list}' lacks the frame or a part of the box");
    }

    public static bool IsKnown(string name) => MeaningOf(name) is not null;

    public bool Has(Column column) => this[column] >= 0;

    /// <summary>Whether a header, however incomplete, has a name that does not fit these columns.</summary>
    public bool IsContradictedBy(IEnumerable<string> header)
    {
        var named = new Columns(header);
        return Enum.GetValues<Column>().Where(named.Has).Any(column => Has(column) ? named[column] != this[column] : named[column] < Count);
    }

    public Box BoxOf(ReadOnlySpan<double> row)
    {
        var width = Has(Column.Width) ? row[this[Column.Width]] : row[this[Column.Right]] - row[this[Column.Left]];
        var height = Has(Column.Height) ? row[this[Column.Height]] : row[this[Column.Bottom]] - row[this[Column.Top]];
        var left = Has(Column.Left) ? row[this[Column.Left]] : row[this[Column.CentreX]] - (width / 2);
        var top = Has(Column.Top) ? row[this[Column.Top]] : row[this[Column.CentreY]] - (height / 2);
        return new(left, top, width, height);
    }

    public override string ToString() =>
        string.Join(',',
            Enumerable.Range(0, Count).Select(i => Array.IndexOf(position, i) is >= 0 and var column ? NameOf((Column)column) : "-"));

    private static Column? MeaningOf(string name) =>
        Array.FindIndex(Names, names => names.Contains(Plain(name))) is >= 0 and var column ? (Column)column : null;

    private static bool IsVague(string name) => Plain(name) is "x" or "y" or "id" or "image" or "img" or "imageid" or "detscore";

    private static string Plain(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
}
