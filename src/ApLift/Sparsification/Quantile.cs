namespace ApLift.Sparsification;

internal static class Quantile
{
    private const int DigitBits = 16;

    /// <summary>
    /// The round(|share| x count)-th smallest magnitude, or 0 for the 0th. Magnitudes are ordered as their bits are, so four passes find
    /// it, 16 bits at a time, without holding the values.
    /// </summary>
    public static double Of(IEnumerable<double> values, double share)
    {
        var rank = (long)Math.Round(Math.Abs(share) * values.LongCount(), MidpointRounding.AwayFromZero);
        var prefix = 0UL;
        for (var shift = 64 - DigitBits; shift >= 0; shift -= DigitBits)
        {
            var counts = new long[1 << DigitBits];
            foreach (var value in values)
            {
                var leading = BitConverter.DoubleToUInt64Bits(Math.Abs(value)) >> shift;
                if (leading >> DigitBits == prefix) counts[(ushort)leading]++;
            }
            var digit = 0U;
            while (rank > counts[digit]) rank -= counts[digit++];
            prefix = (prefix << DigitBits) | digit;
        }
        return BitConverter.UInt64BitsToDouble(prefix);
    }
}
