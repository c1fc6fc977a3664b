using ApLift.Model;

namespace ApLift.Windows;

/// <summary>Turns the stitched windows into what the caller gets.</summary>
internal static class Outcome
{
    public static Solution Of(Stitching whole, NodeTable nodes, SolverOptions options, Clock clock)
    {
        var unfinished = whole.Windows.Where((_, index) => !whole.IsFinished(index)).Select(window => window.Owned).ToList();
        var results = whole.Results.OfType<WindowResult>().ToList();
        var (objective, isComplete) = (whole.Objective, unfinished.Count == 0);
        double? bound = isComplete ? WithoutRoundingExcess(whole.FinishedBound, objective) : null;
        var stop = results.Exists(result => result.Status == SolveStatus.Cancelled) ? SolveStatus.Cancelled
            : !isComplete || results.Exists(result => result.Status == SolveStatus.TimeLimit) ? clock.Cause
            : SolveStatus.IterationLimit;
        var status = MessagePassing.StatusOfGap(objective, bound, options) ?? stop;
        return new Solution(Links.ToUser(nodes, Links.ToPaths(nodes, whole.Next)), objective, bound, status)
        {
            History = History(whole, objective, bound),
            Subproblems = results.Aggregate(default(SubproblemCounts), (sum, result) => sum.Plus(result.Subproblems)),
            WindowCount = whole.Windows.Length,
            UnreachedFrames = isComplete ? null : (nodes.Frame[unfinished[0].First], nodes.Frame[unfinished[^1].End - 1]),
            FinishedLowerBound = isComplete ? null : whole.FinishedBound,
            GapByFrame = GapByFrame(results, objective - bound),
            Seconds = clock.Seconds,
        };
    }

    /// <summary>An exact bound may pass the objective by the last bits of a sum. More than that is a fault, and is left to show.</summary>
    private static double WithoutRoundingExcess(double bound, double objective) =>
        bound > objective && bound - objective < 1e-9 * Math.Abs(objective) ? objective : bound;

    /// <summary>A row has a bound only where that holds for the whole problem, which is in the window that finished last.</summary>
    private static List<IterationRecord> History(Stitching whole, double objective, double? bound)
    {
        var (rows, objectiveBefore) = (new List<IterationRecord>(), whole.UnlinkedCost);
        var finishOrder = whole.Results.Index().Where(window => window.Item is not null)
            .OrderBy(window => window.Item!.History is [.., var last] ? last.Seconds : 0).ToList();
        foreach (var (index, result) in finishOrder)
        {
            var boundBefore = bound is not null && index == finishOrder[^1].Index ? whole.FinishedBound - result!.Bound : null;
            foreach (var row in result!.History)
            {
                var reached = objectiveBefore + row.ObjectiveChange ?? (index == finishOrder[0].Index ? null : objectiveBefore);
                rows.Add(new(rows.Count + 1, row.Seconds, reached, boundBefore + row.LowerBound)
                {
                    Window = index + 1,
                    WindowCount = whole.Windows.Length,
                });
            }
            objectiveBefore += result.ObjectiveChange;
        }
        if (rows.Count > 0) rows[^1] = rows[^1] with { Objective = objective, LowerBound = bound };
        return rows;
    }

    /// <summary>The windows' estimates, scaled so that they add up to the gap.</summary>
    private static List<(int Frame, double Gap)> GapByFrame(List<WindowResult> results, double? gap)
    {
        var frames = results.SelectMany(result => result.GapByFrame).ToList();
        var total = frames.Sum(frame => frame.Gap);
        return gap is null || total == 0 ? frames : frames.ConvertAll(frame => (frame.Frame, frame.Gap * gap.Value / total));
    }
}
