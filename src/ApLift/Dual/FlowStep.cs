using System.Runtime.CompilerServices;
using ApLift.Flow;
using ApLift.Model;

namespace ApLift.Dual;

/// <summary>
/// The min-cost flow as a step of the dual. Messages move cost one edge at a time, so they stall where a track's gain must travel to its
/// ends. The flow moves it at once. Write in(e) and out(e) for the best values of the head's inflow and the tail's outflow with base edge e
/// on. The cheapest flow at in(e) + out(e), which is Algorithm 4 of the paper, takes the place of those subproblems' minima in the bound,
/// and is never lower. Its potentials p and q then say how to move cost so that the minima themselves add up to it.
/// </summary>
internal sealed class FlowStep(Decomposition dual, Certificate certificate, MinCostFlow flow)
{
    /// <summary>Of the flow's value and its potentials: what the bound gives away to cover the rounding of doubles.</summary>
    private const double RoundingMargin = 1e-14;

    private readonly Graph graph = dual.Graph;
    private readonly NodeRange active = dual.Reservoir.Active;
    private FlowCosts costs = certificate.FlowCosts;
    private double[]? ownEdgeCosts;

    /// <summary>Each node's successor in the last flow.</summary>
    public int[] Next { get; } = new int[dual.Graph.NodeCount];

    /// <summary>Solves the flow on a fresh certificate, and returns what it adds to that certificate's bound.</summary>
    public double Solve(Func<bool> isInterrupted)
    {
        if (active.Count < graph.NodeCount) costs = AmongActiveNodes(certificate.FlowCosts);
        flow.Solve(costs, Next, isInterrupted);
        var potentials = flow.HeadPotentials(costs);
        var gain = new CompensatedSum();
        gain.Add(flow.Certify(costs, potentials));
        var magnitude = Math.Abs(gain.Value) + potentials.Sum(Math.Abs);
        for (var node = active.First; node < active.End; node++)
            gain.Add(-certificate.Outflow.Minimum[node] - certificate.Inflow.Minimum[node]);
        return Math.Max(0, gain.Value - (RoundingMargin * magnitude));
    }

    /// <summary>
    /// Shares each edge's reduced cost r evenly, so that out(e) = q(tail) + r/2 and in(e) = p(head) + r/2. Then moves each node's cost
    /// until both of its sides hold (p + q)/2. This empties the reservoir. No sweep may have run since the last <see cref="Solve"/>.
    /// The potentials stay as near as they can to the minima of now: extreme ones would tie many choices, and erase what those know.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void SendMessages(Func<bool> isInterrupted)
    {
        // The primal may have used the flow's buffers since.
        flow.Solve(costs, Next, isInterrupted);
        if (isInterrupted()) return;
        var potentials = new Potentials(graph.Problem.Base, graph.Backward.Base, costs, flow, certificate.Inflow.Minimum);
        dual.AbsorbReservoir();
        var outflowValues = certificate.HeldOutflowValues();
        var entering = graph.Backward.Base;
        for (var head = active.First; head < active.End; head++)
        {
            for (var entry = entering.Start[head]; entry < entering.Start[head + 1]; entry++)
            {
                var tail = entering.Neighbour[entry];
                var edge = entering.EdgeAt(entry);
                if (!active.Contains(tail)) continue;
                var wanted = 0.5 * (costs.Edge[edge] + potentials.Tail[tail] - potentials.Head[head]);
                var toOutflow = (float)(wanted - outflowValues[edge]);
                dual.Outflow.Base.Cost[edge] += toOutflow;
                dual.Inflow.Base.Cost[entry] -= toOutflow;
            }
            var nodeToOutflow = (float)(0.5 * (potentials.Head[head] - potentials.Tail[head]));
            dual.Outflow.NodeCost[head] += nodeToOutflow;
            dual.Inflow.NodeCost[head] -= nodeToOutflow;
        }
        dual.Focus.WakeAll();
    }

    /// <summary>A node without subproblems takes no cost. An edge from it is one more way to start, and an edge to it one to end.</summary>
    private FlowCosts AmongActiveNodes(FlowCosts all)
    {
        var edges = graph.Problem.Base;
        ownEdgeCosts ??= new double[edges.Count];
        var among = new FlowCosts(all.Node, [.. all.Start], [.. all.End], ownEdgeCosts);
        for (var tail = 0; tail < graph.NodeCount; tail++)
        {
            if (!active.Contains(tail))
            {
                among.Start[tail] = 0;
                among.End[tail] = 0;
            }
            for (var edge = edges.Start[tail]; edge < edges.Start[tail + 1]; edge++)
            {
                var head = edges.Head[edge];
                among.Edge[edge] = active.Contains(tail) && active.Contains(head) ? all.Edge[edge] : double.PositiveInfinity;
                if (active.Contains(head) && !active.Contains(tail)) among.Start[head] = Math.Min(among.Start[head], all.Edge[edge]);
                if (active.Contains(tail) && !active.Contains(head)) among.End[tail] = Math.Min(among.End[tail], all.Edge[edge]);
            }
        }
        return among;
    }
}
