using ApLift.Tracking.Learning;

namespace ApLift.Tracking.Models;

/// <summary>
/// Reads the parameters of a model of version 1 into today's networks. Its features are the first of today's and its layers are no wider,
/// so with zeros for the rest each network computes what it did. The file has, for each perceptron, its inputs' means, their scales, and
/// for each unit of each layer its weights and then its bias.
/// </summary>
internal sealed class VersionOne
{
    private const int ParameterCount = 20_717;
    private const int AloneFeatures = 64, ContextFeatures = 13;
    private const int Perceptrons = 4, FirstUnits = 32, SecondUnits = 16;
    private const int BlendEstimates = 6;

    /// <summary>The logit of the smoother's further estimates.</summary>
    private const float NeverChosen = -1000;

    private readonly Queue<float> values;

    private VersionOne(float[] values) => this.values = new(values);

    /// <summary>Null if the values are too many or too few.</summary>
    public static TrackingModel? Migrate(float[] values)
    {
        if (values.Length != ParameterCount) return null;
        var reader = new VersionOne(values);
        var model = new TrackingModel(isCalibrated: false);
        reader.Read(model.LinkAlone, AloneFeatures, 32, 16, 1);
        reader.ReadSideBySide(model.LinkInContext);
        reader.Read(model.LooksAlone, 6, 8, 1);
        foreach (var network in model.Pairs) reader.Read(network, 48, 16, 8, 1);
        reader.Read(model.PairLooks, 6, 8, 1);
        reader.Read(model.Presence, 18, 24, 12, 1);
        reader.Read(model.Blend, 24, 24, 16, BlendEstimates);
        model.Blend.Layers[^1].Bias[0][BlendEstimates..].Fill(NeverChosen);
        return model;
    }

    private static int[] Range(int first, int count) => [.. Enumerable.Range(first, count)];

    private void Read(Network network, params int[] widths)
    {
        Read(network.Standardiser, Range(0, widths[0]));
        foreach (var (index, layer) in network.Layers.Index()) Read(layer, Range(0, widths[index]), Range(0, widths[index + 1]));
    }

    /// <summary>The mean of some perceptrons with one standardisation is a perceptron with their units side by side.</summary>
    private void ReadSideBySide(GraphNetwork network)
    {
        int[] inputs = [.. Range(0, AloneFeatures), .. Range(Shapes.LinkAlone, ContextFeatures)];
        for (var perceptron = 0; perceptron < Perceptrons; perceptron++)
        {
            var first = Range(perceptron * FirstUnits, FirstUnits);
            var second = Range(perceptron * SecondUnits, SecondUnits);
            Read(network.Standardiser, inputs);
            Read(network.Encoder, inputs, first);
            Read(network.FirstState, first, second);
            Read(network.Readout, second, [0], share: 1f / Perceptrons);
        }
    }

    private void Read(Standardiser standardiser, int[] inputs)
    {
        foreach (var input in inputs) standardiser.Mean[0][input] = values.Dequeue();
        foreach (var input in inputs) standardiser.Scale[0][input] = values.Dequeue();
    }

    private void Read(Layer layer, int[] inputs, int[] units, float share = 1)
    {
        foreach (var unit in units)
        {
            foreach (var input in inputs) layer.Weights[input][unit] = share * values.Dequeue();
            layer.Bias[0][unit] += share * values.Dequeue();
        }
    }
}
