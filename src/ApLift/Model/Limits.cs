namespace ApLift.Model;

/// <summary>The largest problem that is accepted.</summary>
internal static class Limits
{
    public const int Nodes = 50_000_000;

    /// <summary>Of each kind, in memory at once: variables are numbered with 32 bits.</summary>
    public const int Edges = 900_000_000;

    /// <summary>Of a frame number's magnitude: any difference of two fits 32 bits.</summary>
    public const int Frame = 1_000_000_000;

    /// <summary>Of a cost's magnitude: sums stay far from the end of a float's range.</summary>
    public const double Cost = 1e15;

    public static bool IsCost(double cost) => Math.Abs(cost) <= Cost;

    /// <summary>A start or an end may also be forbidden.</summary>
    public static bool IsTerminalCost(double cost) => IsCost(cost) || double.IsPositiveInfinity(cost);
}
