using System.Runtime.CompilerServices;
using System.Text;

namespace ApLift.Formats;

/// <summary>The fields of one line, without quotes, padding, a comment, or empty fields at the end.</summary>
internal sealed class Fields
{
    /// <summary>As a separator, it stands for any run of spaces and tabs.</summary>
    public const byte Space = (byte)' ';

    private (int Start, int Length)[] ranges = new (int, int)[16];
    private ArraySegment<byte> line;

    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int column] => line.AsSpan(ranges[column].Start, ranges[column].Length);

    /// <summary>A comma separates only where nothing else does: else it is a decimal comma.</summary>
    public static byte SeparatorOf(ReadOnlySpan<byte> line)
    {
        var (isQuoted, hasComma, hasTab, hasSpace, previous, gap) = (false, false, false, false, (byte)',', (byte)0);
        foreach (var letter in line)
        {
            if (!isQuoted && letter == '#') break;
            if (!isQuoted && letter is (byte)';' or (byte)'|') return letter;
            if (!isQuoted && letter is Space or (byte)'\t')
            {
                gap = gap == '\t' ? gap : letter;
                continue;
            }
            if (gap != 0 && previous != ',' && letter != ',') (hasTab, hasSpace) = (hasTab || gap == '\t', hasSpace || gap == Space);
            hasComma |= !isQuoted && letter == ',';
            isQuoted ^= letter == '"';
            (previous, gap) = (letter, 0);
        }
        return hasSpace ? Space : hasTab ? (byte)'\t' : hasComma ? (byte)',' : Space;
    }

    public string Text(int column) => Encoding.UTF8.GetString(this[column]).Trim();

    [MethodImpl(Hot.Loop)]
    public void Split(ArraySegment<byte> line, byte separator)
    {
        (this.line, Count) = (line, 0);
        var text = line.AsSpan();
        var (start, count, isQuoted) = (0, 0, false);
        for (var at = 0; at <= text.Length; at++)
        {
            var letter = at < text.Length ? text[at] : separator;
            isQuoted = at < text.Length && isQuoted ^ (letter == '"');
            if (isQuoted || !(letter == separator || letter == '#' || (separator == Space && letter == '\t'))) continue;
            var end = at;
            while (start < end && IsPadding(text[start])) start++;
            while (start < end && IsPadding(text[end - 1])) end--;
            if (count == ranges.Length) Array.Resize(ref ranges, 2 * count);
            if (end > start || separator != Space) ranges[count++] = (start, end - start);
            if (end > start) Count = count;
            if (letter == '#') break;
            start = at + 1;
        }
    }

    /// <summary>Old editors end a file with Ctrl-Z.</summary>
    [MethodImpl(Hot.Inline)]
    private static bool IsPadding(byte letter) => letter is Space or (byte)'\t' or (byte)'"' or 0x1a;
}
