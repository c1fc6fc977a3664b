using System.Numerics;
using ApLift.Flow;
using ApLift.Model;

namespace ApLift.Tests;

public class FlowTests
{
    [Test]
    public void FlowAndItsCertificateEqualBruteForce() => SmallProblems.Check(2000, (lifted, _) =>
    {
        var problem = new Problem(lifted.Nodes, lifted.Base, EdgeList.Empty(lifted.NodeCount));
        var (objective, bound) = Flow(problem);
        var optimum = BruteForce.Optimum(problem);
        Assert.That(objective, Is.EqualTo(optimum).Within(1e-9));
        Assert.That(bound, Is.EqualTo(optimum).Within(1e-9));
    });

    [Test]
    public void TheBoundHoldsToTheLastBit() => SmallProblems.Check(2000, (drawn, random) =>
    {
        var steps = new EdgeList(drawn.Base.Start, drawn.Base.Head, Tenths(drawn.Base.Cost));
        var nodes = drawn.Nodes with { Cost = Tenths(drawn.Nodes.Cost), StartCost = Tenths(drawn.Nodes.StartCost) };
        var problem = new Problem(nodes, steps, EdgeList.Empty(nodes.Count));
        var solutions = BruteForce.Solutions(problem).Select(paths => paths.SelectMany(Terms).ToList());
        var optimum = solutions.Where(terms => terms.TrueForAll(double.IsFinite))
            .Min(terms => terms.Aggregate(BigInteger.Zero, (sum, term) => sum + Exact(term)));
        Assert.That(Exact(Flow(problem).Bound), Is.AtMost(optimum));
        Assert.That(Exact(problem.SumOfGains), Is.AtMost(optimum));

        // No double is a tenth, so sums that should tie differ in their last bits.
        double[] Tenths(double[] costs) => Array.ConvertAll(costs, cost => double.IsFinite(cost) ? random.Next(-9, 4) / 10.0 : cost);

        IEnumerable<double> Terms(int[] path) =>
        [
            nodes.StartCost[path[0]], nodes.EndCost[path[^1]], .. path.Select(node => nodes.Cost[node]),
            .. path.Zip(path.Skip(1), (tail, head) => steps.Cost[steps.Find(tail, head)]),
        ];

        static BigInteger Exact(double value) => new(Math.ScaleB(value, 300));
    });

    [Test]
    public void FlowEqualsOrTools() => SmallProblems.Check(
        200,
        (lifted, _) =>
        {
            var problem = new Problem(lifted.Nodes, lifted.Base, EdgeList.Empty(lifted.NodeCount));
            Assert.That(Flow(problem).Objective, Is.EqualTo(OrToolsOptimum(problem)).Within(1e-5));
        },
        random => SmallProblems.Draw(random, mostNodes: 150, longestGap: 6));

    private static (double Objective, double Bound) Flow(Problem problem)
    {
        var (flow, costs, next) =
            (new MinCostFlow(problem.Base), FlowCosts.Of(problem.Nodes, problem.Base.Cost), new int[problem.NodeCount]);
        flow.Solve(costs, next);
        return (problem.Price(Links.ToUser(problem.Nodes, Links.ToPaths(problem.Nodes, next))), flow.Certify(costs));
    }

    private static double OrToolsOptimum(Problem problem)
    {
        const double Scale = 1e9;
        using var network = new Google.OrTools.Graph.MinCostFlow();
        var (nodes, source, sink) = (problem.Nodes, 2 * problem.NodeCount, (2 * problem.NodeCount) + 1);
        network.AddArcWithCapacityAndUnitCost(source, sink, nodes.Count, 0);
        for (var node = 0; node < nodes.Count; node++)
        {
            Arc(source, 2 * node, nodes.StartCost[node]);
            Arc(2 * node, (2 * node) + 1, nodes.Cost[node]);
            Arc((2 * node) + 1, sink, nodes.EndCost[node]);
            foreach (var head in problem.Base.HeadsOf(node))
                Arc((2 * node) + 1, 2 * head, problem.Base.Cost[problem.Base.Find(node, head)]);
        }
        network.SetNodeSupply(source, nodes.Count);
        network.SetNodeSupply(sink, -nodes.Count);
        Assert.That(network.Solve(), Is.EqualTo(Google.OrTools.Graph.MinCostFlowBase.Status.OPTIMAL));
        return network.OptimalCost() / Scale;

        void Arc(int tail, int head, double cost)
        {
            if (double.IsFinite(cost)) network.AddArcWithCapacityAndUnitCost(tail, head, 1, (long)Math.Round(cost * Scale));
        }
    }
}
