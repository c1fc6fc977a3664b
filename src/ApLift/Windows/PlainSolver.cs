using ApLift.Model;
using ApLift.Primal;

namespace ApLift.Windows;

/// <summary>
/// What can be said of a whole problem without a dual: the flow's optimum if no lifted edge has a cost, else a crude bound.
/// </summary>
internal static class PlainSolver
{
    public static WindowResult Solve(Problem problem, SolverOptions options, Clock clock)
    {
        var (nodes, next) = (problem.Nodes, Links.Unlinked(problem.NodeCount));
        var bound = problem.SumOfGains;
        if (problem.MustCut is null && !problem.Lifted.Cost.AsSpan(0, problem.Lifted.Count).ContainsAnyExcept(0))
        {
            var (flow, costs) = (new MinCostFlow(problem.Base), FlowCosts.Of(nodes, problem.Base.Cost));
            flow.Solve(costs, next, () => clock.IsOver);
            Links.RemoveForbidden(nodes, next);
            bound = Math.Max(bound, flow.Certify(costs));
        }
        var objective = Pricing.Total(problem, Links.ToPaths(nodes, next));
        var status = MessagePassing.StatusOfGap(objective, bound, options) ?? clock.Cause;
        return new(status, Links.Changes(Links.Unlinked(nodes.Count), next), objective - Links.UnlinkedCost(nodes, 0)) { Bound = bound };
    }
}
