using ApLift.Model;

namespace ApLift.Windows;

/// <summary>Turns the stitched windows into what the caller gets.</summary>
internal static class Outcome
{
    /// <summary>Windows that each stop at a gap leave the whole a somewhat wider one. This many times as wide is worth a notice.</summary>
    private const double SuspectWidening = 2;

    public static Solution Of(Stitching whole, ProblemSource source, SolverOptions options, StopRule stop)
    {
        var nodes = source.Nodes;
        var unfinished = whole.Windows.Where((_, index) => !whole.IsFinished(index)).Select(window => window.Owned).ToList();
        var results = whole.Results.OfType<WindowResult>().ToList();
        var isComplete = unfinished.Count == 0;
        var (paths, objective, strandedTracks) = Audit(whole, source, stop);
        double? bound = isComplete ? Bounds.WithoutRoundingExcess(whole.FinishedBound, objective) : null;
        var status = stop.StatusOfGap(objective, bound) ?? Cause(results, isComplete, stop);
        var narrowedGap = (objective - bound) / SuspectWidening;
        var isPoor = status != SolveStatus.Cancelled && stop.IsWide(objective, objective - narrowedGap);
        if (whole.Windows.Length > 1 && isComplete && (isPoor || strandedTracks > 0))
            options.Notice?.Invoke(Warning(source, options, strandedTracks));
        return new Solution(Links.ToUser(nodes, paths), objective, bound, status)
        {
            History = History(whole, objective, bound),
            Subproblems = results.Aggregate(default(SubproblemCounts), (sum, result) => sum.Plus(result.Subproblems)),
            WindowCount = whole.Windows.Length,
            UnreachedFrames = FramesOf(unfinished, nodes),
            FinishedLowerBound = isComplete ? null : whole.FinishedBound,
            GapByFrame = Bounds.ScaledTo([.. results.SelectMany(result => result.GapByFrame)], objective - bound),
            Slacks = SlackProof.Of([.. whole.Results.Select(result => result?.Slacks)], objective),
            Seconds = stop.Seconds,
        };
    }

    private static TrackAudit Audit(Stitching whole, ProblemSource source, StopRule stop)
    {
        var paths = Links.ToPaths(source.Nodes, whole.Next);
        var mayGain = whole.Windows.Length > 1 && TrackAudit.MayGain(source.Nodes, paths);
        var isWorseThanNoLinks = mayGain && whole.Objective > whole.UnlinkedCost;
        if (isWorseThanNoLinks || TrackAudit.IsNeeded(source.Nodes, paths)) return TrackAudit.Of(source, paths);
        return (mayGain ? TrackAudit.IfInTime(source, paths, stop) : null) ?? new(paths, whole.Objective, 0);
    }

    private static (int First, int Last)? FramesOf(List<NodeRange> ranges, NodeTable nodes) =>
        ranges.Count == 0 || nodes.Count == 0 ? null : (nodes.Frame[ranges[0].First], nodes.Frame[ranges[^1].End - 1]);

    private static string Warning(ProblemSource source, SolverOptions options, int strandedTracks)
    {
        var fault = strandedTracks > 0
            ? $"{Plural.Of(strandedTracks, "track")} had to be cut back or dropped for lack of an allowed start or end"
            : "that may be why the gap is wide";
        var remedy = options.Executor is null
            ? $"with a memory limit of {new WindowPlan(source, options).WholeMegabytes}M it would be solved whole"
            : "solving it whole, without workers, may do better";
        return $"the problem was solved in windows of frames, and {fault}; {remedy}";
    }

    private static SolveStatus Cause(List<WindowResult> results, bool isComplete, StopRule stop)
    {
        if (results.Exists(result => result.Status == SolveStatus.Cancelled)) return SolveStatus.Cancelled;
        if (!isComplete || results.Exists(result => result.Status == SolveStatus.TimeLimit)) return stop.Cause;
        return SolveStatus.IterationLimit;
    }

    /// <summary>A row has a bound only where that holds for the whole problem, which is in the window that finished last.</summary>
    private static List<IterationRecord> History(Stitching whole, double objective, double? bound)
    {
        var rows = new List<IterationRecord>();
        var objectiveBefore = whole.UnlinkedCost;
        var finishOrder = whole.Results.Index().Where(window => window.Item is not null)
            .OrderBy(window => window.Item!.History is [.., var last] ? last.Seconds : 0).ToList();
        foreach (var (index, result) in finishOrder)
        {
            var boundBefore = bound is not null && index == finishOrder[^1].Index ? whole.FinishedBound - result!.Bound : null;
            double? beforeFirstPaths = index == finishOrder[0].Index ? null : objectiveBefore;
            foreach (var row in result!.History)
            {
                var reached = (objectiveBefore + row.ObjectiveChange) ?? beforeFirstPaths;
                rows.Add(new(rows.Count + 1, row.Seconds, reached, boundBefore + row.LowerBound)
                {
                    Window = index + 1,
                    WindowCount = whole.Windows.Length,
                });
            }
            objectiveBefore += result.ObjectiveChange;
        }
        return Bounds.EndingWith(rows, objective, bound);
    }
}
