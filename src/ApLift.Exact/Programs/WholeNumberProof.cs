using Google.OrTools.Sat;

namespace ApLift.Exact.Programs;

/// <summary>
/// The last resort where doubles cannot close a gap: at an optimum of 0, which leaves no room for rounding, or with costs of very different
/// sizes. CP-SAT computes in whole numbers, so with the costs rounded down to a fine grid its bound is a proof. It takes no rows while it
/// runs, and is started again until its solution violates none.
/// </summary>
internal static class WholeNumberProof
{
    /// <summary>The costs' magnitudes add up to less than two to this power of grid steps, so that any sum is exact in a double.</summary>
    private const int Bits = 53;

    private const string Parameters = "num_workers:1 catch_sigint_signal:false linearization_level:2 absolute_gap_limit:0";

    /// <summary>The library itself, which is loaded only now.</summary>
    private const long LibraryBytes = 48 << 20;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    public static void Run(Formulation program, Part part, Guard guard)
    {
        while (guard.HasRoom(LibraryBytes + (2 * Guard.BytesFor(program.Costs.Count, program.Rows))) && !guard.MustStop)
        {
            var step = Math.ScaleB(1, Math.ILogB(program.Unit + program.Costs.Where(double.IsFinite).Sum(Math.Abs)) + 1 - Bits);
            if (Solve(Model(program, step), guard) is not { Status: CpSolverStatus.Optimal or CpSolverStatus.Feasible } response) return;
            var point = new Point(program, [.. response.Solution.Select(value => (double)value)]);
            part.Offer(point.Round());
            part.Prove(response.InnerObjectiveLowerBound * step);
            if (part.Gap == 0 || !Violations.AddWorst(program, point, () => guard.MustStop)) return;
        }
    }

    private static CpModel Model(Formulation program, double step)
    {
        var model = new CpModel();
        var columns = program.Costs.ConvertAll(cost => model.NewIntVar(0, double.IsFinite(cost) ? 1 : 0, ""));
        foreach (var row in program.Rows)
        {
            var sum = LinearExpr.WeightedSum(row.Terms.Select(term => columns[term.Column]), row.Terms.Select(term => term.Factor));
            model.Add(row.IsEquation ? sum == 0 : sum <= 0);
        }
        var costs = program.Costs.Select(cost => double.IsFinite(cost) ? (long)Math.Floor(cost / step) : 0);
        model.Minimize(LinearExpr.WeightedSum(columns, costs));
        return model;
    }

    private static CpSolverResponse? Solve(CpModel model, Guard guard)
    {
        using var solver = new CpSolver { StringParameters = Parameters };
        using var watch = new Timer(_ => StopIfDue(), null, Poll, Poll);
        solver.Solve(model);
        return solver.Response;

        void StopIfDue()
        {
            if (guard.MustStop) solver.StopSearch();
        }
    }
}
