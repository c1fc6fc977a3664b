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
    private readonly double deadline;
    private readonly Func<bool> mustWrapUp, mustStop;
    private readonly Separator separator;
    private readonly PrimalSearch primal;
    private readonly Disagreement disagreement;
    private double secondsToWrapUp;
    private bool hasRounded;

    /// <param name="graph">The problem.</param>
    /// <param name="scope">What the dual answers for.</param>
    /// <param name="frozen">What the primal may not change.</param>
    /// <param name="options">The schedule, and the limits on iterations and gap.</param>
    /// <param name="clock">Stops the run at once.</param>
    /// <param name="deadline">The time by which to be done, though not before there is a first solution.</param>
    public MessagePassing(Graph graph, Scope scope, Frozen frozen, SolverOptions options, Clock clock, double deadline)
    {
        (this.options, this.clock, this.deadline) = (options, clock, deadline);
        (mustWrapUp, mustStop) = (() => clock.IsPast(hasRounded ? deadline - secondsToWrapUp : clock.Limit), () => clock.IsPast(clock.HardLimit));
        Dual = new Decomposition(graph, scope);
        Certificate = new Certificate(Dual);
        disagreement = new Disagreement(Dual);
        separator = new Separator(Dual, options.Families);
        primal = new PrimalSearch(graph, Dual.Reservoir, frozen, mustStop);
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
            if (isLast || iteration == 1 || IsDue(iteration, options.PrimalEvery)) CertifyAndRound();
            report();
            if (StatusOfGap(Objective, LowerBound, options) is { } closed) return closed;
            if (isLate) return clock.Cause;
            if (!isLast && (IsDue(iteration, options.SeparateEvery) || (iteration == EarlySeparation && options.SeparateEvery > iteration)))
                separator.Tighten(mustWrapUp);
        }
        if (!hasRounded) CertifyAndRound();
        return StatusOfGap(Objective, LowerBound, options) ?? SolveStatus.IterationLimit;
    }

    /// <summary>Null while the gap is wider than the options ask.</summary>
    public static SolveStatus? StatusOfGap(double? objective, double? bound, SolverOptions options) => Solution.RelativeGapOf(objective, bound) switch
    {
        <= Solution.OptimalGap => SolveStatus.Optimal,
        { } gap when gap <= options.Gap => SolveStatus.GapReached,
        _ => null,
    };

    private static bool IsDue(int iteration, int every) => every > 0 && iteration % every == 0;

    private void CertifyAndRound()
    {
        var start = clock.Seconds;
        if (mustStop() || Certificate.LowerBound(mustStop) is not { } bound) return;
        primal.Improve(Certificate.FlowCosts);
        disagreement.Measure(Best.Next, Certificate);
        Dual.Focus.Aim(GapByNode);
        Objective = Dual.Reservoir.Active.Count < Dual.Graph.NodeCount ? disagreement.Objective() : Best.Objective;
        LowerBound = Math.Max(bound, LowerBound ?? bound);
        (hasRounded, secondsToWrapUp) = (true, clock.Seconds - start);
    }
}
