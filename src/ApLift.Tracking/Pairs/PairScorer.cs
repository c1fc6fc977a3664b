using System.Numerics.Tensors;
using ApLift.Tracking.Learning;

namespace ApLift.Tracking.Pairs;

/// <summary>Gives pairs their logits, by one network for each range of time gaps.</summary>
internal sealed class PairScorer(PairFinder finder, TrackingModel model)
{
    private readonly Tape tape = new();
    private readonly List<int> inRange = [];

    public static int RangeOf(float seconds) => seconds switch
    {
        < 0.3f => 0,
        < 1 => 1,
        _ => 2,
    };

    /// <summary>The logits of the finder's current pairs.</summary>
    public float[] Score()
    {
        var logits = new float[finder.Pairs.Length];
        for (var range = 0; range < model.Pairs.Length; range++)
        {
            inRange.Clear();
            for (var item = 0; item < logits.Length; item++)
            {
                if (RangeOf(finder.SecondsOf(finder.Pairs[item])) == range) inRange.Add(item);
            }
            var scored = model.Pairs[range].Evaluate(inRange.Count,
                (int i, ref FeatureWriter features) => finder.Describe(inRange[i], ref features), tape);
            for (var i = 0; i < scored.Length; i++) logits[inRange[i]] = scored[i];
        }
        // Two single boxes' looks mislead more than they tell. Later models hear of looks from the fragments' links alone.
        if (!model.IsCalibrated && finder.HasLooks)
            TensorPrimitives.Add(logits, model.PairLooks.Evaluate(logits.Length, finder.DescribeLooks, tape), logits);
        return logits;
    }
}
