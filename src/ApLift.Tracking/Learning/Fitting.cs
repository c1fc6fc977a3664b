using System.Runtime.CompilerServices;

namespace ApLift.Tracking.Learning;

/// <summary>Fits networks to examples by gradient descent on random batches. Without examples, a network stays as it is.</summary>
internal sealed class Fitting(Random random, CancellationToken cancellation)
{
    /// <summary>
    /// In deviations: the most that an input which describes a whole clip is moved at random. There are few clips, and a network would
    /// otherwise know each by those inputs, and learn its answers by heart.
    /// </summary>
    public const float SharedNoise = 0.9f;

    private const float Rate = 0.006f, Decay = 0.1f;
    private const int LeastSteps = 150;

    /// <summary>Writes the gradient of the loss at the outputs of some examples.</summary>
    [MethodImpl(Hot.Loop)]
    public static void Judge(Table outputs, Examples examples, ReadOnlySpan<int> chosen, Loss loss, float weight = 1)
    {
        for (var row = 0; row < outputs.Rows; row++)
        {
            var slopes = outputs.Gradient![row];
            outputs[row].CopyTo(slopes);
            loss(slopes, examples.Targets(chosen[row]));
            foreach (ref var slope in slopes) slope *= weight;
        }
    }

    /// <summary>Trains a network from scratch.</summary>
    public void Fit(Network network, Examples examples, Loss loss, double epochs, bool blursShared = false)
    {
        if (examples.Count == 0) return;
        network.Standardiser.Measure(examples.Sample());
        foreach (var layer in network.Layers) layer.Randomise(random);
        var steps = Math.Max(LeastSteps, (int)(epochs * examples.Count / Network.Batch));
        var optimiser = new Optimiser(network.Layers, Rate, Decay);
        var tape = new Tape(isLearning: true);
        var chosen = new int[Network.Batch];
        var shared = blursShared ? examples.SharedInputs() : [];
        for (var step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (ref var example in chosen.AsSpan()) example = random.Next(examples.Count);
            var features = examples.Load(tape, chosen);
            Blur(features, shared, network.Standardiser);
            Judge(network.Forward(tape, features), examples, chosen, loss);
            tape.Backward();
            optimiser.Step((step + 1.0) / steps);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Blur(Table features, int[] inputs, Standardiser standardiser)
    {
        foreach (var input in inputs)
        {
            var scale = standardiser.Scale[0][input];
            if (scale == 0) continue;
            for (var row = 0; row < features.Rows; row++) features[row][input] += SharedNoise * ((2 * random.NextSingle()) - 1) / scale;
        }
    }
}
