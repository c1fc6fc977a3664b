using ApLift.Dual;
using ApLift.Model;
using ApLift.Primal;

namespace ApLift.Windows;

/// <summary>One iteration of a window.</summary>
/// <param name="Seconds">On the run's clock.</param>
/// <param name="ObjectiveChange">What the window's links so far add to the objective of the whole.</param>
/// <param name="LowerBound">Of the owned nodes and the look-ahead.</param>
internal readonly record struct WindowIteration(double Seconds, double? ObjectiveChange, double? LowerBound);

/// <summary>What a window gives to the whole. Nodes are numbered within the window.</summary>
/// <param name="Status">Why it stopped.</param>
/// <param name="Relinks">The links that it changed.</param>
/// <param name="ObjectiveChange">What these add to the objective of the whole.</param>
internal sealed record WindowResult(SolveStatus Status, Relink[] Relinks, double ObjectiveChange)
{
    /// <summary>The owned nodes' share of the whole bound; null if the window was cut short before it had one.</summary>
    public double? Bound { get; init; }

    /// <summary>The costs handed over to the window before, if that is still to be solved.</summary>
    public float[]? Before { get; init; }

    /// <summary>The costs handed over to the window after, if that is still to be solved.</summary>
    public float[]? After { get; init; }

    public WindowIteration[] History { get; init; } = [];

    public SubproblemCounts Subproblems { get; init; }

    public (int Frame, double Gap)[] GapByFrame { get; init; } = [];
}

/// <summary>All that it takes to solve one window. A problem that fits in memory is a single window that owns every node.</summary>
/// <param name="Problem">The loaded nodes.</param>
/// <param name="Scope">What the dual answers for.</param>
/// <param name="Frozen">What the primal starts from, and may not change.</param>
/// <param name="KeepsLookAhead">Whether links in the look-ahead are kept, as a start for the next window.</param>
/// <param name="Seconds">The window's share of the time limit.</param>
internal sealed record WindowJob(Problem Problem, Scope Scope, Frozen Frozen, bool KeepsLookAhead, double Seconds)
{
    private bool IsWhole => Scope.Owned.Count == Problem.NodeCount && Scope is { Before: null, After: null };

    private bool HasLookAhead => Scope.Active(Problem.NodeCount) != Scope.Owned;

    public WindowResult Solve(SolverOptions options, Clock clock, Action<WindowIteration>? progress)
    {
        var deadline = Math.Min(clock.Limit, clock.Seconds + Seconds);
        var plain = IsWhole ? PlainSolver.Solve(Problem, options, clock) : new WindowResult(clock.Cause, [], 0);
        if (plain.Status == SolveStatus.Optimal || clock.IsOver) return plain;

        var loop = clock.Until(setUp => new MessagePassing(new Graph(Problem, setUp), Scope, Frozen, options, clock, deadline, setUp));
        if (loop is null) return plain with { Status = clock.Cause };
        loop.LowerBound = plain.Bound;
        var (start, history) = (loop.Best.Objective, new List<WindowIteration>());
        var status = loop.Run(() =>
        {
            history.Add(new(clock.Seconds, loop.Objective is null ? null : loop.Best.Objective - start, loop.LowerBound));
            progress?.Invoke(history[^1]);
        });
        var (counts, gaps) = (loop.Dual.Counts, loop.Objective is null ? [] : ByFrame(loop.GapByNode));
        var (bound, before, after) = !HasLookAhead ? (loop.LowerBound, null, null)
            : clock.IsPast(clock.HardLimit) ? default((double?, float[]?, float[]?))
            : loop.Certificate.Close();
        if (HasLookAhead && !KeepsLookAhead) loop.Best.Reset(OwnedLinks(loop.Best.Next));
        return new WindowResult(status, Links.Changes(Frozen.Next, loop.Best.Next), loop.Best.Objective - start)
        {
            Bound = bound,
            Before = Scope.Owned.First > 0 ? before : null,
            After = Scope.Owned.End < Problem.NodeCount ? after : null,
            History = [.. history],
            Subproblems = counts,
            GapByFrame = gaps,
        };
    }

    private int[] OwnedLinks(int[] next)
    {
        int[] owned = [.. next.Select((head, tail) => Scope.Owned.Contains(tail) && Scope.Owned.Contains(head) ? head : Links.None)];
        Links.RemoveForbidden(Problem.Nodes, owned);
        return owned;
    }

    private (int Frame, double Gap)[] ByFrame(double[] gapByNode) => [.. Enumerable.Range(Scope.Owned.First, Scope.Owned.Count)
        .GroupBy(node => Problem.Nodes.Frame[node], (frame, nodes) => (frame, Math.Max(0, nodes.Sum(node => gapByNode[node]))))];
}
