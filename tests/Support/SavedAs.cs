using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace ApLift.Tests;

/// <summary>A clean comma-separated table, as other programs save it. Every reader must give the same result for each.</summary>
internal static class SavedAs
{
    private static readonly Dictionary<string, Func<string, byte[]>> Writers = new()
    {
        ["gzip"] = text => Gzip(Utf8(text)),
        ["BOM"] = text => Utf8('\uFEFF' + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes('\uFEFF' + text),
        ["UTF-16 without BOM"] = Encoding.Unicode.GetBytes,
        ["big-endian UTF-16, gzipped"] = text => Gzip(Encoding.BigEndianUnicode.GetBytes('\uFEFF' + text)),
        ["UTF-32"] = text => Encoding.UTF32.GetBytes('\uFEFF' + text),
        ["CRLF"] = text => Utf8(text.Replace("\n", "\r\n")),
        ["CR"] = text => Utf8(text.Replace('\n', '\r')),
        ["no last line end"] = text => Utf8(text.TrimEnd()),
        ["empty rows"] = text => Utf8("\n" + text.Replace("\n", "\n\n,,\n \n")),
        ["spaces"] = text => Utf8(text.Replace(",", "  ")),
        ["tabs"] = text => Utf8(text.Replace(',', '\t')),
        ["semicolons"] = text => Utf8(text.Replace(',', ';')),
        ["padding"] = text => Utf8(text.Replace(",", " , ").Replace("\n", " \n")),
        ["trailing separators"] = text => Utf8(text.Replace("\n", ",,\n")),
        ["decimal commas"] = text => Utf8(text.Replace(',', ';').Replace('.', ',')),
        ["decimal commas and spaces"] = text => Utf8(text.Replace(',', ' ').Replace('.', ',')),
        ["quoted decimal commas"] = text => Utf8(EachNumber(text, number => $"\"{number.Replace('.', ',')}\"")),
        ["exponents"] =
            text => Utf8(EachNumber(text, number => FormattableString.Invariant($"{double.Parse(number, provider: null):e17}"))),
        ["whole numbers with a point"] = text => Utf8(EachNumber(text, number => number.Contains('.') ? number : number + ".0")),
        ["signs"] = text => Utf8(EachNumber(text, number => number[0] == '-' ? '\u2212' + number[1..] : '+' + number)),
        ["title"] = text => Encoding.Latin1.GetBytes("Export, café 3\n\n" + text),
        ["comments"] = text => Utf8("# made by a script\n" + text.Replace("\n", " # a remark; with 1,2\n")),
    };

    public static IEnumerable<string> Kinds => Writers.Keys;

    public static byte[] Bytes(string kind, string text) => Writers[kind](text);

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal)) packer.Write(bytes);
        return packed.ToArray();
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string EachNumber(string text, Func<string, string> spell) =>
        Regex.Replace(text, @"-?\d+(\.\d+)?", match => spell(match.Value));
}
