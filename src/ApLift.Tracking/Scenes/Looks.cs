using System.Numerics;
using System.Numerics.Tensors;
using ApLift.Tracking.Learning;

namespace ApLift.Tracking.Scenes;

/// <summary>
/// The embeddings, on a scale that the sequence itself sets: two boxes of one frame, which show different objects, have likeness 0 on
/// average, and two of one chain of plain matches have likeness 1. So no model depends on one network's range of similarities.
/// </summary>
internal sealed class Looks
{
    private const float LeastSeparation = 0.5f;
    private const float MostSeparation = 4;
    private const int LeastExamples = 10;
    private const float LeastDeviation = 1e-3f;
    private readonly Embeddings directions;
    private readonly float[] covered;
    private readonly float separation;

    private Looks(Scene scene, Embeddings embeddings)
    {
        directions = Centre(embeddings, scene.Row);
        covered = scene.Covered;
        var apart = scene.Frames(1, leastSteps: 1) / scene.Step;
        var alike = Similarities(scene.Seeds.SelectMany(chain => chain.Zip(chain.Skip(Math.Clamp(chain.Length / 2, 1, apart)))));
        var unlike =
            Similarities(Enumerable.Range(0, scene.Count).Select(node => (node, Other(node))).Where(pair => pair.node != pair.Item2));
        if (Math.Min(alike.Length, unlike.Length) < LeastExamples) return;
        Scale = ScaleOf(alike, unlike);
        separation = BelievedSeparationOf(Scale);

        int Other(int node)
        {
            var first = scene.SliceStart[scene.Slice[node]];
            var end = scene.SliceStart[scene.Slice[node] + 1];
            return first + ((node - first + 1 + (node % Math.Max(1, end - first - 1))) % (end - first));
        }
    }

    /// <summary>The mean similarity of one object (X) and of two (Y), and the two's deviations (Z, W).</summary>
    public Vector4 Scale { get; }

    public int Size => directions.Size;

    public ReadOnlySpan<float> this[int node] => directions[node];

    /// <summary>Embeddings that are nearly perfect are described as the best that a model has been taught.</summary>
    public static Vector4 ScaleOf(float[] same, float[] other)
    {
        var means = new Vector2(TensorPrimitives.Average<float>(same), TensorPrimitives.Average<float>(other));
        var least = Math.Max(LeastDeviation, (means.X - means.Y) / (2 * MostSeparation));
        return new(means, Math.Max(TensorPrimitives.StdDev<float>(same), least), Math.Max(TensorPrimitives.StdDev<float>(other), least));
    }

    /// <summary>Null if the embeddings do not tell this sequence's objects apart.</summary>
    public static Looks? Calibrate(Scene scene, Embeddings embeddings, Action<string>? notice)
    {
        var looks = new Looks(scene, embeddings);
        if (looks.separation >= LeastSeparation) return looks;
        notice?.Invoke(
            "the embeddings do not tell objects apart here, so they are not used; are their rows in the order of the detections?");
        return null;
    }

    /// <summary>
    /// The mean direction of some nodes; the dot product of two means is the mean similarity of their nodes. A hidden box shows whoever
    /// hides it, so it counts less.
    /// </summary>
    public float[] Mean(ReadOnlySpan<int> nodes) => Mean(nodes, new float[Size]);

    /// <summary>The same, written over <paramref name="mean"/>.</summary>
    public float[] Mean(ReadOnlySpan<int> nodes, float[] mean)
    {
        Array.Clear(mean);
        var total = 0f;
        foreach (var node in nodes)
        {
            var weight = MathF.Pow(1.1f - covered[node], 3);
            TensorPrimitives.MultiplyAdd(this[node], weight, mean, mean);
            total += weight;
        }
        TensorPrimitives.Divide(mean, total, mean);
        return mean;
    }

    /// <summary>The first inputs of a network whose output is added to the logit that the boxes gave.</summary>
    /// <param name="similarity">The dot product of two means.</param>
    /// <param name="hidden">How far covered the two ends are.</param>
    /// <param name="seconds">The gap.</param>
    /// <param name="support">The nodes behind the shorter side.</param>
    /// <param name="atGap">As <see cref="Scale"/>, for neighbours at this gap.</param>
    /// <param name="features">Takes the inputs.</param>
    public void Describe(float similarity, float hidden, float seconds, int support, Vector4 atGap, ref FeatureWriter features)
    {
        var likeness = (similarity - Scale.Y) / (Scale.X - Scale.Y);
        features.Add(likeness, (likeness - 0.5f) * separation, separation, hidden);
        features.Add(MathF.Sqrt(seconds), 1f / support);
        var fromSame = (similarity - atGap.X) / atGap.Z;
        var fromOther = (similarity - atGap.Y) / atGap.W;
        features.AddRoots(new(fromSame, fromOther, Evidence(similarity, atGap), BelievedSeparationOf(atGap)));
    }

    /// <summary>The log odds of one object against two, if both have normal similarities of one deviation.</summary>
    public static float Evidence(float similarity, Vector4 scale) =>
        Math.Max(BelievedSeparationOf(scale), 0) * (similarity - ((scale.X + scale.Y) / 2)) * 2 / (scale.Z + scale.W);

    /// <summary>In deviations: how far the similarities of one object lie above those of two.</summary>
    public static float SeparationOf(Vector4 scale) => 2 * (scale.X - scale.Y) / (scale.Z + scale.W);

    private static float BelievedSeparationOf(Vector4 scale) => Math.Min(SeparationOf(scale), MostSeparation);

    /// <summary>Unit vectors from the mean direction: what all embeddings share says nothing about any of them.</summary>
    private static Embeddings Centre(Embeddings embeddings, int[] rows)
    {
        var size = embeddings.Size;
        var mean = new float[embeddings.Size];
        var values = new float[rows.Length * size];
        for (var node = 0; node < rows.Length; node++)
        {
            Normalise(embeddings[rows[node]], Vector(node));
            TensorPrimitives.MultiplyAdd(Vector(node), 1f / rows.Length, mean, mean);
        }
        for (var node = 0; node < rows.Length; node++)
        {
            TensorPrimitives.Subtract(Vector(node), mean, Vector(node));
            Normalise(Vector(node), Vector(node));
        }
        return new(values, size);

        Span<float> Vector(int node) => values.AsSpan(node * size, size);
    }

    private static void Normalise(ReadOnlySpan<float> vector, Span<float> unit)
    {
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude(vector));
        if (largest == 0) return;
        TensorPrimitives.Divide(vector, largest, unit);
        TensorPrimitives.Divide(unit, TensorPrimitives.Norm(unit), unit);
    }

    private float[] Similarities(IEnumerable<(int, int)> pairs) =>
        [.. pairs.Select(pair => TensorPrimitives.Dot(this[pair.Item1], this[pair.Item2]))];
}
