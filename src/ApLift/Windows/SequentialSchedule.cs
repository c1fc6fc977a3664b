using ApLift.Model;

namespace ApLift.Windows;

/// <summary>Solves the windows from first to last on the calling thread. Each has a context before it and a look-ahead after it.</summary>
internal sealed class SequentialSchedule(ProblemSource source, Stitching whole, Checkpoints? checkpoints, SolverOptions options, Clock clock)
{
    private double secondsSolving, shareSolved;

    public void Run(Action<IterationRecord>? progress)
    {
        for (var index = 0; index < whole.Windows.Length && (index == 0 || whole.IsFinished(index - 1)); index++)
        {
            var (scope, frozen) = whole.Surroundings(index);
            if (checkpoints?.Restore(index, scope, frozen, clock.Seconds) is { } restored)
            {
                whole.Add(index, restored);
                continue;
            }
            if (index > 0 && clock.IsOver) return;
            var (start, share) = (clock.Seconds, whole.ShareOf(index));
            if (Solve(index, problem => new(problem, scope, frozen, KeepsLookAhead: true, ((clock.Limit - start) * share) - (clock.Seconds - start)), progress)
                is not { } result) return;
            whole.Add(index, result);
            checkpoints?.Save(index, scope, frozen, result, clock);
            // Shares are of what was left at the time.
            (secondsSolving, shareSolved) = (secondsSolving + clock.Seconds - start, shareSolved + (share * (1 - shareSolved)));
            if (whole.Windows.Length > 1) MemoryModel.Release();
        }
    }

    private WindowResult? Solve(int index, Func<Problem, WindowJob> describe, Action<IterationRecord>? progress)
    {
        if (clock.Until(cancellation => whole.Load(index, cancellation)) is not { } problem) return null;
        if (problem != source && problem.ResidentBytes > MemoryModel.ProcessBytes / 16) MemoryModel.Release();

        // Progress compares objective and bound over the frames loaded so far.
        var unloaded = Links.UnlinkedCost(source.Nodes, whole.Windows[index].Loaded.End);
        var (objective, bound, iteration, start) = (whole.Objective - unloaded, whole.FinishedBound, whole.Iterations, clock.Seconds);
        var expected = shareSolved > 0 ? secondsSolving * (1 - shareSolved) / shareSolved : (double?)null;
        return describe(problem).Solve(options, clock, row => progress?.Invoke(new(++iteration, row.Seconds, objective + row.ObjectiveChange, bound + row.LowerBound)
        {
            Window = index + 1,
            WindowCount = whole.Windows.Length,
            SecondsLeft = expected is { } seconds ? Math.Max(0, Math.Min(seconds + start, clock.Limit) - row.Seconds) : null,
        }));
    }
}
