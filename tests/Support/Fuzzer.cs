using System.Text;

namespace ApLift.Tests;

/// <summary>Feeds a parser seeded mutations of a valid file. APLIFT_FUZZ=N makes every run N times as long.</summary>
internal static class Fuzzer
{
    private const long MostBytesAllocated = 256 << 20;

    private static readonly string[] Tokens =
    [
        "0", "-1", "1", "2", "7", "0.5", "-0", "1e9", "1e15", "1e308", "1e999", "1e-320", "2147483647", "-2147483648", "2147483648",
        "1000000000", "99999999999999999999", "nan", "inf", "-inf", "-", "", " ", ",", ";", "\t", "\n", "\r", "\n\n",
        "#", "\"", "=", "[", "]", "\0", "\uFEFF", "é",
    ];

    /// <summary>Each mutation must give a result or an <see cref="InputException"/> of one line, without a huge allocation.</summary>
    public static void Run(byte[] valid, int count, Action<byte[]> parse)
    {
        parse(valid);
        var scale = int.TryParse(Environment.GetEnvironmentVariable("APLIFT_FUZZ"), out var given) ? given : 1;
        for (var seed = 0; seed < count * scale; seed++)
        {
            var input = Mutate(valid, new Random(seed));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var fault = FaultOf(() => parse(input));
            if (GC.GetAllocatedBytesForCurrentThread() - before > MostBytesAllocated) fault ??= "a huge allocation";
            if (fault is not null)
                Assert.Fail($"seed {seed}: {fault}\ninput:\n{Encoding.UTF8.GetString(input.AsSpan(0, Math.Min(input.Length, 2000)))}");
        }
    }

    private static string? FaultOf(Action parse)
    {
        try
        {
            parse();
            return null;
        }
        catch (InputException refusal)
        {
            return refusal.Message.Any(char.IsControl) ? $"a message with control characters: {refusal.Message}" : null;
        }
        catch (Exception crash)
        {
            return crash.ToString();
        }
    }

    private static byte[] Mutate(byte[] valid, Random random)
    {
        var bytes = valid.ToList();
        for (var edits = 1 + random.Next(3); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var (word, line) =
                (Around(bytes, at, letter => letter is not (> (byte)',' and < (byte)':')), Around(bytes, at, letter => letter == '\n'));
            var token = Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]);
            switch (random.Next(10))
            {
                case 0: bytes[at] = (byte)random.Next(256); break;
                case 1: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                case 2: bytes.RemoveRange(at, random.Next(2) == 0 ? 1 : bytes.Count - at); break;
                case 3: bytes.InsertRange(at, token); break;
                case 4: bytes.RemoveRange(line.Start, line.Length); break;
                case 5: bytes.InsertRange(line.Start, [.. bytes.GetRange(line.Start, line.Length), (byte)'\n']); break;
                default:
                    bytes.RemoveRange(word.Start, word.Length);
                    bytes.InsertRange(word.Start, token);
                    break;
            }
        }
        return [.. bytes];
    }

    private static (int Start, int Length) Around(List<byte> bytes, int at, Predicate<byte> isBorder)
    {
        var start = at == 0 ? 0 : bytes.FindLastIndex(at - 1, isBorder) + 1;
        return (start, (bytes.FindIndex(at, isBorder) is >= 0 and var end ? end : bytes.Count) - start);
    }
}
