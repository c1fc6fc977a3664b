using System.Runtime.Intrinsics;
using ApLift.Windows;

namespace ApLift;

/// <summary>Solves lifted disjoint paths problems on the calling thread.</summary>
public static class Solver
{
    /// <summary>The width of the vectors that the solver uses on this machine, in bits.</summary>
    public static int VectorBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>Finds good paths and proves a lower bound. The same problem and iteration count give the same result.</summary>
    /// <param name="problem">What to solve.</param>
    /// <param name="options">When to stop; null for the defaults.</param>
    /// <param name="progress">Called on this thread after each iteration; with an executor, after each window.</param>
    /// <param name="cancellation">Ends the run with the best paths so far; nothing is thrown.</param>
    /// <exception cref="InputException">
    /// An option is out of its range, the memory limit is too small, or the checkpoint is of another run.
    /// </exception>
    public static Solution Solve(
        ProblemSource problem,
        SolverOptions? options = null,
        Action<IterationRecord>? progress = null,
        CancellationToken cancellation = default)
    {
        OptionTable.Validate(options ??= new());
        return options.Method.Solve(problem, options, progress, cancellation) with { Method = options.Method };
    }

    /// <summary>Solves in the windows whose ends <paramref name="borders"/> gives, unless a checkpoint has its own.</summary>
    internal static Solution Solve(
        ProblemSource problem, SolverOptions options, Func<int[]> borders,
        Action<IterationRecord>? progress, CancellationToken cancellation)
    {
        var clock = new Clock(options, cancellation);
        var checkpoints = options.Checkpoint is { } folder ? new Checkpoints(folder, problem, options, borders) : null;
        var whole = new Stitching(problem, new WindowPlan(problem, options).Between(checkpoints?.Borders ?? borders()));
        var asTasks = options.Executor is not null && problem.NodeCount > 0;
        if (asTasks) new TaskSchedule(problem, whole, checkpoints, options, clock, progress).Run();
        else new SequentialSchedule(problem, whole, checkpoints, options, clock, progress).Run();
        return Outcome.Of(whole, problem.Nodes, options, clock);
    }
}
