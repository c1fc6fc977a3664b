namespace ApLift.Exact.Programs;

/// <summary>A violated inequality, which is written out only if it is chosen.</summary>
internal readonly record struct Violation(double Amount, Func<Row> Write)
{
    public const double Least = 1e-4;
}

internal static class Violations
{
    /// <summary>Of each family, at each node.</summary>
    private const int RowsPerRound = 6;

    /// <summary>Adds the rows that a point violates most. If it is integral and there are none, it costs what its paths do.</summary>
    /// <returns>Whether there were any.</returns>
    public static bool AddWorst(Formulation program, Point point, Func<bool> isInterrupted)
    {
        var (anchor, before) = (new Anchor(program, point), program.Rows.Count);
        var (paths, fans) = (new PathInequalities(program, point, anchor), new FanInequalities(program, point, anchor));
        var (forward, backward) = (program.Graph.Forward, program.Graph.Backward);
        for (var node = 0; node < program.Graph.NodeCount && !isInterrupted(); node++)
        {
            anchor.MoveTo(node);
            Add(paths.FindPaths(backward, forward));
            Add(paths.FindCuts(backward, forward));
            Add(paths.FindCuts(forward, backward));
            Add(fans.Find());
        }
        return program.Rows.Count > before;

        void Add(List<Violation> found)
        {
            var worst = found.OrderByDescending(violation => violation.Amount).Take(RowsPerRound);
            foreach (var violation in worst) program.Add(violation.Write());
        }
    }
}
