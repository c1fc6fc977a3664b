using ApLift.Flow;
using ApLift.Model;

namespace ApLift.Primal;

/// <summary>The min-cost flow among the links that may change. The others stay as they are.</summary>
internal sealed class MovableFlow(Graph graph, StartLinks start, MinCostFlow flow)
{
    private const int None = Links.None;

    /// <param name="costs">Its edges are overwritten where links are fixed.</param>
    /// <param name="settled">Any solution that holds the fixed links.</param>
    /// <param name="next">Gets each node's successor.</param>
    /// <param name="isInterrupted">Ends the flow early.</param>
    public void Solve(FlowCosts costs, Tracks settled, int[] next, Func<bool> isInterrupted)
    {
        if (start.Movable.Count < graph.NodeCount) costs = BesideFixedLinks(costs, settled);
        flow.Solve(costs, next, isInterrupted);
        for (var tail = 0; tail < graph.NodeCount; tail++)
        {
            if (!start.MayChange(tail, settled.Next[tail])) next[tail] = settled.Next[tail];
        }
    }

    /// <summary>A node on a fixed track is used in any case. It costs nothing here, and an edge that continues it saves its end.</summary>
    private FlowCosts BesideFixedLinks(FlowCosts costs, Tracks settled)
    {
        var edges = graph.Problem.Base;
        var beside = new FlowCosts([.. costs.Node], [.. costs.Start], [.. costs.End], costs.Edge);
        var forbidden = graph.ForbiddingCost;
        for (var tail = 0; tail < graph.NodeCount; tail++)
        {
            for (var edge = edges.Start[tail]; edge < edges.Start[tail + 1]; edge++)
            {
                var head = edges.Head[edge];
                var isTaken = !start.MayChange(tail, settled.Next[tail]) || !start.MayChange(head, settled.Previous[head]);
                if (isTaken || !start.MayChange(tail, head)) costs.Edge[edge] = double.PositiveInfinity;
                if (IsOnFixedTrack(tail, settled)) costs.Edge[edge] -= Math.Min(costs.End[tail], forbidden);
                if (IsOnFixedTrack(head, settled)) costs.Edge[edge] -= Math.Min(costs.Start[head], forbidden);
            }
            if (!IsOnFixedTrack(tail, settled)) continue;
            beside.Node[tail] = 0;
            beside.Start[tail] = 0;
            beside.End[tail] = 0;
        }
        return beside;
    }

    private bool IsOnFixedTrack(int node, Tracks settled) =>
        start.IsAttached[node] || !start.MayChange(node, settled.Previous[node]) || !start.MayChange(node, settled.Next[node]);
}
