using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace ApLift.Tracking.Learning;

/// <summary>
/// Fits a graph network to a stream of small graphs. It learns a few examples by heart sooner than it learns from them, so each is shown
/// only a few times, and old ones make room for new.
/// </summary>
internal sealed class GraphFitting(GraphNetwork network, Random random, CancellationToken cancellation)
{
    private const float Rate = 0.004f, Decay = 0.15f;
    private const int EdgesPerBatch = 512;

    /// <summary>Of the whole training, however few examples there are.</summary>
    private const int LeastSteps = 600;

    /// <summary>How often an example is shown, on average.</summary>
    private const float Showings = 4;

    /// <summary>Bounds the memory.</summary>
    private const int MostEdges = 1_500_000;

    /// <summary>The logits before any message are trained too: that steadies the start, and lets the messages' worth be measured.</summary>
    private const float WeightBeforeMessages = 0.3f;

    /// <summary>What is added to a state should start small.</summary>
    private const float MessageGain = 0.3f;

    /// <summary>In deviations: the most that an input is moved at random. Each new detector and camera moves them all a little.</summary>
    private const float Noise = 0.5f;

    private readonly Examples examples = new(network.Inputs, Losses.LogisticTargets);
    private readonly Queue<Part> parts = [];
    private readonly Optimiser optimiser = new(network.Layers, Rate, Decay);
    private readonly Tape tape = new(isLearning: true);
    private float[] noises = [];
    private int edgesMet;
    private double progress;

    /// <summary>Adds a graph, and gives the examples to which the caller must then add its edges, in their order.</summary>
    public Examples Add(Edges graph)
    {
        parts.Enqueue(new(graph, examples.Count));
        return examples;
    }

    /// <summary>Learns from the graphs that it holds, for as long as the new ones warrant.</summary>
    /// <param name="until">The share of the whole training that is done afterward.</param>
    public void Practise(double until)
    {
        if (parts.Count == 0) return;
        if (!network.Standardiser.IsMeasured) Initialise();
        var steps = (int)Math.Max(LeastSteps * (until - progress), Showings * (examples.Count - edgesMet) / EdgesPerBatch);
        foreach (var (step, batch) in Batches().Take(steps).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            Learn(batch);
            optimiser.Step(double.Lerp(progress, until, (double)step / steps));
        }
        progress = until;
        edgesMet = examples.Count;
        while (examples.Count - parts.Peek().First > MostEdges) parts.Dequeue();
        examples.ForgetBefore(parts.Peek().First);
    }

    private void Initialise()
    {
        network.Standardiser.Measure(examples.Sample());
        Layer[] damped = [network.EndFromItself, network.EndFromOpposite, network.EdgeAsLeg, network.EdgeAsSpan, network.Update];
        foreach (var layer in network.Layers) layer.Randomise(random, damped.Contains(layer) ? MessageGain : 1);
        noises = new float[network.Inputs];
        noises.AsSpan().Fill(Noise);
        foreach (var input in examples.SharedInputs()) noises[input] = Fitting.SharedNoise;
    }

    private void Learn(List<Part> batch)
    {
        int[] chosen = [.. batch.SelectMany(part => Enumerable.Range(part.First, part.Graph.Count))];
        var features = examples.Load(tape, chosen);
        network.Standardiser.Apply(features);
        var firstRow = 0;
        foreach (var (graph, _) in batch)
        {
            Blur(features, firstRow, graph.Count);
            firstRow += graph.Count;
        }
        var (before, after) = network.Forward(tape, features, Edges.SideBySide(batch.Select(part => part.Graph)));
        Fitting.Judge(before, examples, chosen, Losses.Logistic, WeightBeforeMessages);
        Fitting.Judge(after, examples, chosen, Losses.Logistic);
        tape.Backward();
    }

    /// <summary>All rows of a graph move alike, or its messages would average the noise away.</summary>
    [MethodImpl(Hot.Loop)]
    private void Blur(Table features, int firstRow, int rows)
    {
        Span<float> shift = stackalloc float[noises.Length];
        for (var input = 0; input < shift.Length; input++) shift[input] = noises[input] * ((2 * random.NextSingle()) - 1);
        for (var row = firstRow; row < firstRow + rows; row++) TensorPrimitives.Add(features[row], shift, features[row]);
    }

    /// <summary>Goes through all graphs in a random order, again and again.</summary>
    private IEnumerable<List<Part>> Batches()
    {
        var order = parts.ToArray();
        var batch = new List<Part>();
        var edges = 0;
        while (true)
        {
            random.Shuffle(order);
            foreach (var part in order)
            {
                batch.Add(part);
                edges += part.Graph.Count;
                if (edges < EdgesPerBatch) continue;
                yield return batch;
                batch = [];
                edges = 0;
            }
        }
    }

    /// <summary>A graph, and the example of its first edge; the others follow.</summary>
    private readonly record struct Part(Edges Graph, int First);
}
