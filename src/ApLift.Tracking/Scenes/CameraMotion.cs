using System.Numerics;
using System.Runtime.CompilerServices;

namespace ApLift.Tracking.Scenes;

/// <summary>
/// The camera's pan, tilt, zoom and shake, from boxes alone: the part of their steps that they share, beyond each one's own steady motion.
/// It counts only as far as independent boxes agree on it, so a camera that stands still is left standing still.
/// </summary>
internal static class CameraMotion
{
    private const int Rounds = 4;
    private const int LeastChain = 4;

    /// <summary>Of a box's size: how much a detector's boxes tremble.</summary>
    private const float Jitter = 0.03f;

    /// <summary>Correlations of two halves of the boxes: up to the first is chance, and from the second on it is the camera.</summary>
    private const float Chance = 0.15f, Certain = 0.55f;

    /// <summary>The same for the zoom. Objects that spread or gather look like one, so it needs more.</summary>
    private const float ChanceOfZoom = 0.5f, CertainOfZoom = 0.8f;

    /// <summary>Over n slices, noise alone correlates by about 1/√n. Up to so many times that is chance too, within a limit.</summary>
    private const float LuckyDeviations = 2.5f, MostLuck = 0.6f;

    /// <summary>From chance to certainty.</summary>
    private const float LeastRise = 0.25f;

    /// <summary>The camera's step after each slice.</summary>
    /// <param name="layout">The boxes as the image has them.</param>
    /// <param name="chains">Nodes of consecutive slices that show one object.</param>
    /// <param name="reach">In slices: how long an object's own motion stays steady.</param>
    public static CameraStep[] Estimate(Layout layout, List<int[]> chains, int reach)
    {
        var steps = new CameraStep[layout.SliceCount];
        Array.Fill(steps, CameraStep.None);
        var unexplained = new Rect?[layout.Count];
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var chain in chains.Where(chain => chain.Length >= LeastChain))
                RemoveOwnMotion(layout, chain, steps, reach, unexplained);
            SharedStep[] shared = [.. Enumerable.Range(0, layout.SliceCount).Select(slice => Shared(layout, slice, unexplained))];
            steps = KeepSignificant(shared, 2 * reach);
            if (steps.All(step => step == CameraStep.None)) break;
        }
        return steps;
    }

    /// <summary>Writes each step of a chain, less the mean of the steps around it that the camera does not explain.</summary>
    [MethodImpl(Hot.Loop)]
    private static void RemoveOwnMotion(Layout layout, int[] chain, CameraStep[] camera, int reach, Rect?[] unexplained)
    {
        var boxes = layout.Boxes;
        var travelled = new Rect[chain.Length];
        for (var i = 0; i + 1 < chain.Length; i++)
            travelled[i + 1] = travelled[i] + boxes[chain[i + 1]] - camera[layout.Slice[chain[i]]].Move(boxes[chain[i]]);
        for (var i = 0; i + 1 < chain.Length; i++)
        {
            var from = Math.Max(0, i - reach);
            var to = Math.Min(chain.Length - 1, i + 1 + reach);
            unexplained[chain[i]] = boxes[chain[i + 1]] - boxes[chain[i]] - ((travelled[to] - travelled[from]) / (to - from));
        }
    }

    [MethodImpl(Hot.Loop)]
    private static SharedStep Shared(Layout layout, int slice, Rect?[] unexplained)
    {
        var witnesses = new List<Witness>();
        for (var node = layout.SliceStart[slice]; node < layout.SliceStart[slice + 1]; node++)
        {
            if (unexplained[node] is { } step) witnesses.Add(new(layout.Boxes[node], step));
        }
        if (witnesses is []) return default;
        // A lone box cannot show that the camera moves, but it shows how where the slices around it have.
        if (witnesses is [var lone]) return new(lone.Box.Centre, new(lone.Step.Centre, 0), Vector3.Zero, Vector3.Zero);
        var centre = Vector2.Zero;
        foreach (var witness in witnesses) centre += witness.Box.Centre / witnesses.Count;
        return new(centre, Fit([.. witnesses], centre), Fit(Half(0), centre), Fit(Half(1), centre));

        Witness[] Half(int parity) => [.. witnesses.Where((_, i) => i % 2 == parity)];
    }

    /// <summary>The shift (X, Y) of a centre, and the zoom less 1 (Z), by least squares with Cauchy weights around the medians.</summary>
    [MethodImpl(Hot.Loop)]
    private static Vector3 Fit(Witness[] witnesses, Vector2 centre)
    {
        var zoom = FitZoom(witnesses);
        var shifts = Array.ConvertAll(witnesses, witness => witness.Step.Centre - (zoom * (witness.Box.Centre - centre)));
        var median = new Vector2(Median(shifts, shift => shift.X), Median(shifts, shift => shift.Y));
        var total = Vector2.Zero;
        var pull = Vector2.Zero;
        for (var i = 0; i < shifts.Length; i++)
        {
            var off = shifts[i] - median;
            var weight = Vector2.One / (new Vector2(witnesses[i].Variance) + (off * off));
            total += weight;
            pull += weight * off;
        }
        return new(median + (pull / total), zoom);
    }

    /// <summary>
    /// A zoom shows in the boxes' places, which are precise but move for other reasons too, and in their sizes. Only what both show counts.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static float FitZoom(Witness[] witnesses)
    {
        var bySizes = Median(witnesses, witness => Vector2.Dot(witness.Step.Size, witness.Box.Size) / witness.Box.Size.LengthSquared());
        var half = witnesses.Length / 2;
        var byPairs = new List<float>();
        for (var i = 0; i < half; i++)
        {
            var apart = (witnesses[i + half].Box - witnesses[i].Box).Centre;
            var parting = (witnesses[i + half].Step - witnesses[i].Step).Centre;
            byPairs.Add(Vector2.Dot(apart, parting) / (apart.LengthSquared() + witnesses[i].Box.Size.LengthSquared()));
        }
        var byPlaces = half == 0 ? bySizes : Statistics.Quantile([.. byPairs], 0.5);
        var slack = 2 * Jitter / MathF.Sqrt(witnesses.Length);
        return Math.Abs(byPlaces) < Math.Abs(bySizes) + slack ? byPlaces : 0;
    }

    private static float Median<T>(T[] items, Converter<T, float> value) => Statistics.Quantile(Array.ConvertAll(items, value), 0.5);

    /// <summary>Keeps of each shared step as much as the two halves' agreement, over the slices around it, shows to be no noise.</summary>
    [MethodImpl(Hot.Loop)]
    private static CameraStep[] KeepSignificant(SharedStep[] shared, int reach)
    {
        const float LeastZoom = 0.5f;
        var luck = LuckyDeviations / MathF.Sqrt(Math.Min(shared.Length, (2 * reach) + 1));
        var chance = Vector3.Max(new(Chance, Chance, ChanceOfZoom), new(Math.Min(luck, MostLuck)));
        var certain = Vector3.Max(new(Certain, Certain, CertainOfZoom), chance + new Vector3(LeastRise));
        var steps = new CameraStep[shared.Length];
        for (var slice = 0; slice < shared.Length; slice++)
        {
            var power = new Vector3(1e-30f);
            var agreement = Vector3.Zero;
            foreach (var (_, _, even, odd) in shared.AsSpan(Math.Max(0, slice - reach)..Math.Min(shared.Length, slice + reach + 1)))
            {
                power += (even * even) + (odd * odd);
                agreement += 2 * even * odd;
            }
            var kept = shared[slice].All * Vector3.Clamp(((agreement / power) - chance) / (certain - chance), Vector3.Zero, Vector3.One);
            var zoom = Math.Max(1 + kept.Z, LeastZoom);
            steps[slice] = new(zoom, new Vector2(kept.X, kept.Y) - ((zoom - 1) * shared[slice].Centre));
        }
        return steps;
    }

    private readonly record struct Witness(Rect Box, Rect Step)
    {
        /// <summary>Small boxes jitter by fewer pixels, so they weigh more.</summary>
        public float Variance => Jitter * Jitter * Box.Width * Box.Height;
    }

    /// <summary>What a slice's boxes share: all of them, and two halves apart.</summary>
    private readonly record struct SharedStep(Vector2 Centre, Vector3 All, Vector3 Even, Vector3 Odd);
}
