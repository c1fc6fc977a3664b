using System.Runtime.InteropServices;

namespace ApLift.Tracking.Learning;

/// <summary>What a network learns from: for each example its features, and the targets that its loss reads.</summary>
internal sealed class Examples(int featureCount, int targetCount)
{
    private readonly List<float> values = [];

    public int Count => values.Count / Width;

    private int Width => featureCount + targetCount;

    public ReadOnlySpan<float> Features(int example) => CollectionsMarshal.AsSpan(values).Slice(example * Width, featureCount);

    public ReadOnlySpan<float> Targets(int example) =>
        CollectionsMarshal.AsSpan(values).Slice((example * Width) + featureCount, targetCount);

    public void Add(Describer describe, int item, params ReadOnlySpan<float> targets)
    {
        Span<float> row = stackalloc float[featureCount];
        var features = new FeatureWriter(row);
        describe(item, ref features);
        if (features.Count != featureCount || targets.Length != targetCount)
            throw new InvalidOperationException($"An example has {features.Count} features for {featureCount}, or the wrong targets.");
        values.AddRange(row);
        values.AddRange(targets);
    }
}
