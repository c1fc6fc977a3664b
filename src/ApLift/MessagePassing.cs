using ApLift.Dual;
using ApLift.Model;
using ApLift.Primal;
using ApLift.Separation;

namespace ApLift;

/// <summary>The main loop, on one problem in memory.</summary>
internal sealed class MessagePassing
{
    /// <summary>By then the reservoir shows where the relaxation is wrong, and the first round of subproblems gains the most.</summary>
    private const int EarlySeparation = 2;

    private readonly SolverOptions options;
    private readonly Clock clock;
    private readonly Func<bool> mustWrapUp, mustStop;
    private readonly Separator separator;
    private readonly PrimalSearch primal;
    private readonly Disagreement disagreement;
    private double secondsToWrapUp;

    /// <param name="graph">The problem.</param>
    /// <param name="scope">What the dual answers for.</param>
    /// <param name="frozen">What the primal may not change.</param>
    /// <param name="options">The schedule, and the limits on iterations and gap.</param>
    /// <param name="clock">Stops the run at once.</param>
    /// <param name="deadline">The time by which to be done, though not before there is a first solution.</param>
    /// <param name="cancellation">Ends the set-up, with an exception.</param>
    public MessagePassing(
        Graph graph, Scope scope, Frozen frozen, SolverOptions options, Clock clock, double deadline,
        CancellationToken cancellation = default)
    {
        var start = clock.Seconds;
        (this.options, this.clock) = (options, clock);
        mustWrapUp = () => clock.IsPast((Objective is null ? clock.Limit : deadline) - secondsToWrapUp);
        mustStop = () => clock.IsPast(clock.HardLimit);
        Dual = new Decomposition(graph, scope, cancellation: cancellation);
        Certificate = new Certificate(Dual);
        disagreement = new Disagreement(Dual);
        separator = new Separator(Dual, options.Families);
        cancellation.ThrowIfCancellationRequested();
        primal = new PrimalSearch(graph, Dual.Reservoir, frozen, mustStop);
        // Until one has been timed, a proof and a rounding are taken to last as long as the set-up.
        secondsToWrapUp = clock.Seconds - start;
    }

    public Decomposition Dual { get; }

    public Certificate Certificate { get; }

    public Tracks Best => primal.Best;

    /// <summary>Roughly each node's part of the gap.</summary>
    public double[] GapByNode => disagreement.GapByNode;

    /// <summary>The best solution's objective under the costs that the dual answers for.</summary>
    public double? Objective { get; private set; }

    /// <summary>May be set beforehand to a bound that is already known.</summary>
    public double? LowerBound { get; set; }

    /// <param name="report">Called after each iteration.</param>
    public SolveStatus Run(Action report)
    {
        for (var iteration = 1; iteration <= options.IterationLimit; iteration++)
        {
            Dual.PassMessages(mustWrapUp);
            var isLate = mustWrapUp();
            var isLast = isLate || iteration == options.IterationLimit;
            if (isLast || IsPrimalDue(iteration)) CertifyAndRound();
            report();
            if (StatusOfGap(Objective, LowerBound, options) is { } closed) return closed;
            if (isLate || clock.IsOver) return clock.Cause;
            if (!isLast && IsSeparationDue(iteration)) separator.Tighten(mustWrapUp);
        }
        if (Objective is null) CertifyAndRound();
        return StatusOfGap(Objective, LowerBound, options) ?? SolveStatus.IterationLimit;
    }

    /// <summary>Null while the gap is wider than the options ask.</summary>
    public static SolveStatus? StatusOfGap(double? objective, double? bound, SolverOptions options)
    {
        var gap = Solution.RelativeGapOf(objective, bound);
        return gap <= Solution.OptimalGap ? SolveStatus.Optimal : gap <= options.Gap ? SolveStatus.GapReached : null;
    }

    private bool IsPrimalDue(int iteration) => iteration == 1 || (options.PrimalEvery > 0 && iteration % options.PrimalEvery == 0);

    private bool IsSeparationDue(int iteration) =>
        options.SeparateEvery > 0 && (iteration == EarlySeparation || iteration % options.SeparateEvery == 0);

    private void CertifyAndRound()
    {
        var start = clock.Seconds;
        var bound = mustStop() ? null : Certificate.LowerBound(mustStop);
        // The first paths are worth a moment past the limit.
        if (bound is not null || Objective is null) primal.Improve(Certificate.FlowCosts);
        var hasContext = Dual.Reservoir.Active.Count < Dual.Graph.NodeCount;
        if (bound is not null && (hasContext || !mustStop())) disagreement.Measure(Best.Next, Certificate);
        Dual.Focus.Aim(GapByNode);
        Objective = !hasContext ? Best.Objective : bound is null ? Objective : disagreement.Objective();
        if (bound > LowerBound || LowerBound is null) LowerBound = bound;
        secondsToWrapUp = clock.Seconds - start;
    }
}
