using ApLift.Formats;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Models;

namespace ApLift.Tracking;

/// <summary>The small networks that give the tracker its costs. Make one with <c>Trainer</c>. Threads may share it.</summary>
public sealed class TrackingModel
{
    private static readonly Lazy<TrackingModel> BuiltIn = new(() =>
    {
        using var stream = typeof(TrackingModel).Assembly.GetManifestResourceStream("default.model")!;
        return ModelFile.Read(stream, "the default model");
    });

    internal TrackingModel(bool isCalibrated = true)
    {
        IsCalibrated = isCalibrated;
        // Version 1 has four perceptrons of 32 and 16 units here, which stand side by side as one graph network without messages.
        LinkInContext = isCalibrated ? new(Shapes.LinkInContext, 96, 32, rounds: 4) : new(Shapes.LinkInContext, 128, 64, rounds: 0);
    }

    /// <summary>The model that comes with ApLift. It tracks from boxes alone, and uses embeddings where they are given.</summary>
    public static TrackingModel Default => BuiltIn.Value;

    /// <summary>Whether it was trained with embeddings. If not, it leaves them unused.</summary>
    public bool UsesAppearance => LooksInContext.Standardiser.IsMeasured || LooksAlone.Standardiser.IsMeasured;

    /// <summary>False for a model that was trained as version 1, which knows images and frame rates only as they are given.</summary>
    internal bool IsCalibrated { get; }

    internal Network LinkAlone { get; } = new(Shapes.LinkAlone, 32, 16, 1);

    internal GraphNetwork LinkInContext { get; }

    internal GraphNetwork LooksInContext { get; } = new(Shapes.LooksInContext, 48, 16, rounds: 3);

    /// <summary>Stands in for <see cref="LooksInContext"/> in a model that was trained as version 1 or 3.</summary>
    internal Network LooksAlone { get; } = new(Shapes.LooksAlone, 16, 1);

    internal Network[] Pairs { get; } = [.. Enumerable.Range(0, Shapes.PairRanges).Select(_ => new Network(Shapes.Pair, 16, 16, 1))];

    /// <summary>Used only by a model that was trained as version 1.</summary>
    internal Network PairLooks { get; } = new(Shapes.PairLooks, 16, 1);

    internal Network Presence { get; } = new(Shapes.Presence, 48, 16, 1);

    internal Network Blend { get; } = new(Shapes.Blend, 32, 16, Shapes.BlendEstimates);

    internal Network Doubt { get; } = new(Shapes.Doubt, 32, 16, 1);

    /// <summary>All numbers, in the file's order.</summary>
    internal IEnumerable<Table> Parameters
    {
        get
        {
            Network[] networks = [LinkAlone, LooksAlone, .. Pairs, PairLooks, Presence, Blend, Doubt];
            var standardisers = networks.Select(network => network.Standardiser).Append(LinkInContext.Standardiser);
            var layers = networks.SelectMany(network => network.Layers).Concat(LinkInContext.Layers);
            return TablesOf(standardisers, layers).Concat(ParametersOfLooks);
        }
    }

    internal IEnumerable<Table> ParametersOfLooks => TablesOf([LooksInContext.Standardiser], LooksInContext.Layers);

    /// <summary>Reads a model file, which may be gzipped.</summary>
    /// <exception cref="InputException">The file is no model, is damaged, or is of a later version.</exception>
    public static TrackingModel Load(string path)
    {
        using var file = InputFile.Open(path);
        return ModelFile.Read(file, file.Name);
    }

    /// <summary>Writes a model file.</summary>
    /// <exception cref="InputException">The file cannot be written. An earlier file is left as it was.</exception>
    public void Save(string path) => Save(OutputFile.Reserve(path));

    internal void Save(OutputFile file) => file.Write(stream => stream.Write(ModelFile.ToBytes(this)));

    private static IEnumerable<Table> TablesOf(IEnumerable<Standardiser> standardisers, IEnumerable<Layer> layers) =>
        standardisers.SelectMany(inputs => new[] { inputs.Mean, inputs.Scale })
            .Concat(layers.SelectMany(layer => new[] { layer.Weights, layer.Bias }));
}
