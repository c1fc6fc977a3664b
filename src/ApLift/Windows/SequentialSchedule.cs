using ApLift.Dual;
using ApLift.Model;
using ApLift.Primal;

namespace ApLift.Windows;

/// <summary>Solves the windows from first to last on the calling thread. Each has a context before it and a look-ahead after it.</summary>
internal sealed class SequentialSchedule(
    ProblemSource source, Stitching whole, Checkpoints? checkpoints, SolverOptions options, Clock clock, Action<IterationRecord>? progress)
{
    private double secondsSolving, shareSolved;

    public void Run()
    {
        for (var index = 0; index < whole.Windows.Length; index++)
        {
            var (scope, frozen) = whole.Surroundings(index);
            var result = checkpoints?.Restore(index, scope, frozen, clock.Seconds) ?? Solve(index, scope, frozen);
            if (result is not null) whole.Add(index, result);
            if (!whole.IsFinished(index)) return;
            if (whole.Windows.Length > 1) MemoryModel.Release();
        }
    }

    /// <summary>Null if the run is over before the window is loaded.</summary>
    private WindowResult? Solve(int index, Scope scope, Frozen frozen)
    {
        var (start, share, report) = (clock.Seconds, whole.ShareOf(index), Reporter(index));
        if ((index > 0 && clock.IsOver) || clock.Until(cancellation => whole.Load(index, cancellation)) is not { } problem) return null;
        if (problem != source && problem.ResidentBytes > MemoryModel.ProcessBytes / 16) MemoryModel.Release();

        var deadline = start + (share * (clock.Limit - start));
        var result = new WindowJob(problem, scope, frozen, KeepsLookAhead: true, deadline - clock.Seconds).Solve(options, clock, report);
        checkpoints?.Save(index, scope, frozen, result, clock);
        secondsSolving += clock.Seconds - start;
        // A share is of what was left at the time.
        shareSolved += share * (1 - shareSolved);
        return result;
    }

    /// <summary>Progress compares objective and bound over the frames loaded so far.</summary>
    private Action<WindowIteration> Reporter(int index)
    {
        var objective = whole.Objective - Links.UnlinkedCost(source.Nodes, whole.Windows[index].Loaded.End);
        var (bound, iteration) = (whole.FinishedBound, whole.Iterations);
        double? end = shareSolved > 0 ? Math.Min(clock.Limit, clock.Seconds + (secondsSolving * (1 - shareSolved) / shareSolved)) : null;
        return row => progress?.Invoke(new(++iteration, row.Seconds, objective + row.ObjectiveChange, bound + row.LowerBound)
        {
            Window = index + 1,
            WindowCount = whole.Windows.Length,
            SecondsLeft = end < row.Seconds ? 0 : end - row.Seconds,
        });
    }
}
