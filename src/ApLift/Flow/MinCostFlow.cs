using System.Runtime.CompilerServices;
using ApLift.Basics;
using ApLift.Model;

namespace ApLift.Flow;

/// <summary>
/// The cheapest node-disjoint paths when only nodes, starts, ends and base edges cost anything. With unit capacities this flow is an
/// assignment: each node as a tail takes one head, or itself if it is unused, and pays its end or start where it is left unmatched.
/// It is the flow of Algorithm 24, line 2, in the appendix. Time is that of <see cref="SparseAssignment"/>, with an arc for each edge.
/// </summary>
internal sealed class MinCostFlow(EdgeList edges)
{
    private readonly SparseAssignment assignment = new(edges.Count + edges.Start.Length);

    private int NodeCount => edges.Start.Length - 1;

    /// <summary>Writes each node's successor, or <see cref="Links.None"/>, to <paramref name="next"/>.</summary>
    /// <param name="costs">An infinite edge cost closes the edge.</param>
    /// <param name="next">One entry for each node.</param>
    /// <param name="isInterrupted">Ends the search early; the links may then hold a forbidden start or end.</param>
    [MethodImpl(Hot.Loop)]
    public void Solve(FlowCosts costs, Span<int> next, Func<bool>? isInterrupted = null)
    {
        var forbidden = ForbiddenCost(costs);
        assignment.Clear();
        for (var node = 0; node < NodeCount; node++)
        {
            var end = Math.Min(costs.End[node], forbidden);
            assignment.AddRow();
            for (var edge = edges.Start[node]; edge < edges.Start[node + 1]; edge++)
            {
                var start = costs.Start[edges.Head[edge]];
                assignment.AddArc(edges.Head[edge], costs.Edge[edge] - end - (start < forbidden ? start : forbidden));
            }
            assignment.AddArc(node, -costs.Node[node] - end - Math.Min(costs.Start[node], forbidden));
        }
        assignment.Solve(NodeCount, isInterrupted);
        assignment.ForgetArcs();
        for (var node = 0; node < NodeCount; node++) next[node] = assignment.ColumnOf(node) > node ? assignment.ColumnOf(node) : Links.None;
    }

    /// <summary>
    /// A lower bound on the last flow's problem. Any potential on the heads gives one: each node pays its potential as a head, and as a
    /// tail the cheapest of its choices less that choice's potential. The assignment's prices give the potentials that make it tight.
    /// Choices are compared exactly and the sum is rounded down, so it holds to the last bit.
    /// </summary>
    public double Certify(FlowCosts costs) => Certify(costs, HeadPotentials(costs));

    public double Certify(FlowCosts costs, double[] potential)
    {
        var bound = new FlooredSum();
        for (var node = 0; node < NodeCount; node++)
        {
            var (cost, headPotential) = CheapestChoice(node, costs, potential);
            foreach (var term in (ReadOnlySpan<double>)[costs.Node[node], potential[node], cost, -headPotential]) bound.Add(term);
        }
        return bound.Value;
    }

    /// <summary>What each choice costs above the bound of <see cref="Certify(FlowCosts)"/>: its reduced cost.</summary>
    public Slacks SlacksOf(FlowCosts costs)
    {
        var potential = HeadPotentials(costs);
        var slacks = Slacks.For(edges, Certify(costs, potential));
        for (var node = 0; node < NodeCount; node++)
        {
            var (cost, headPotential) = CheapestChoice(node, costs, potential);
            slacks.Start[node] = Slacks.Between(costs.Start[node], potential[node]);
            slacks.End[node] = Slacks.Between(costs.End[node] + headPotential, cost);
            slacks.Unused[node] = Slacks.Between(headPotential - costs.Node[node], cost + potential[node]);
            for (var edge = edges.Start[node]; edge < edges.Start[node + 1]; edge++)
                slacks.Edge[edge] = Slacks.Between(costs.Edge[edge] + headPotential, cost + potential[edges.Head[edge]]);
        }
        return slacks;
    }

    /// <summary>The head that a tail took in the last flow: itself if it is unused, and none if it ends a path.</summary>
    public int HeadOf(int tail) => assignment.ColumnOf(tail);

    /// <summary>The converse of <see cref="HeadOf"/>.</summary>
    public int TailOf(int head) => assignment.RowOf(head);

    public double[] HeadPotentials(FlowCosts costs)
    {
        var forbidden = ForbiddenCost(costs);
        var potential = new double[NodeCount];
        for (var node = 0; node < NodeCount; node++) potential[node] = Math.Min(costs.Start[node], forbidden) + assignment.PriceOf(node);
        return potential;
    }

    /// <summary>A tail ends its path, goes unused, or takes a head. The two terms stay apart, since both may be large.</summary>
    public (double Cost, double Potential) CheapestChoice(int tail, FlowCosts costs, double[] potential)
    {
        var best = (Cost: costs.End[tail], Potential: 0.0);
        if (IsCheaper(-costs.Node[tail], potential[tail], best)) best = (-costs.Node[tail], potential[tail]);
        for (var edge = edges.Start[tail]; edge < edges.Start[tail + 1]; edge++)
        {
            var head = edges.Head[edge];
            if (IsCheaper(costs.Edge[edge], potential[head], best)) best = (costs.Edge[edge], potential[head]);
        }
        return best;
    }

    /// <summary>Rounding keeps the order of two differences, unless it makes them equal.</summary>
    [MethodImpl(Hot.Inline)]
    private static bool IsCheaper(double cost, double potential, (double Cost, double Potential) best) =>
        cost - potential == best.Cost - best.Potential
            ? FlooredSum.Lost(cost, -potential) < FlooredSum.Lost(best.Cost, -best.Potential)
            : cost - potential < best.Cost - best.Potential;

    /// <summary>More than any set of paths could gain by a forbidden start or end; infinite if nothing is forbidden.</summary>
    private double ForbiddenCost(FlowCosts costs)
    {
        if (!costs.Start.Contains(double.PositiveInfinity) && !costs.End.Contains(double.PositiveInfinity)) return double.PositiveInfinity;
        var gain = 0.0;
        var dearest = 0.0;
        for (var node = 0; node < NodeCount; node++)
        {
            var step = costs.End[node];
            for (var edge = edges.Start[node]; edge < edges.Start[node + 1]; edge++) step = Math.Min(step, costs.Edge[edge]);
            gain -= Math.Min(0, step) + Math.Min(0, costs.Node[node]) + Math.Min(0, costs.Start[node]);
            if (double.IsFinite(costs.Start[node])) dearest = Math.Max(dearest, costs.Start[node]);
            if (double.IsFinite(costs.End[node])) dearest = Math.Max(dearest, costs.End[node]);
        }
        return gain + dearest > 0 ? 2 * (gain + dearest) : 1;
    }
}
