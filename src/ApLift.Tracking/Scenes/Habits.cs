using System.Numerics;
using System.Runtime.CompilerServices;

namespace ApLift.Tracking.Scenes;

/// <summary>
/// How things move in this video, by the tracks so far: for each gap, how far three in four objects get, and by how much a straight line
/// misses them. Lengths are in box sizes, along each axis apart. At a gap of one step they are the detector's jitter.
/// </summary>
internal sealed class Habits
{
    /// <summary>Gaps of 1, 2, 4 and so on steps are measured.</summary>
    private const int Octaves = 9;

    private const int Samples = 200;
    private const int LeastSamples = 8;
    private const double Share = 0.75, RareShare = 0.97;
    private const float EvenWildness = 2;

    /// <summary>Of a length, where the gap doubles beyond what the tracks show: between diffusion and a steady drift.</summary>
    private const float Growth = 1.6f;

    /// <summary>Where the tracks show nothing at all.</summary>
    private const float FirstGuess = 0.15f;

    /// <summary>Boxes that were drawn, not detected, have no jitter, and a unit must not be 0.</summary>
    private const float LeastLength = 0.005f;

    private readonly int step;
    private readonly Rect[] changes;
    private readonly Rect[] misses;

    [MethodImpl(Hot.Loop)]
    public Habits(Scene scene, ChainIndex tracks)
    {
        step = scene.Step;
        var changed = new List<Rect>[Octaves];
        var missed = new List<Rect>[Octaves];
        for (var octave = 0; octave < Octaves; octave++)
        {
            changed[octave] = [];
            missed[octave] = [];
        }
        foreach (var node in Statistics.EvenSample(scene.Count, Samples).Where(node => tracks.Owner[node] >= 0))
        {
            var end = new TrackEnd(scene, tracks.ChainOf(node), tracks.Place[node], inward: -1);
            for (var octave = 0; octave < Octaves; octave++)
            {
                var frames = (int)Math.Min((long)step << octave, int.MaxValue);
                var later = tracks.Follow(node, frames);
                if (later < 0) continue;
                var box = scene.Boxes[later];
                var seconds = scene.Seconds(frames);
                var recent = Rects.Change(end.Recent.After(seconds), box);
                var steady = Rects.Change(end.Steady.After(seconds), box);
                changed[octave].Add(Rect.Abs(Rects.Change(end.Box, box)));
                missed[octave].Add(Rect.Abs(TrackEnd.Positions(recent, steady)));
            }
        }
        changes = Summarise(changed);
        misses = Summarise(missed);
        float[] steps = [.. changed[0].Select(change => change.Centre.Length() + LeastLength)];
        Wildness = steps.Length < LeastSamples ? EvenWildness : Statistics.Quantile(steps, RareShare) / Statistics.Quantile(steps, 0.5);
    }

    /// <summary>A rare, long step beside a usual one: near 2 where things drift evenly, and far more where they rest and dash.</summary>
    public float Wildness { get; }

    /// <summary>Of a box's four coordinates over some frames.</summary>
    public Rect Change(int frames) => At(changes, frames);

    /// <summary>The x and y by which <see cref="TrackEnd.Recent"/> misses, then those of <see cref="TrackEnd.Steady"/>.</summary>
    public Vector4 Miss(int frames) => At(misses, frames);

    private static Rect[] Summarise(List<Rect>[] samples)
    {
        var lengths = new Rect[Octaves];
        for (var octave = 0; octave < Octaves; octave++)
        {
            var least = octave == 0 ? new Rect(LeastLength) : lengths[octave - 1];
            var guess = octave == 0 ? new Rect(FirstGuess) : Growth * least;
            lengths[octave] = samples[octave].Count < LeastSamples ? guess : Rect.Max(least, Statistics.Quantile(samples[octave], Share));
        }
        return lengths;
    }

    [MethodImpl(Hot.Inline)]
    private Rect At(Rect[] lengths, int frames)
    {
        var steps = Math.Max(1, frames / step);
        var octave = Math.Min(BitOperations.Log2((uint)steps), Octaves - 2);
        return Rect.Lerp(lengths[octave], lengths[octave + 1], ((float)steps / (1 << octave)) - 1);
    }
}
