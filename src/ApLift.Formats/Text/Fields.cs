using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace ApLift.Formats;

/// <summary>The fields of one row, without quotes, padding, a comment, or empty fields at the end.</summary>
/// <param name="holdsText">Whether cells may be users' text, in which a # is mostly a letter like any other.</param>
internal sealed class Fields(bool holdsText = false)
{
    /// <summary>As a separator, it stands for any run of spaces and tabs.</summary>
    public const byte Space = (byte)' ';

    private const byte Quote = (byte)'"';

    private Cell[] cells = new Cell[16];
    private ArraySegment<byte> line;

    public int Count { get; private set; }

    /// <summary>Whether the line ended inside quotes, so that the row goes on in the next.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>Whether any text so far was not UTF-8.</summary>
    public bool HasGuessedEncoding { get; private set; }

    public ReadOnlySpan<byte> this[int column] => line.AsSpan(cells[column].Start, cells[column].Length);

    /// <summary>What is not UTF-8 is taken for Latin-1, as older spreadsheets write it.</summary>
    public string Text(int column)
    {
        var bytes = line.AsSpan(cells[column].Whole);
        var isUtf8 = Utf8.IsValid(bytes);
        HasGuessedEncoding |= !isUtf8;
        var text = (isUtf8 ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).TrimEnd('\x1a').Trim();
        return text is ['"', .. var quoted, '"'] ? quoted.Replace("\"\"", "\"").Trim() : text;
    }

    /// <summary>Whether each cell of several lines is one pair of quotes, with any others doubled. If not, a quote has strayed.</summary>
    public bool AreLinesWellQuoted() => cells.Take(Count)
        .Select(cell => Encoding.Latin1.GetString(line.AsSpan(cell.Whole)).Trim())
        .All(text => !text.Contains('\n') || (text is ['"', .. var inner, '"'] && !inner.Replace("\"\"", "").Contains('"')));

    public int CountNumbers()
    {
        var numbers = 0;
        for (var column = 0; column < Count; column++)
        {
            if (Numbers.TryParse(this[column], out _)) numbers++;
        }
        return numbers;
    }

    [MethodImpl(Hot.Loop)]
    public void Split(ArraySegment<byte> line, byte separator)
    {
        this.line = line;
        Count = 0;
        IsOpen = false;
        var text = line.AsSpan();
        var count = 0;
        for (var first = 0; first <= text.Length;)
        {
            var stop = EndOfField(text, first, separator);
            var start = first;
            var end = stop;
            while (start < end && IsPadding(text[start])) start++;
            while (start < end && IsPadding(text[end - 1])) end--;
            if (count == cells.Length) Array.Resize(ref cells, 2 * count);
            if (end > start || separator != Space) cells[count++] = new(start, end - start, first..stop);
            if (end > start) Count = count;
            if (stop < text.Length && text[stop] == '#') break;
            first = stop + 1;
        }
    }

    /// <summary>Old editors end a file with Ctrl-Z.</summary>
    [MethodImpl(Hot.Inline)]
    private static bool IsPadding(byte letter) => letter is Space or (byte)'\t' or Quote or 0x1a;

    /// <summary>The place of the separator or comment that ends a field. Quotes count only in a field that begins with one.</summary>
    [MethodImpl(Hot.Inline)]
    private int EndOfField(ReadOnlySpan<byte> text, int start, byte separator)
    {
        var isQuoted = false;
        for (var at = start; at < text.Length; at++)
        {
            var letter = text[at];
            if (letter > '#' && letter != separator) continue;
            if (letter == Quote) isQuoted = !isQuoted && text[start..].TrimStart(" \t"u8)[0] == Quote;
            if (isQuoted) continue;
            if (letter == separator || (separator == Space && letter == '\t')) return at;
            if (letter != '#' || IsSpreadsheetError(text[at..])) continue;
            if (!holdsText || separator == Space || StartsComment(text, start, at)) return at;
        }
        IsOpen = isQuoted;
        return text.Length;
    }

    /// <summary>Among text, a comment starts a line, follows a number, or has spaces around its #.</summary>
    private static bool StartsComment(ReadOnlySpan<byte> text, int fieldStart, int at) =>
        text[..at].TrimStart(" \t"u8).IsEmpty
        || text[(at - 1)..].StartsWith(" # "u8)
        || Numbers.TryParse(text[fieldStart..at].Trim(" \t\""u8), out _);

    /// <summary>A cell that holds one is faulty data, and must not pass for a comment.</summary>
    private static bool IsSpreadsheetError(ReadOnlySpan<byte> text) =>
        text.StartsWith("#N/A"u8) || text.StartsWith("#DIV/0!"u8) || text.StartsWith("#VALUE!"u8) || text.StartsWith("#REF!"u8)
        || text.StartsWith("#NAME?"u8) || text.StartsWith("#NUM!"u8);

    /// <param name="Start">Of the value.</param>
    /// <param name="Length">Of the value.</param>
    /// <param name="Whole">The field with its quotes and padding.</param>
    private readonly record struct Cell(int Start, int Length, Range Whole);
}
