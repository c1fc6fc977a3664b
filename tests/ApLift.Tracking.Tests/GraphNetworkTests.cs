using ApLift.Tracking.Learning;

namespace ApLift.Tracking.Tests;

/// <summary>The oracle is the network's formula in plain loops over doubles, and its central differences.</summary>
internal sealed class GraphNetworkTests
{
    private const int Inputs = 5, Nodes = 7, Rounds = 3;

    private static readonly Edges Graph = new(
        [0, 0, 1, 1, 2, 2, 3, 3, 4, 0, 1, 0, 2], [2, 3, 2, 3, 4, 5, 4, 5, 6, 6, 5, 4, 6], Nodes,
        [.. Enumerable.Range(0, 13).Select(edge => edge % 3 == 0)]);

    [Test]
    public void LogitsAndGradientsEqualTheOracles([Values(1, 2)] int seed)
    {
        var random = new Random(seed);
        var network = new GraphNetwork(Inputs, 32, 16, Rounds);
        foreach (var layer in network.Layers)
        {
            layer.Randomise(random, gain: 0.7f);
            foreach (ref var bias in layer.Bias[0]) bias = random.NextSingle() - 0.5f;
        }
        var examples = new Examples(Inputs, Losses.LogisticTargets);
        for (var edge = 0; edge < Graph.Count; edge++) examples.Add(Draw, edge, edge % 2, 1, 0);
        _ = new Optimiser(network.Layers, highestRate: 0, decay: 0);
        var tape = new Tape(isLearning: true);
        var features = examples.Load(tape, [.. Enumerable.Range(0, Graph.Count)]);
        var oracle = new Oracle(network, [.. Enumerable.Range(0, Graph.Count).Select(edge => Doubles(features[edge]))]);

        var (_, logits) = network.Forward(tape, features, Graph);
        Fitting.Judge(logits, examples, [.. Enumerable.Range(0, Graph.Count)], Losses.Logistic);
        tape.Backward();

        Assert.That(Enumerable.Range(0, Graph.Count).Select(edge => (double)logits[edge][0]), Is.EqualTo(oracle.Logits()).Within(1e-4));
        foreach (var table in network.Layers.SelectMany(layer => new[] { layer.Weights, layer.Bias }))
        {
            for (var trial = 0; trial < 4; trial++)
            {
                var row = random.Next(table.Rows);
                var column = random.Next(table.Columns);
                Assert.That(table.Gradient![row][column], Is.EqualTo(oracle.Slope(table, row, column)).Within(1e-4));
            }
        }

        void Draw(int item, ref FeatureWriter row)
        {
            for (var input = 0; input < Inputs; input++) row.Add((2 * random.NextSingle()) - 1);
        }
    }

    [Test]
    public void MessagesLetAnEdgeSeeItsRivals()
    {
        // Of the edges that leave a node, the one with the highest feature is right: no edge can tell that alone.
        var random = new Random(1);
        var fan = new Edges([0, 0], [1, 2], 3, [false, false]);
        var network = new GraphNetwork(1, 16, 16, Rounds);
        var fitting = new GraphFitting(network, random, default);
        for (var graph = 0; graph < 10_000; graph++)
        {
            var level = 3 * random.NextSingle();
            var examples = fitting.Add(fan);
            examples.Add((int _, ref FeatureWriter row) => row.Add(level), 0, 0, 1, 0);
            examples.Add((int _, ref FeatureWriter row) => row.Add(level + 0.5f), 1, 1, 1, 0);
        }
        fitting.Practise(until: 1);
        Assert.That(network.Evaluate(fan, (int edge, ref FeatureWriter row) => row.Add(1.5f + (0.5f * edge)), new())[0], Is.LessThan(-2));
        Assert.That(network.Evaluate(fan, (int edge, ref FeatureWriter row) => row.Add(1.5f - (0.5f * edge)), new())[0], Is.GreaterThan(2));
    }

    [Test]
    public void AGraphPlayedBackwardGetsTheSameLogits()
    {
        var network = new GraphNetwork(1, 16, 16, Rounds);
        network.Standardiser.Scale[0].Fill(1);
        foreach (var (index, layer) in network.Layers.Index()) layer.Randomise(new(index));
        var backward = new Edges(Graph.Heads, Graph.Tails, Nodes, Array.ConvertAll(Graph.IsTurned, isTurned => !isTurned));
        Assert.That(network.Evaluate(backward, Describe, new()), Is.EqualTo(network.Evaluate(Graph, Describe, new())).Within(1e-5));

        static void Describe(int edge, ref FeatureWriter row) => row.Add(MathF.Sin(edge));
    }

    [Test]
    public void NeighbourhoodsHoldEveryEdgeOnceAndKeepSmallPartsWhole()
    {
        var twice = Edges.SideBySide([Graph, Graph]);
        var shuffled = Enumerable.Range(0, twice.Count).ToArray();
        new Random(1).Shuffle(shuffled);
        var groups = twice.Subgraph(shuffled).Neighbourhoods(Graph.Count).ToList();
        Assert.That(groups.SelectMany(group => group), Is.EquivalentTo(shuffled));
        Assert.That(groups.Select(group => group.DistinctBy(edge => shuffled[edge] / Graph.Count).Count()), Is.All.EqualTo(1));
    }

    private static double[] Doubles(Span<float> values) => Array.ConvertAll(values.ToArray(), value => (double)value);

    private sealed class Oracle(GraphNetwork network, double[][] features)
    {
        private (Table? Table, int Row, int Column, double By) nudge;

        public double Slope(Table table, int row, int column)
        {
            const double Step = 1e-7;
            nudge = (table, row, column, Step);
            var above = Loss();
            nudge = (table, row, column, -Step);
            return (above - Loss()) / (2 * Step);
        }

        public double[] Logits()
        {
            var states = Array.ConvertAll(features, input => Leaky(Affine(network.FirstState, Leaky(Affine(network.Encoder, input)))));
            for (var round = 0; round < Rounds; round++)
            {
                var before = states;
                states = [.. AllEdges.Select(edge => Plus(before[edge], Times(network.Update, Leaky(Heard(before, edge)))))];
            }
            return Array.ConvertAll(states, state => Affine(network.Readout, state)[0]);
        }

        private static IEnumerable<int> AllEdges => Enumerable.Range(0, Graph.Count);

        /// <summary>Each path of two edges beside a third, in both orders.</summary>
        private static (int Leg, int Other, int Span)[] Triangles { get; } =
        [
            ..
            from first in AllEdges
            from second in AllEdges
            from span in AllEdges
            where Graph.Heads[first] == Graph.Tails[second]
            where Graph.Tails[span] == Graph.Tails[first] && Graph.Heads[span] == Graph.Heads[second]
            from triangle in new[] { (first, second, span), (second, first, span) }
            select triangle,
        ];

        private static double[] Plus(params double[][] terms) => [.. terms[0].Select((_, unit) => terms.Sum(term => term[unit]))];

        private static double[] Largest(IEnumerable<double[]> terms, int width) =>
            terms.Aggregate(new double[width], (a, b) => [.. a.Zip(b, Math.Max)]);

        private static double[] Leaky(double[] values) => Array.ConvertAll(values, value => value > 0 ? value : Tape.Leak * value);

        private double Loss() => Logits().Select((logit, edge) => Math.Log(1 + Math.Exp(edge % 2 == 1 ? -logit : logit))).Sum();

        private double[] Heard(double[][] states, int edge)
        {
            var atTail = End(states, Graph.Tails[edge], isLeaving: true);
            var atHead = End(states, Graph.Heads[edge], isLeaving: false);
            var width = network.TriangleFromLeg.Outputs;
            var asLeg = Largest(Triangles.Where(found => found.Leg == edge).Select(found => Triangle(states, found)), width);
            var asSpan = Largest(Triangles.Where(found => found.Span == edge).Select(found => Triangle(states, found)), width);
            return Plus(
                Times(network.EdgeFromItself, states[edge]),
                Affine(network.EdgeFromFirstEnd, Graph.IsTurned[edge] ? atHead : atTail),
                Affine(network.EdgeFromSecondEnd, Graph.IsTurned[edge] ? atTail : atHead),
                Times(network.EdgeAsLeg, asLeg),
                Times(network.EdgeAsSpan, asSpan));
        }

        private double[] End(double[][] states, int node, bool isLeaving) => Leaky(Plus(
            Times(network.EndFromItself, Messages(states, node, isLeaving)),
            Affine(network.EndFromOpposite, Messages(states, node, !isLeaving))));

        private double[] Messages(double[][] states, int node, bool isLeaving) => Largest(
            from edge in AllEdges
            where (isLeaving ? Graph.Tails : Graph.Heads)[edge] == node
            select Leaky(Affine(isLeaving == Graph.IsTurned[edge] ? network.ToSecondEnd : network.ToFirstEnd, states[edge])),
            network.ToFirstEnd.Outputs);

        private double[] Triangle(double[][] states, (int Leg, int Other, int Span) edges) => Leaky(Plus(
            Affine(network.TriangleFromLeg, states[edges.Leg]),
            Affine(network.TriangleFromOtherLeg, states[edges.Other]),
            Affine(network.TriangleFromSpan, states[edges.Span])));

        private double[] Affine(Layer layer, double[] input) =>
            [.. Times(layer, input).Select((sum, unit) => sum + At(layer.Bias, 0, unit))];

        private double[] Times(Layer layer, double[] input)
        {
            var sums = new double[layer.Outputs];
            for (var i = 0; i < input.Length; i++)
            {
                for (var unit = 0; unit < sums.Length; unit++) sums[unit] += input[i] * At(layer.Weights, i, unit);
            }
            return sums;
        }

        private double At(Table table, int row, int column) =>
            table[row][column] + (table == nudge.Table && row == nudge.Row && column == nudge.Column ? nudge.By : 0);
    }
}
