using System.Numerics;
using System.Runtime.CompilerServices;

namespace ApLift.Tracking.Scenes;

/// <summary>
/// The camera's pan and shake, from boxes alone: the part of their steps that they share, beyond each one's own steady motion.
/// It is scaled by how far it stands out from its own error, so a camera that stands still is left standing still.
/// </summary>
internal static class CameraMotion
{
    private const int Rounds = 4;
    private const int LeastWitnesses = 3;
    private const int MostWitnesses = 24;
    private const int MostProposals = 200;

    /// <summary>The image's offset in each slice, from the first.</summary>
    public static Rect[] Estimate(Scene scene)
    {
        var chains = ObviousMatches.Chains(scene, slice => RoughShift(scene, slice), leastOverlap: 0.4f, lead: 0.1f);
        chains.RemoveAll(chain => chain.Length < 4);
        var reach = scene.Frames(1, leastSteps: 3) / scene.Step;
        var (shift, unexplained) = (new Vector2[scene.SliceCount], new Vector2?[scene.Count]);
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var chain in chains) RemoveOwnMotion(scene, chain, shift, reach, unexplained);
            shift = KeepSignificant([.. Enumerable.Range(0, scene.SliceCount).Select(slice => Shared(scene, slice, unexplained))], reach);
        }
        var offset = new Rect[scene.SliceCount];
        for (var slice = 1; slice < offset.Length; slice++) offset[slice] = offset[slice - 1] + new Rect(shift[slice - 1], 0, 0);
        return offset;
    }

    /// <summary>A jerk leaves boxes without overlap. Each pair of similar boxes then proposes a shift, and the others vote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Rect RoughShift(Scene scene, int slice)
    {
        var (first, count) = (scene.SliceStart[slice], scene.SliceStart[slice + 1] - scene.SliceStart[slice]);
        if (count < LeastWitnesses) return Rect.Zero;
        var witnesses = new Rect[Math.Min(count, MostWitnesses)];
        for (var i = 0; i < witnesses.Length; i++) witnesses[i] = scene.Boxes[first + (i * count / witnesses.Length)];
        var atRest = Votes(Rect.Zero);
        if (atRest > 0.5f * witnesses.Length) return Rect.Zero;
        var (best, mostVotes, proposals) = (Rect.Zero, (1.2f * atRest) + 1, 0);
        foreach (var box in witnesses)
        {
            for (var (node, end) = scene.Near(slice + 1, box.X, 3 * box.Height); node < end && proposals < MostProposals; node++)
            {
                var change = scene.Boxes[node] - box;
                if (Math.Abs(change.Height) > 0.15f * box.Height || Math.Abs(change.Y) > box.Height) continue;
                proposals++;
                var shift = change with { Z = 0, W = 0 };
                if (Votes(shift) is var votes && votes > mostVotes) (best, mostVotes) = (shift, votes);
            }
        }
        return best;

        float Votes(Rect shift) => witnesses.Sum(box => MathF.Pow(scene.Surroundings(slice + 1, box + shift).Overlap, 2));
    }

    /// <summary>Writes each step of a chain, less the mean of the steps around it that the camera does not explain.</summary>
    private static void RemoveOwnMotion(Scene scene, int[] chain, Vector2[] shift, int reach, Vector2?[] unexplained)
    {
        var travelled = new Vector2[chain.Length];
        for (var i = 0; i + 1 < chain.Length; i++) travelled[i + 1] = travelled[i] + StepFrom(i) - shift[scene.Slice[chain[i]]];
        for (var i = 0; i + 1 < chain.Length; i++)
        {
            var (from, to) = (Math.Max(0, i - reach), Math.Min(chain.Length - 1, i + 1 + reach));
            unexplained[chain[i]] = StepFrom(i) - ((travelled[to] - travelled[from]) / (to - from));
        }

        Vector2 StepFrom(int i) => (scene.Boxes[chain[i + 1]] - scene.Boxes[chain[i]]).AsVector2();
    }

    /// <summary>A robust mean of a slice's steps, and its variance. Small boxes jitter by fewer pixels, so they weigh more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vector2 Mean, Vector2 Variance) Shared(Scene scene, int slice, Vector2?[] unexplained)
    {
        var steps = new List<(Vector2 Step, float Jitter)>();
        for (var node = scene.SliceStart[slice]; node < scene.SliceStart[slice + 1]; node++)
        {
            if (unexplained[node] is { } step) steps.Add((step, 0.02f * scene.Boxes[node].Height));
        }
        if (steps.Count < LeastWitnesses) return default;
        var mean = new Vector2(Median(step => step.X), Median(step => step.Y));
        var (total, pull, spread) = (Vector2.Zero, Vector2.Zero, Vector2.Zero);
        foreach (var (step, jitter) in steps)
        {
            var weight = Vector2.One / (new Vector2(jitter * jitter) + ((step - mean) * (step - mean)));
            var share = weight * (step - mean);
            (total, pull, spread) = (total + weight, pull + share, spread + (share * share));
        }
        return (mean + (pull / total), spread / total / total * steps.Count / (steps.Count - 2));

        float Median(Func<Vector2, float> axis) => Statistics.Quantile([.. steps.Select(item => axis(item.Step))], 0.5);
    }

    /// <summary>A Wiener filter whose signal and noise are measured over the slices around each one.</summary>
    private static Vector2[] KeepSignificant((Vector2 Mean, Vector2 Variance)[] shared, int reach)
    {
        const float Caution = 3;
        var shift = new Vector2[shared.Length];
        for (var slice = 0; slice < shared.Length; slice++)
        {
            var (power, noise) = (new Vector2(float.Epsilon), Vector2.Zero);
            foreach (var (mean, variance) in shared.AsSpan(Math.Max(0, slice - (2 * reach))..Math.Min(shared.Length, slice + (2 * reach) + 1)))
                (power, noise) = (power + (mean * mean), noise + variance);
            shift[slice] = shared[slice].Mean * Vector2.MaxNumber(Vector2.Zero, Vector2.One - (Caution * noise / power));
        }
        return shift;
    }
}
