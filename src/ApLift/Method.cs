using ApLift.Methods;
using ApLift.Model;
using ApLift.Windows;

namespace ApLift;

/// <summary>
/// A way to solve. The package ApLift.Tracking adds <c>Method.Multicut</c>, and the package ApLift.Exact adds <c>Method.Exact</c>.
/// </summary>
public abstract class Method
{
    /// <summary>The option's row in the help of every interface.</summary>
    internal const string Choices = "message-passing, exact, flow, or for tracking also multicut", DefaultName = "message-passing";

    private protected Method(string name) => Name = name;

    /// <summary>Lagrangean message passing: good paths and a tight bound, in bounded memory. The default.</summary>
    public static Method MessagePassing { get; } = new WindowedMessagePassing();

    /// <summary>The classical min-cost flow, which sees a lifted edge only where a path steps from its tail straight to its head.</summary>
    public static Method Flow => FlowMethod.Instance;

    /// <summary>As the command line spells it.</summary>
    public string Name { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The method of this package with a name as a user types it.</summary>
    /// <exception cref="InputException">There is none.</exception>
    internal static Method Named(string name) => name.Replace('_', '-') switch
    {
        DefaultName => MessagePassing,
        "flow" => Flow,
        _ => throw new InputException($"method: there is no '{name}'; choose {Choices}"),
    };

    /// <summary>A method that runs to its end with a gap left has reached its iteration limit.</summary>
    internal static SolveStatus StatusAtEnd(double objective, double? bound, SolverOptions options, Clock clock) =>
        ApLift.MessagePassing.StatusOfGap(objective, bound, options) ?? (clock.IsOver ? clock.Cause : SolveStatus.IterationLimit);

    /// <summary>The options are valid.</summary>
    internal abstract Solution Solve(
        ProblemSource source, SolverOptions options, Action<IterationRecord>? progress, CancellationToken cancellation);

    /// <summary>
    /// Turns a whole sequence's problem into groups of its nodes: the solution's paths, each ascending. Where a group has several nodes in
    /// a frame, the one with the best score stands for them.
    /// </summary>
    internal virtual Solution Associate(
        ProblemSource source, SolverOptions options, Action<IterationRecord>? progress, CancellationToken cancellation) =>
        Solve(source, options, progress, cancellation);

    /// <summary>For a method without windows: refuses a job that takes more than the limit leaves beside the source.</summary>
    internal void RequireMemory(ProblemSource source, SolverOptions options, long bytes)
    {
        var (needed, limit) = (MemoryModel.Beside(source) + bytes, MemoryModel.Limit(options));
        if (needed > limit)
        {
            throw new InputException($"memory-limit: {limit >> 20}M is too small for the {Name} method, which holds the whole problem; "
                + $"{(needed >> 20) + 1}M would do, or {DefaultName}, which solves in windows");
        }
    }

    /// <summary>The result of a method with a single step, which is also its one row of progress.</summary>
    private protected static Solution OneStep(
        IReadOnlyList<IReadOnlyList<int>> paths, double objective, double? bound, SolverOptions options, Clock clock,
        Action<IterationRecord>? progress)
    {
        var row = new IterationRecord(1, clock.Seconds, objective, bound);
        var status = StatusAtEnd(objective, bound, options, clock);
        progress?.Invoke(row);
        return new(paths, objective, bound, status) { History = [row], Seconds = row.Seconds };
    }

    /// <summary>The result of a run that ended before its edges were loaded.</summary>
    private protected static Solution CutShort(NodeTable nodes, SolverOptions options, Clock clock) => OneStep(
        Links.ToUser(nodes, Links.ToPaths(nodes, Links.Unlinked(nodes.Count))), Links.UnlinkedCost(nodes, 0), null, options, clock, null);

    private sealed class WindowedMessagePassing() : Method(DefaultName)
    {
        internal override Solution Solve(
            ProblemSource source, SolverOptions options, Action<IterationRecord>? progress, CancellationToken cancellation) =>
            Solver.Solve(source, options, new WindowPlan(source, options).Borders, progress, cancellation);
    }
}
