using System.Numerics;
using System.Numerics.Tensors;

namespace ApLift.Tracking.Scenes;

/// <summary>
/// How well the embeddings tell objects apart in this sequence, at each gap: the similarity of a track with itself that much later,
/// beside that with its neighbour there. Light and background make all that is near look alike, so strangers far away would flatter them.
/// </summary>
internal sealed class LookScale
{
    /// <summary>Gaps of 2, 8, 32 and 128 steps are measured.</summary>
    private const int Gaps = 4;

    private const int Samples = 150;
    private const int LeastSamples = 12;
    private const int NodesInMean = 8;

    /// <summary>Where the tracks are too short to tell, an object's lead over its neighbour is taken to shrink so with each gap.</summary>
    private const float Fading = 0.7f;

    private readonly int step;
    private readonly Vector4[] scales = new Vector4[Gaps];

    public LookScale(Scene scene, ChainIndex tracks)
    {
        step = scene.Step;
        var guess = scene.Looks!.Scale;
        for (var gap = 0; gap < Gaps; gap++)
        {
            scales[gap] = Measure(scene, tracks, (int)Math.Min((2L * step) << (2 * gap), int.MaxValue)) ?? guess;
            guess = scales[gap] with { X = float.Lerp(scales[gap].Y, scales[gap].X, Fading) };
        }
    }

    /// <summary>The mean similarity of one object (X) and of two (Y), and the two's deviations (Z, W).</summary>
    public Vector4 At(int frames) => AtSteps((float)frames / step);

    /// <inheritdoc cref="At"/>
    public Vector4 AtSteps(float steps)
    {
        var place = Math.Clamp((MathF.Log2(steps) - 1) / 2, 0, Gaps - 1);
        var below = Math.Min((int)place, Gaps - 2);
        return Vector4.Lerp(scales[below], scales[below + 1], place - below);
    }

    private static Vector4? Measure(Scene scene, ChainIndex tracks, int frames)
    {
        var looks = scene.Looks!;
        var same = new List<float>();
        var other = new List<float>();
        var nearest = new Nearest(3);
        foreach (var node in Statistics.EvenSample(scene.Count, Samples).Where(node => tracks.Owner[node] >= 0))
        {
            var later = tracks.Follow(node, frames);
            if (later < 0) continue;
            var earlier = looks.Mean(tracks.Stretch(node, inward: -1, NodesInMean));
            same.Add(Similarity(later));
            scene.FindNearest(scene.Slice[later], scene.Boxes[later], nearest);
            foreach (var neighbour in nearest.Take())
            {
                if (neighbour != later && tracks.Owner[neighbour] >= 0) other.Add(Similarity(neighbour));
            }

            float Similarity(int first) => TensorPrimitives.Dot(earlier, looks.Mean(tracks.Stretch(first, inward: 1, NodesInMean)));
        }
        return Math.Min(same.Count, other.Count) < LeastSamples ? null : Looks.ScaleOf([.. same], [.. other]);
    }
}
