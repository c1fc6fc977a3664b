using ApLift.Tests;
using ApLift.Tracking.Multicut;

namespace ApLift.Tracking.Tests;

public class MulticutTests
{
    private static readonly SolverOptions Multicut = new() { Method = Method.Multicut };

    [Test]
    public void ClustersAreConnectedAndNearlyAlwaysOptimal()
    {
        const int Count = 1000;
        var (optimal, greedy) = (0, 0);
        SmallProblems.CheckSeeds(Count, random =>
        {
            var sample = new Sample(random, random.Next(6, 9));
            var clusters = MulticutMethod.Cluster(sample.Graph, () => false);
            var (labels, optimum) = (sample.LabelsOf(clusters), sample.Optimum());
            Assert.That(sample.IsFeasible(labels));
            Assert.That(Enumerable.Range(0, clusters.Count).Sum(clusters.CostOf), Is.EqualTo(sample.Price(labels)).Within(1e-9));
            optimal += sample.Price(labels) < optimum + 1e-9 ? 1 : 0;
            var contracted = new Clustering(sample.Graph, GreedyContraction.Cluster(sample.Graph, () => false));
            greedy += sample.Price(sample.LabelsOf(contracted)) < optimum + 1e-9 ? 1 : 0;
        });
        TestContext.Out.WriteLine($"Optimal on {optimal} of {Count}; by contraction alone on {greedy}.");
        Assert.That(optimal, Is.GreaterThan(Math.Max(0.9 * Count, greedy)));
    }

    [Test]
    public void ClustersAreConnectedWheneverItIsInterrupted() => SmallProblems.CheckSeeds(200, random =>
    {
        var (sample, steps) = (new Sample(random, 40), random.Next(120));
        Assert.That(sample.IsFeasible(sample.LabelsOf(MulticutMethod.Cluster(sample.Graph, () => steps-- <= 0))));
    });

    [Test]
    public void ALiftedEdgeJoinsNothingButPaysForAJoin([Values(-1.0, -3.0)] double lifted)
    {
        MulticutEdge[] edges = [new(0, 1, -1, true), new(1, 2, 2, true), new(0, 2, lifted, false), new(0, 3, -9, false)];
        var graph = new MulticutGraph([1, 2, 3, 4], edges, penalty: 0, reach: 0);
        var clusters = MulticutMethod.Cluster(graph, () => false);
        Assert.That(clusters[clusters.LabelOf(0)], Is.EqualTo(lifted < -2 ? [0, 1, 2] : new[] { 0, 1 }));
    }

    [Test]
    public void DuplicatesMergeIntoOneBoxAFrame()
    {
        Detection[] walker = [.. Enumerable.Range(1, 60).Select(frame => new Detection(frame, new(100 + (2 * frame), 200, 50, 120), 0.95))];
        var doubles = walker.Where(one => one.Frame % 3 == 0)
            .Select(one => new Detection(one.Frame, new(one.Box.Left + 4, 201, 50, 120), 0.9));
        var result = Tracker.Track(new([.. walker, .. doubles], 25), null, Multicut);
        Assert.That(result.Solution.Paths.Select(path => path.Count).ToArray(), Is.EqualTo(new[] { 80 }));
        Assert.That(result.Solution is { LowerBound: null, Status: SolveStatus.IterationLimit });
        Assert.That(result.Boxes.Select(box => (box.Id, box.Detection)), Is.EqualTo(Enumerable.Range(0, 60).Select(row => (1, row))));
    }

    [Test]
    public void ItNeedsBoxes() => Assert.That(
        () => Solver.Solve(new ProblemBuilder(1).Build(), Multicut),
        Throws.TypeOf<InputException>().With.Message.Contains("only for tracking"));

    /// <summary>A random problem, with prices and connectivity that share no logic with the method.</summary>
    private sealed class Sample
    {
        private readonly double[,] cost;
        private readonly List<MulticutEdge> edges = [];
        private readonly int count;

        public Sample(Random random, int count)
        {
            int[] frames = [.. Enumerable.Range(0, count).Select(_ => random.Next(count)).Order()];
            var (penalty, reach, regular) = (random.Next(2), random.Next(4), (0.5 * random.NextDouble()) + 0.3);
            (this.count, cost) = (count, new double[count, count]);
            foreach (var (a, b) in Pairs)
            {
                var isStored = random.Next(5) > 0;
                cost[a, b] = isStored ? (4 * random.NextDouble()) - 2.2 : frames[b] - frames[a] <= reach ? penalty : 0;
                if (isStored) edges.Add(new(a, b, cost[a, b], random.NextDouble() < regular * 8 / count));
            }
            Graph = new(frames, edges, penalty, reach);
        }

        public MulticutGraph Graph { get; }

        private IEnumerable<(int, int)> Pairs => Enumerable.Range(0, count).SelectMany(b => Enumerable.Range(0, b).Select(a => (a, b)));

        public int[] LabelsOf(Clustering clusters) => [.. Enumerable.Range(0, count).Select(clusters.LabelOf)];

        public double Price(int[] labels) => Pairs.Sum(pair => labels[pair.Item1] == labels[pair.Item2] ? cost[pair.Item1, pair.Item2] : 0);

        public bool IsFeasible(int[] labels)
        {
            int[] part = [.. Enumerable.Range(0, count)];
            foreach (var edge in edges.Where(edge => edge.IsRegular && labels[edge.First] == labels[edge.Second]))
                part.AsSpan().Replace(part[edge.First], part[edge.Second]);
            return part.Distinct().Count() == labels.Distinct().Count();
        }

        public double Optimum()
        {
            var (labels, best) = (new int[count], 0.0);
            Extend(0, 0, 0);
            return best;

            void Extend(int node, int used, double price)
            {
                if (node == count && price < best && IsFeasible(labels)) best = price;
                for (var label = 0; node < count && label <= used; label++)
                {
                    var added = 0.0;
                    for (var earlier = 0; earlier < node; earlier++) added += labels[earlier] == label ? cost[earlier, node] : 0;
                    labels[node] = label;
                    Extend(node + 1, Math.Max(used, label + 1), price + added);
                }
            }
        }
    }
}
