using ApLift.Model;

namespace ApLift.Controls;

/// <summary>Runs one of the methods on a problem of plain costs. Its paths have the user's numbers.</summary>
internal delegate Solution MethodRun(ProblemSource source, SolverOptions options, StopRule stop, Action<IterationRecord>? progress);

/// <summary>
/// Stands between the caller and the methods, which know only costs of like size and no side conditions. <see cref="HardRules"/> weighs the
/// rules, <see cref="PathLimit"/> below it prices the paths, and <see cref="MarginProver"/> reads the slacks that the method leaves.
/// </summary>
internal sealed class ControlledSolver(StopRule stop, MethodRun runMethod)
{
    private long reservedBytes;

    /// <exception cref="InputException">The start is not feasible, or the memory limit is too small.</exception>
    public Solution Solve(ProblemSource source, SolverOptions options, Action<IterationRecord>? progress)
    {
        RuleTiers? rules;
        try
        {
            rules = source.TakeCensus(stop.Cancellation) is { } census ? RuleTiers.Of(census, source.Nodes) : null;
        }
        catch (OperationCanceledException) when (stop.Cancellation.IsCancellationRequested)
        {
            // Any paths might break a rule that was not seen yet.
            return new([], double.PositiveInfinity, null, SolveStatus.NoSolution) { Seconds = stop.Seconds };
        }
        if (rules is null && options is { Start: null, MaxPaths: null, Margins: false }) return runMethod(source, options, stop, progress);

        var prover = options.Margins ? new MarginProver(source, options) : null;
        var start = CheckedStart(source, options);
        options = options with { StartPaths = start?.Paths, Notice = OnceEach(options.Notice) };
        options = prover?.LeavingTime(options) ?? options;
        reservedBytes = prover?.ReservedBytes ?? 0;
        var solution = rules is null
            ? NoWorseThan(start, SolveWithinLimit(source, options, progress))
            : new HardRules(source, rules, options, StopRuleFor(options), SolveWithinLimit, progress).Solve();

        return solution with
        {
            Paths = [.. solution.Paths.Select(path => path.Select(source.Nodes.ToUser).ToArray())],
            Margins = solution.IsFeasible ? prover?.Prove(solution, stop) : null,
            Slacks = null,
            Seconds = stop.Seconds,
        };
    }

    private static (List<int[]> Paths, double Objective)? CheckedStart(ProblemSource source, SolverOptions options)
    {
        if (options.Start is null) return null;
        try
        {
            var (paths, objective) = GivenPaths.Check(source, options.Start);
            if (paths.Count > options.MaxPaths)
                throw new InputException($"start: it has {Plural.Of(paths.Count, "path")}, but max-paths is {options.MaxPaths}");
            return ([.. paths.OrderBy(path => path[0])], objective);
        }
        catch (InfeasiblePathsException fault)
        {
            throw new InputException($"start: {fault.Message}", fault);
        }
    }

    /// <summary>Each round would repeat the remarks of the one before.</summary>
    private static Action<string>? OnceEach(Action<string>? notice)
    {
        var said = new HashSet<string>();
        return notice is null ? null : Say;

        void Say(string text)
        {
            if (said.Add(text)) notice(text);
        }
    }

    private Solution SolveWithinLimit(ProblemSource source, SolverOptions options, Action<IterationRecord>? progress)
    {
        if (options.MaxPaths is not { } limit) return RunRound(source, options, progress);
        return new PathLimit(source, limit, options, StopRuleFor(options), RunRound, progress).Solve();
    }

    private Solution RunRound(ProblemSource source, SolverOptions options, Action<IterationRecord>? progress)
    {
        // Without the user's numbers, the method answers in the solver's.
        var problem = new RecostedProblem(source, source.Nodes with { UserId = null }) { ReservedBytes = reservedBytes };
        var solution = runMethod(problem, options, StopRuleFor(options), progress);
        if (!options.Margins || solution.LowerBound is not { } bound) return solution;
        var proof = solution.Slacks ?? SlackProof.OfBound(bound, solution.Objective);
        return solution with { Slacks = proof with { Problem = problem } };
    }

    /// <summary>With a round's limits, on the clock of the whole run.</summary>
    private StopRule StopRuleFor(SolverOptions options) =>
        new(options with { TimeSpent = TimeSpan.FromSeconds(stop.Seconds) }, stop.Cancellation);

    /// <summary>The flow does not begin from the start, and windows may lose what it gains across them.</summary>
    private Solution NoWorseThan((List<int[]> Paths, double Objective)? start, Solution solution)
    {
        if (start is not var (paths, objective) || objective >= solution.Objective) return solution;
        var bound = solution.LowerBound is { } least ? Math.Min(least, objective) : default(double?);
        return solution with
        {
            Paths = paths,
            Objective = objective,
            LowerBound = bound,
            Status = stop.StatusOfGap(objective, bound) ?? solution.Status,
            History = Bounds.EndingWith([.. solution.History], objective, bound),
            GapByFrame = Bounds.ScaledTo([.. solution.GapByFrame], objective - bound),
            Slacks = solution.Slacks?.WithExcessRaisedBy(objective - solution.Objective),
        };
    }
}
