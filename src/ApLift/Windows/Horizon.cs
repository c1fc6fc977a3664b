using ApLift.Model;

namespace ApLift.Windows;

/// <summary>
/// Lets tracks leave a window through its look-ahead. Otherwise each would have to end there, and where ends are dear or forbidden, no
/// window would find a track worth its start. A track that leaves is taken to go on as it did, so it pays only the window's share of its
/// start and end. The bound is not touched, since the look-ahead's subproblems are given up.
/// </summary>
internal sealed class Horizon
{
    private readonly NodeTable trueCosts, openCosts;
    private readonly Surroundings around;

    /// <param name="problem">The window's.</param>
    /// <param name="around">What the finished windows hand to it.</param>
    /// <param name="loaded">Its nodes in the whole.</param>
    /// <param name="frames">Of all nodes.</param>
    public Horizon(Problem problem, Surroundings around, NodeRange loaded, int[] frames)
    {
        this.around = around;
        trueCosts = problem.Nodes;
        openCosts = trueCosts;
        var opensBefore = around.Before is null && loaded.First > 0;
        var opensAfter = around.After is null && loaded.End < frames.Length;
        if (!opensBefore && !opensAfter) return;

        var longestStep = problem.LongestStep;
        var couldSpan = new NodeRange(opensBefore ? 0 : loaded.First, opensAfter ? frames.Length : loaded.End);
        var share = Duration(loaded, frames) / Duration(couldSpan, frames);
        if (opensAfter)
        {
            var firstExit = trueCosts.FirstFrom((long)frames[loaded.End] - longestStep);
            var exits = new NodeRange(Math.Max(around.Owned.End, firstExit), loaded.Count);
            var refund = opensBefore ? 0 : (1 - share) * Typical(trueCosts.StartCost);
            openCosts = openCosts with { EndCost = Opened(trueCosts.EndCost, exits, share, refund) };
        }
        if (opensBefore)
        {
            var entries = new NodeRange(0, Math.Min(around.Owned.First, trueCosts.FirstFrom(frames[loaded.First - 1] + 1L + longestStep)));
            var refund = opensAfter ? 0 : (1 - share) * Typical(trueCosts.EndCost);
            openCosts = openCosts with { StartCost = Opened(trueCosts.StartCost, entries, share, refund) };
        }
    }

    /// <summary>The window's problem as it is to be solved.</summary>
    public Problem Open(Problem problem) =>
        ReferenceEquals(openCosts, trueCosts) ? problem : new(openCosts, problem.Base, problem.Lifted, problem.MustCut);

    /// <summary>A result of the open problem, with its changes in objective at the true costs. Forbidden ends count as 0.</summary>
    public WindowResult InTrueCosts(WindowResult result)
    {
        int[] next = [.. around.Next];
        foreach (var (tail, head) in result.Relinks) next[tail] = head;
        var correction = Surcharge(next) - Surcharge(around.Next);
        return result with
        {
            ObjectiveChange = result.ObjectiveChange + correction,
            History = Array.ConvertAll(result.History, row => row with { ObjectiveChange = row.ObjectiveChange + correction }),
        };
    }

    private static double Duration(NodeRange nodes, int[] frames) => frames[nodes.End - 1] - frames[nodes.First] + 1.0;

    /// <summary>The median of the allowed costs, if that is positive.</summary>
    private static double Typical(double[] costs)
    {
        double[] allowed = [.. costs.Where(double.IsFinite).Order()];
        return allowed.Length == 0 ? 0 : Math.Max(0, allowed[allowed.Length / 2]);
    }

    private static double[] Opened(double[] costs, NodeRange nodes, double share, double refund) => [.. costs.Select(
        (cost, node) => nodes.Contains(node) ? Math.Min(cost, (share * Links.AllowedPart(cost)) - refund) : cost)];

    /// <summary>What links pay at the true costs beyond the open ones.</summary>
    private double Surcharge(int[] next)
    {
        var previous = Links.Predecessors(next);
        var surcharge = new CompensatedSum();
        for (var node = 0; node < next.Length; node++)
        {
            var role = new NodeRole(previous[node] == Links.None, next[node] == Links.None, around.IsAttached[node]);
            surcharge.Add(role.Cost(trueCosts, node) - role.Cost(openCosts, node));
        }
        return surcharge.Value;
    }
}
