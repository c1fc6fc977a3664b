using System.Collections;
using System.Runtime.CompilerServices;
using ApLift.Dual.Cones;
using ApLift.Model;

namespace ApLift.Dual;

/// <summary>A solution as the dual sees it. The gap is the sum, over the subproblems, of what the solution pays there above the minimum.</summary>
internal sealed class Disagreement
{
    private readonly Decomposition dual;
    private readonly BitArray isOn;
    private readonly List<int> on = [];

    /// <summary>For each node, the costs that no variable carries: its start or end, and its shares of must-cut pairs.</summary>
    private readonly double[] fixedCost;

    [MethodImpl(Hot.Loop)]
    public Disagreement(Decomposition dual, IEnumerable<int[]> paths)
    {
        var (problem, reservoir, frame) = (dual.Graph.Problem, dual.Reservoir, dual.Graph.Frame);
        (this.dual, isOn, fixedCost) = (dual, new BitArray(reservoir.Cost.Length), new double[problem.NodeCount]);
        var trackOf = new int[problem.NodeCount];
        foreach (var path in paths)
        {
            foreach (var node in path) trackOf[node] = path[0] + 1;
            fixedCost[path[0]] += problem.Nodes.StartCost[path[0]];
            fixedCost[path[^1]] += problem.Nodes.EndCost[path[^1]];
            for (var i = 0; i < path.Length; i++)
            {
                var tail = path[i];
                on.Add(tail);
                if (i + 1 < path.Length) on.Add(reservoir.FirstBase + problem.Base.Find(tail, path[i + 1]));
                for (var edge = problem.Lifted.Start[tail]; edge < problem.Lifted.Start[tail + 1]; edge++)
                {
                    if (trackOf[problem.Lifted.Head[edge]] == trackOf[tail]) on.Add(reservoir.FirstLifted + edge);
                }
                for (var j = i + 1; problem.MustCut is { } cut && j < path.Length && frame[path[j]] - frame[tail] <= cut.LongestGap; j++)
                {
                    if (!cut.Covers(frame[path[j]] - frame[tail]) || problem.Lifted.Find(tail, path[j]) >= 0) continue;
                    fixedCost[tail] += cut.Penalty / 2;
                    fixedCost[path[j]] += cut.Penalty / 2;
                }
            }
        }
        foreach (var variable in on) isOn[variable] = true;
    }

    /// <summary>The solution's objective under the costs that this dual answers for, which is what its bound is to be compared with.</summary>
    public double Objective()
    {
        var (reservoir, active) = (dual.Reservoir, dual.Reservoir.Active);
        reservoir.LoadOriginalCosts();
        return on.Sum(variable => reservoir.Exact[variable]) + fixedCost[active.First..active.End].Sum();
    }

    /// <summary>Roughly each node's part of the gap. The reservoir is absorbed, and the certificate must be fresh.</summary>
    [MethodImpl(Hot.Loop)]
    public double[] GapByNode(Certificate certificate)
    {
        dual.Outflow.Absorb(0.5f);
        dual.Inflow.Absorb(1);
        var gap = new double[fixedCost.Length];
        for (var node = dual.Reservoir.Active.First; node < dual.Reservoir.Active.End; node++)
        {
            gap[node] = fixedCost[node] + Paid(dual.Outflow, node) + Paid(dual.Inflow, node)
                - certificate.Outflow.Minimum[node] - certificate.Inflow.Minimum[node];
            foreach (var triangle in dual.Triangles.Of(node))
                gap[node] += triangle.Multiplier * (1 - Value(triangle.First) - Value(triangle.Second) + Value(triangle.Implied));
        }
        foreach (var other in dual.Others)
            gap[other.Anchor] += other.Variables.Select((variable, i) => (double)other.Costs[i] * Value(variable)).Sum() - other.Minimum();
        return gap;
    }

    [MethodImpl(Hot.Inline)]
    private int Value(int variable) => isOn[variable] ? 1 : 0;

    private double Paid(FlowSubproblems side, int centre) =>
        isOn[centre] ? side.NodeCost[centre] + Paid(side.Base, side.Direction.Base, centre) + Paid(side.Lifted, side.Direction.Lifted, centre) : 0;

    [MethodImpl(Hot.Loop)]
    private double Paid(HeldCosts held, Adjacency edges, int centre)
    {
        var paid = 0.0;
        for (var entry = edges.Start[centre]; entry < edges.Start[centre + 1]; entry++) paid += held.Cost[entry] * Value(held.VariableAt(entry));
        return paid;
    }
}
