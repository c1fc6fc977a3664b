using ApLift.Dual;
using ApLift.Model;
using ApLift.Primal;

namespace ApLift.Windows;

/// <summary>
/// Joins windows into one solution and one bound. Each window changes only links whose every effect it can see, so the changes in objective
/// add up exactly. Each subproblem belongs to one window, and each cost across a border is handed from one to the other, so the bounds add up.
/// </summary>
internal sealed class Stitching(ProblemSource source, Window[] windows)
{
    private const int None = Links.None;

    private readonly NodeTable nodes = source.Nodes;
    private readonly int[] next = Links.Unlinked(source.NodeCount), previous = Links.Unlinked(source.NodeCount);
    private readonly WindowResult?[] results = new WindowResult?[windows.Length];
    private readonly double unlinkedCost = Links.UnlinkedCost(source.Nodes, 0);

    /// <summary>Entry k holds the costs handed across the border before window k, until their second window is finished.</summary>
    private readonly float[]?[] handedOver = new float[]?[windows.Length + 1];

    public Window[] Windows => windows;

    public double Objective => unlinkedCost + results.Sum(result => result?.ObjectiveChange ?? 0);

    public double FinishedBound => results.Sum(result => result?.Bound ?? 0);

    public int Iterations => results.Sum(result => result?.History.Length ?? 0);

    public bool IsFinished(int index) => results[index]?.Bound is not null;

    /// <summary>What the finished windows hand to this one.</summary>
    public (Scope Scope, Frozen Frozen) Surroundings(int index)
    {
        var loaded = windows[index].Loaded;
        var scope = new Scope(windows[index].Owned.Shifted(-loaded.First), handedOver[index], handedOver[index + 1]);
        var (links, isAttached) = (new int[loaded.Count], new bool[loaded.Count]);
        for (var node = loaded.First; node < loaded.End; node++)
        {
            links[node - loaded.First] = loaded.Contains(next[node]) ? next[node] - loaded.First : None;
            isAttached[node - loaded.First] = LeadsOut(previous[node], loaded) || LeadsOut(next[node], loaded);
        }
        return (scope, new Frozen(scope.Active(loaded.Count), links, isAttached));
    }

    /// <summary>Loads a window. A track that goes on outside it pays no start or end there.</summary>
    public Problem Load(int index, CancellationToken cancellation)
    {
        var loaded = windows[index].Loaded;
        var problem = source.Load(loaded.First, loaded.End, cancellation);
        if (loaded.Count == nodes.Count) return problem;
        var inside = problem.Nodes with
        {
            StartCost = [.. problem.Nodes.StartCost.Select((cost, node) => LeadsOut(previous[loaded.First + node], loaded) ? 0 : cost)],
            EndCost = [.. problem.Nodes.EndCost.Select((cost, node) => LeadsOut(next[loaded.First + node], loaded) ? 0 : cost)],
        };
        return new Problem(inside, problem.Base, problem.Lifted, problem.MustCut);
    }

    public void Add(int index, WindowResult result)
    {
        var first = windows[index].Loaded.First;
        Links.Apply([.. result.Relinks.Select(link => new Relink(first + link.Tail, link.Head == None ? None : first + link.Head))], next, previous);
        // An empty hand-over still tells the neighbour that its side is settled.
        handedOver[index] = index > 0 && !IsFinished(index - 1) ? result.Before ?? [] : null;
        handedOver[index + 1] = index + 1 < windows.Length && !IsFinished(index + 1) ? result.After ?? [] : null;
        results[index] = result with { Relinks = [], Before = null, After = null };
    }

    /// <summary>The part of the time left that a window may take.</summary>
    public double ShareOf(int index) =>
        Weight(index) / Enumerable.Range(0, windows.Length).Where(other => !IsFinished(other)).Sum(Weight);

    public Solution ToSolution(SolverOptions options, Clock clock)
    {
        var (objective, unfinished) = (Objective, Enumerable.Range(0, windows.Length).Where(index => !IsFinished(index)).ToList());
        // The objective is that of a real solution, so the bound can pass it only by the last bits of a sum.
        double? bound = unfinished.Count > 0 ? null : FinishedBound - objective is > 0 and var excess && excess < 1e-9 * Math.Abs(objective) ? objective : FinishedBound;
        var status = MessagePassing.StatusOfGap(objective, bound, options)
            ?? (unfinished.Count > 0 || Array.Exists(results, result => result?.Status is SolveStatus.TimeLimit or SolveStatus.Cancelled)
                ? clock.Cause
                : SolveStatus.IterationLimit);
        return new Solution(Links.ToUser(nodes, Links.ToPaths(nodes, next)), objective, bound, status)
        {
            History = History(objective, bound),
            Subproblems = results.Aggregate(default(SubproblemCounts), (sum, result) => sum.Plus(result?.Subproblems ?? default)),
            WindowCount = windows.Length,
            UnreachedFrames = unfinished.Count == 0 ? null
                : (nodes.Frame[windows[unfinished[0]].Owned.First], nodes.Frame[windows[unfinished[^1]].Owned.End - 1]),
            FinishedLowerBound = unfinished.Count == 0 ? null : FinishedBound,
            GapByFrame = GapByFrame(objective - bound),
            Seconds = clock.Seconds,
        };
    }

    private static bool LeadsOut(int link, NodeRange loaded) => link != None && !loaded.Contains(link);

    private double Weight(int index) => 1.0 + windows[index].Loaded.Count + source.EstimateEdges(windows[index].Loaded.First, windows[index].Loaded.End);

    /// <summary>A row has a bound only where that holds for the whole problem, which is in the last window.</summary>
    private List<IterationRecord> History(double objective, double? bound)
    {
        var (rows, objectiveBefore) = (new List<IterationRecord>(), unlinkedCost);
        var order = Enumerable.Range(0, windows.Length).Where(index => results[index] is not null)
            .OrderBy(index => results[index]!.History is [.., var last] ? last.Seconds : 0).ToList();
        foreach (var index in order)
        {
            var result = results[index]!;
            var boundBefore = bound is not null && index == order[^1] ? FinishedBound - result.Bound : null;
            foreach (var row in result.History)
            {
                var reached = objectiveBefore + row.ObjectiveChange ?? (index == order[0] ? null : objectiveBefore);
                rows.Add(new(rows.Count + 1, row.Seconds, reached, boundBefore + row.LowerBound) { Window = index + 1, WindowCount = windows.Length });
            }
            objectiveBefore += result.ObjectiveChange;
        }
        if (rows.Count > 0) rows[^1] = rows[^1] with { Objective = objective, LowerBound = bound };
        return rows;
    }

    /// <summary>The windows' estimates, scaled so that they add up to the gap.</summary>
    private List<(int Frame, double Gap)> GapByFrame(double? gap)
    {
        var frames = results.SelectMany(result => result?.GapByFrame ?? []).ToList();
        var total = frames.Sum(frame => frame.Gap);
        return gap is null || total == 0 ? frames : frames.ConvertAll(frame => (frame.Frame, frame.Gap * gap.Value / total));
    }
}
