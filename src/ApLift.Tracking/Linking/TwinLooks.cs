using System.Numerics.Tensors;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// What the looks add to the overlap of two possible <see cref="Twins"/>. Loose boxes on one object overlap little but look alike, and two
/// objects that walk together overlap much but look different.
/// </summary>
internal sealed class TwinLooks(Scene scene, List<int[]> tracklets)
{
    public const float MostBonus = 0.25f;

    /// <summary>Less than the bonus, as two boxes that frame one object differently look somewhat different too.</summary>
    private const float MostPenalty = 0.15f;

    /// <summary>The log odds that earn the whole bonus.</summary>
    private const float Convincing = 3;

    /// <summary>Means over whole tracklets are compared, so an object has changed about as much as across this gap.</summary>
    private const int UsualSteps = 32;

    private readonly LookScale scale = new(scene, new(scene, tracklets));
    private readonly float[]?[] means = new float[tracklets.Count][];

    public float BonusOf(int first, int second)
    {
        var evidence = Looks.Evidence(TensorPrimitives.Dot(MeanOf(first), MeanOf(second)), scale.AtSteps(UsualSteps));
        return Math.Clamp(MostBonus * evidence / Convincing, -MostPenalty, MostBonus);
    }

    private float[] MeanOf(int tracklet) => means[tracklet] ??= scene.Looks!.Mean(tracklets[tracklet]);
}
