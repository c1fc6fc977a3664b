namespace ApLift.Model;

/// <summary>A compensated sum for lower bounds: never above the true sum, and equal to it where nothing had to be rounded.</summary>
internal struct FlooredSum
{
    private double sum, lost;

    public readonly double Value => double.IsFinite(sum) ? RoundedDown(sum, lost) : sum;

    /// <summary>Exactly what rounding takes from a + b: Dekker's fast two-sum.</summary>
    public static double Lost(double a, double b) => Math.Abs(a) >= Math.Abs(b) ? a - (a + b) + b : b - (a + b) + a;

    public void Add(double term)
    {
        lost = RoundedDown(lost, Lost(sum, term));
        sum += term;
    }

    private static double RoundedDown(double a, double b) => Lost(a, b) < 0 ? Math.BitDecrement(a + b) : a + b;
}
