using ApLift.Windows;

namespace ApLift.Exact;

internal sealed class ExactMethod() : Method("exact")
{
    /// <summary>HiGHS, loaded, with a small program.</summary>
    private const long LibraryBytes = 32 << 20;

    /// <summary>An edge of the reduced problem, which is held beside the dual of the one that it comes from.</summary>
    private const long BytesToReduceEdge = 40;

    public static ExactMethod Instance { get; } = new();

    internal override Solution Solve(
        ProblemSource source, SolverOptions options, Action<IterationRecord>? progress, CancellationToken cancellation) =>
        OnWhole(source, options, (problem, clock) => new Search(problem, options, clock, progress).Run(), cancellation);

    internal override Solution Associate(
        ProblemSource source, SolverOptions options, Action<IterationRecord>? progress, CancellationToken cancellation) =>
        OnWhole(source, options, (problem, clock) => new TwoStep(problem, options, clock, progress).Run(), cancellation);

    private Solution OnWhole(
        ProblemSource source, SolverOptions options, Func<Problem, Clock, Solution> solve, CancellationToken cancellation)
    {
        var (clock, nodes, edges) = (new Clock(options, cancellation), source.Nodes, source.EstimateEdges(0, source.NodeCount));
        var loaded = source is Problem ? source.ResidentBytes : 0;
        RequireMemory(source, options, LibraryBytes + MemoryModel.ToSolve(nodes.Count, edges) + (BytesToReduceEdge * edges) - loaded);
        return clock.Until(over => source.Load(0, nodes.Count, over)) is { } problem
            ? solve(problem, clock)
            : CutShort(nodes, options, clock);
    }
}
