namespace ApLift.Cli;

/// <summary>How figures are put to people.</summary>
internal static class Wording
{
    /// <summary>Three decimals, unless the magnitude would leave too few or too many digits.</summary>
    public static string Cost(double? value) => value switch
    {
        null or double.PositiveInfinity => "-",
        0 => "0.000",
        { } cost when Math.Abs(cost) is >= 1 and < 1e11 => $"{cost:F3}",
        { } cost => $"{cost:G6}",
    };

    public static string Percent(double? share) => share is { } known ? $"{100 * known:F3}%" : "-";

    public static string Duration(double? seconds) => seconds switch
    {
        null => "-",
        < 90 => $"{seconds:F0} s",
        < 90 * 60 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:F1} h",
    };

    public static string Status(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "optimal",
        SolveStatus.GapReached => "gap reached",
        SolveStatus.IterationLimit => "iteration limit",
        SolveStatus.TimeLimit => "time limit",
        SolveStatus.Infeasible => "infeasible",
        SolveStatus.NoSolution => "no solution found",
        _ => "cancelled",
    };

    public static string Summary(Solution solution)
    {
        if (!solution.IsFeasible) return $"{Status(solution.Status)}: no paths, {solution.Seconds:F2} s";
        var proof = solution.LowerBound is null ? "no bound" : $"bound {Cost(solution.LowerBound)}, gap {Percent(solution.RelativeGap)}";
        if (solution.SplitOff != 0) proof += $" (without {Cost(solution.SplitOff)} from costs that dwarf the others)";
        var paths = Plural.Of(solution.Paths.Count, "path");
        // The online method has no iterations: it ends with its input.
        var status = solution is { Method.Name: "online", Status: SolveStatus.IterationLimit } ? "finished" : Status(solution.Status);
        return $"{status}: {paths}, objective {Cost(solution.Objective)}, {proof}, {solution.Seconds:F2} s";
    }
}
