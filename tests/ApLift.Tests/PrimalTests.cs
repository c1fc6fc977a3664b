using ApLift.Flow;
using ApLift.Model;
using ApLift.Primal;
using ApLift.Primal.Annealing;

namespace ApLift.Tests;

public class PrimalTests
{
    [Test]
    public void AnExchangeChangesTheObjectiveByWhatItSays()
    {
        var made = 0;
        SmallProblems.Check(1500, (problem, random) =>
        {
            if (problem.NodeCount == 0 || problem.Nodes.StartCost.Concat(problem.Nodes.EndCost).Any(double.IsInfinity)) return;
            var graph = new Graph(problem);
            var tracks = new LabelledTracks(graph, Links.Unlinked(problem.NodeCount), new bool[problem.NodeCount]);
            var exchange = new Exchange(graph, tracks, new(graph), problem.NodeCount);
            for (var step = 0; step < 30; step++)
            {
                var (node, member) = (random.Next(problem.NodeCount), random.Next(problem.NodeCount));
                var own = new OpenTrack(tracks.Label[node], tracks.Previous[node], node);
                var rival = CutOf(tracks, member, graph.LevelStart[graph.Level[node]]);
                if (rival.Label == own.Label) rival = new(tracks.SpareLabel, Links.None, Links.None);
                var before = Price(problem, tracks.Next);
                var change = random.Next(2) == 0 ? exchange.TryFutures(rival, own, 5, 100) : exchange.TryPieces(rival, own, 5, 100);
                made += change != 0 ? 1 : 0;
                if (Math.Abs(Price(problem, tracks.Next) - before - change) > 1e-4) Assert.Fail($"step {step} said {change}");
            }
        });
        Assert.That(made, Is.GreaterThan(5000));
    }

    [Test]
    public void LinearisedCostsAreExactAtTheirSolution() => SmallProblems.Check(1000, (problem, random) =>
    {
        var graph = new Graph(problem);
        var paths = Solver.Solve(problem, new() { Method = Method.Flow }).Paths.Select(path => path.Select(problem.Nodes.FromUser));
        var tracks = new Tracks(graph, StartLinks.From(Links.FromPaths(problem.NodeCount, paths)));
        var costs = new LinearisedCosts(graph, new(graph)).Near(tracks, new double[problem.Base.Count]);
        Assert.That(PriceOfFlow(problem, costs, tracks.Next), Is.EqualTo(Price(problem, tracks.Next)).Within(1e-4));
    });

    [Test]
    public void AnnealingFindsTheOptimumOfNearlyEverySmallProblem()
    {
        var missed = 0;
        SmallProblems.Check(300, (problem, _) =>
        {
            var primal = new PrimalSearch(new Graph(problem), StartLinks.None(problem.NodeCount), DualState.Never);
            primal.Relink();
            primal.Anneal(work: 500_000, DualState.Never);
            Assert.That(primal.Best.Violations, Is.Zero);
            Assert.That(primal.Best.Cost, Is.EqualTo(Price(problem, primal.Best.Next)).Within(1e-9));
            missed += primal.Best.Cost > BruteForce.Optimum(problem) + 1e-9 ? 1 : 0;
        });
        Assert.That(missed, Is.AtMost(9));
    }

    private static double Price(Problem problem, int[] next) => BruteForce.Price(problem, Links.ToPaths(problem.Nodes, next));

    private static double PriceOfFlow(Problem problem, FlowCosts costs, int[] next) => Links.ToPaths(problem.Nodes, next).Sum(path =>
        costs.Start[path[0]] + costs.End[path[^1]] + path.Sum(node => costs.Node[node])
        + path.Zip(path.Skip(1), (tail, head) => costs.Edge[problem.Base.Find(tail, head)]).Sum());

    private static OpenTrack CutOf(LabelledTracks tracks, int member, int firstNode)
    {
        var track = Enumerable.Range(0, tracks.Label.Length).Where(node => tracks.Label[node] == tracks.Label[member]).ToList();
        var before = track.LastOrDefault(node => node < firstNode, Links.None);
        return new(tracks.Label[member], before, track.FirstOrDefault(node => node >= firstNode, Links.None));
    }
}
