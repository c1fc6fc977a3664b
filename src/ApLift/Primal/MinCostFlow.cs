using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Primal;

/// <summary>
/// The cheapest node-disjoint paths when only nodes, starts, ends and base edges cost anything. With unit capacities this flow is an
/// assignment: each node as a tail takes one head, or itself if it is unused, and pays its end or start where it is left unmatched.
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
        for (var node = 0; node < NodeCount; node++) next[node] = assignment.ColumnOf(node) > node ? assignment.ColumnOf(node) : Links.None;
    }

    /// <summary>
    /// A lower bound on the last flow's problem. Any potential on the heads gives one: each node pays its potential as a head, and as a
    /// tail the cheapest of its choices less that choice's potential. The assignment's prices give the potentials that make it tight.
    /// </summary>
    public double Certify(FlowCosts costs)
    {
        var forbidden = ForbiddenCost(costs);
        var potential = new double[NodeCount];
        for (var node = 0; node < NodeCount; node++) potential[node] = Math.Min(costs.Start[node], forbidden) + assignment.PriceOf(node);
        var bound = new CompensatedSum();
        for (var node = 0; node < NodeCount; node++)
        {
            var (own, other) = (costs.End[node], 0.0);
            if (-costs.Node[node] - potential[node] < own) (own, other) = (-costs.Node[node], potential[node]);
            for (var edge = edges.Start[node]; edge < edges.Start[node + 1]; edge++)
            {
                if (costs.Edge[edge] - potential[edges.Head[edge]] < own - other)
                    (own, other) = (costs.Edge[edge], potential[edges.Head[edge]]);
            }
            foreach (var term in (ReadOnlySpan<double>)[costs.Node[node], potential[node], own, -other]) bound.Add(term);
        }
        return bound.Value;
    }

    /// <summary>More than any set of paths could gain by a forbidden start or end; infinite if nothing is forbidden.</summary>
    private double ForbiddenCost(FlowCosts costs)
    {
        if (!costs.Start.Contains(double.PositiveInfinity) && !costs.End.Contains(double.PositiveInfinity)) return double.PositiveInfinity;
        var (gain, dearest) = (0.0, 0.0);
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

/// <summary>What a flow pays for each node, start, end and base edge.</summary>
internal sealed record FlowCosts(double[] Node, double[] Start, double[] End, double[] Edge)
{
    public static FlowCosts Of(NodeTable nodes, double[] edgeCosts) => new(nodes.Cost, nodes.StartCost, nodes.EndCost, edgeCosts);
}
