using ApLift.Controls;
using ApLift.Methods;
using ApLift.Model;
using ApLift.Windows;

namespace ApLift;

/// <summary>Solves lifted disjoint paths problems on the calling thread.</summary>
public static class Solver
{
    /// <summary>The width of the vectors that the solver uses on this machine, in bits.</summary>
    public static int VectorBits => Hot.VectorBits;

    /// <summary>Finds good paths and proves a lower bound. The same problem and iteration count give the same result.</summary>
    /// <param name="problem">What to solve.</param>
    /// <param name="options">When to stop; null for the defaults.</param>
    /// <param name="progress">Called on this thread after each iteration; with an executor, after each window.</param>
    /// <param name="cancellation">Ends the run with the best paths so far; nothing is thrown.</param>
    /// <exception cref="InputException">
    /// An option is out of its range, the start is not feasible, the memory limit is too small, or the checkpoint is of another run.
    /// </exception>
    public static Solution Solve(
        ProblemSource problem,
        SolverOptions? options = null,
        Action<IterationRecord>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new();
        OptionTable.Validate(options);
        var solution = new ControlledSolver(new StopRule(options, cancellation), SolveByMethod).Solve(problem, options, progress);
        return solution with { Method = options.Method };
    }

    /// <summary>As <see cref="Problem.Price"/>: the objective of anyone's paths, also in a problem that is not in memory.</summary>
    /// <exception cref="InputException">The paths are not feasible, or break a hard rule; the message says where and why.</exception>
    public static double Price(ProblemSource problem, IEnumerable<IReadOnlyList<int>> paths) => GivenPaths.Check(problem, paths).Objective;

    private static Solution SolveByMethod(ProblemSource problem, SolverOptions options, StopRule stop, Action<IterationRecord>? progress)
    {
        if (options.Method == Method.Flow) return FlowMethod.Solve(problem, options, stop, progress);
        problem = (options.Method as AddedMethod)?.Prepare(problem, options, stop) ?? problem;
        if (LongEdges.MayHelp(problem, options))
        {
            if (stop.Until(over => LongEdges.SetAside(problem, options, over)) is { } longEdges)
                return longEdges.Restore(SolveByMethod(longEdges.Rest, longEdges.ForRest(options), stop, progress), options, stop);
            if (stop.IsOver) return OneStep.CutShort(problem.Nodes, stop);
        }

        options = options with { BytesBeside = MemoryModel.BesideWhole(problem) };
        if (options.Method is AddedMethod added) return added.Solve(problem, options, stop, progress);
        if (WindowedSolver.IsNeeded(problem, options)) return WindowedSolver.Solve(problem, options, stop, progress);
        return WholeSolver.Solve(problem, options, stop, progress);
    }
}
