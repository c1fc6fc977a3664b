using ApLift.Model;

namespace ApLift.Exact.Programs;

/// <summary>
/// Solves a part's program: rows are added as the relaxation violates them, and a fractional column is branched on once they gain little.
/// The branch with the least bound goes first. A branch is closed only by a <see cref="DualBound"/>, so no tolerance enters the proof.
/// </summary>
/// <param name="part">Receives paths and bounds.</param>
/// <param name="ledger">Hears of them.</param>
/// <param name="guard">Ends the work early.</param>
/// <param name="mostRounds">How often the relaxation may be solved.</param>
internal sealed class BranchAndCut(Part part, Ledger ledger, Guard guard, long mostRounds)
{
    /// <summary>At the root, rows gain little if so many rounds leave this share of the gap.</summary>
    private const int StalledRounds = 8;

    private const double StalledShare = 0.9, Integral = 1e-5;
    private const int RoundsInBranch = 2, BranchesPerPurge = 16;

    private readonly Formulation program = new(new Graph(part.Problem), () => guard.MustStop);
    private readonly PriorityQueue<Decision[], double> open = new();
    private double leastOfClosed = double.PositiveInfinity;
    private long rounds;

    private bool MayGoOn => rounds < mostRounds && !guard.MustStop && !ledger.IsDone(part);

    public void Run()
    {
        using (var relaxation = new Relaxation(program, guard))
        {
            open.Enqueue([], part.Bound);
            for (var branches = 1; MayGoOn && open.TryDequeue(out var decisions, out var bound); branches++)
            {
                Explore(relaxation, decisions, bound, purges: branches % BranchesPerPurge == 0);
                Prove(double.PositiveInfinity);
                if (branches % BranchesPerPurge == 0) ledger.Report(part);
            }
        }
        if (MayGoOn) WholeNumberProof.Run(program, part, guard);
        ledger.Report(part);
    }

    private void Explore(Relaxation relaxation, Decision[] decisions, double bound, bool purges)
    {
        for (var gaps = new List<double>(); ; rounds++)
        {
            var (point, proved) = relaxation.Solve(decisions);
            bound = Math.Max(bound, proved);
            gaps.Add(part.Objective - proved);
            if (point is not null) part.Offer(point.Round());
            Prove(bound);
            if (decisions is []) ledger.Report(part);
            if (point is null || part.Objective - bound <= ledger.Tolerance(part) || !MayGoOn) break;
            if (purges && gaps.Count == 1) relaxation.DropSlackRows(point);

            var column = MostFractional(point);
            var isStalled = decisions is []
                ? gaps.Count > StalledRounds && gaps[^1] > StalledShare * gaps[^(StalledRounds + 1)]
                : gaps.Count > RoundsInBranch;
            if ((column < 0 || !isStalled) && Violations.AddWorst(program, point, () => guard.MustStop)) continue;
            if (column < 0) break;
            foreach (var value in (int[])[0, 1]) open.Enqueue([.. decisions, new(column, value)], bound);
            return;
        }
        leastOfClosed = Math.Min(leastOfClosed, bound);
    }

    /// <summary>Every solution is in a closed branch, an open one, or the one at hand.</summary>
    private void Prove(double atHand) =>
        part.Prove(Math.Min(Math.Min(atHand, leastOfClosed), open.TryPeek(out _, out var least) ? least : atHand));

    /// <summary>With more weight on dear columns; -1 if the point is integral.</summary>
    private int MostFractional(Point point)
    {
        var best = (Column: -1, Score: 0.0);
        for (var column = 0; column < program.Costs.Count; column++)
        {
            var fraction = Math.Min(point[column], 1 - point[column]);
            var score = fraction * (program.Unit + Math.Abs(program.Costs[column]));
            if (fraction > Integral && score > best.Score) best = (column, score);
        }
        return best.Column;
    }
}
