using System.Numerics.Tensors;

namespace ApLift.Tracking.Learning;

/// <summary>What a network learns from: for each example its features, at half precision, and the targets that its loss reads.</summary>
internal sealed class Examples(int featureCount, int targetCount)
{
    /// <summary>Pages are never copied, as a growing list would be.</summary>
    private const int PageSize = 1024;

    private readonly List<Half[]> features = [];
    private readonly List<float[]> targets = [];

    public int Count { get; private set; }

    public ReadOnlySpan<float> Targets(int example) => Place(targets, example, targetCount);

    /// <summary>Starts a batch with the features of some examples.</summary>
    public Table Load(Tape tape, int[] chosen)
    {
        var table = tape.Start(chosen.Length, featureCount);
        for (var row = 0; row < chosen.Length; row++)
            TensorPrimitives.ConvertToSingle(Place(features, chosen[row], featureCount), table[row]);
        return table;
    }

    /// <summary>Frees the memory of the earlier examples. The others keep their numbers.</summary>
    public void ForgetBefore(int example)
    {
        for (var page = 0; page < example / PageSize; page++)
        {
            features[page] = [];
            targets[page] = [];
        }
    }

    public void Add(Describer describe, int item, params ReadOnlySpan<float> wanted)
    {
        if (Count % PageSize == 0)
        {
            features.Add(new Half[PageSize * featureCount]);
            targets.Add(new float[PageSize * targetCount]);
        }
        Span<float> row = stackalloc float[featureCount];
        FeatureWriter.Fill(row, describe, item);
        // A value beyond the halves would spoil its input's mean.
        TensorPrimitives.MinNumber(row, (float)Half.MaxValue, row);
        TensorPrimitives.MaxNumber(row, (float)Half.MinValue, row);
        TensorPrimitives.ConvertToHalf(row, Place(features, Count, featureCount));
        wanted.CopyTo(Place(targets, Count, targetCount));
        Count++;
    }

    /// <summary>The features of evenly spaced examples, enough to tell their means.</summary>
    public Table Sample()
    {
        const int Enough = 8192;
        var rows = Math.Min(Count, Enough);
        return Load(new(), [.. Enumerable.Range(0, rows).Select(row => (int)((long)row * Count / rows))]);
    }

    /// <summary>The inputs that nearly always equal those of the example before: they describe a whole clip, not an item.</summary>
    public int[] SharedInputs()
    {
        const int Enough = 2000;
        const double Nearly = 0.9;
        var stride = Math.Max(1, Count / Enough);
        var tried = Enumerable.Range(0, (Count - 1) / stride).Select(i => i * stride).ToList();
        var inputs = Enumerable.Range(0, featureCount);
        return [.. inputs.Where(input => tried.Count(example => Repeats(example, input)) > Nearly * tried.Count)];

        bool Repeats(int example, int input) =>
            Place(features, example, featureCount)[input] == Place(features, example + 1, featureCount)[input];
    }

    private static Span<T> Place<T>(List<T[]> pages, int example, int width) =>
        pages[example / PageSize].AsSpan(example % PageSize * width, width);
}
