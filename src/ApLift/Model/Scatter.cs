namespace ApLift.Model;

internal static class Scatter
{
    /// <summary>
    /// A step, modulo <paramref name="count"/>, that visits every index once and spreads any run of visits evenly: near the golden section,
    /// and without a common divisor.
    /// </summary>
    public static int Stride(int count)
    {
        for (var stride = Math.Max(1, (int)(0.618034 * count)); ; stride++)
        {
            var (a, b) = (count, stride);
            while (b != 0) (a, b) = (b, a % b);
            if (a == 1) return stride;
        }
    }
}
