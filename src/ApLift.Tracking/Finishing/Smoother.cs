using System.Runtime.CompilerServices;
using ApLift.Model;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Models;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>
/// Smooths a trajectory at several widths, and lets a network blend them for each coordinate of each box: a dancer's boxes need next to no
/// smoothing, a half-hidden walker's a lot. An item is one coordinate of one box.
/// </summary>
internal sealed class Smoother
{
    public const int Coordinates = 4;
    public const int Estimates = Shapes.BlendEstimates;

    /// <summary>How much an interpolated box counts in a fit, beside a detected one.</summary>
    private const float GapWeight = 0.05f;

    private const float LeastJitter = 0.002f;

    /// <summary>From this estimate on, boxes count by how clean they are.</summary>
    private const int FirstClean = 6;

    /// <summary>Of each estimate, in steps to a side.</summary>
    private static readonly int[] Widths = [1, 2, 4, 8, 16, 32, 12, 48];

    private readonly Scene scene;
    private readonly Trajectory track;
    private readonly Noisiness noisiness;
    private readonly Rect[] moves;
    private readonly Rect jitter, wander;

    [MethodImpl(Hot.Loop)]
    public Smoother(Scene scene, Trajectory track, Noisiness noisiness)
    {
        this.scene = scene;
        this.track = track;
        this.noisiness = noisiness;
        moves = new Rect[track.Count * Estimates];
        var boxes = track.Boxes;
        var weights = Enumerable.Range(0, track.Count).Select(i => track.NodeAt(i) == Links.None ? GapWeight : 1).ToArray();
        var cleanWeights = weights.Select((weight, i) => weight * Cleanness(track.Around(i).Tail)).ToArray();
        for (var i = 0; i < boxes.Length; i++)
        {
            for (var estimate = 1; estimate < Estimates; estimate++)
                moves[(i * Estimates) + estimate] = MoveToLine(i, Widths[estimate], estimate < FirstClean ? weights : cleanWeights);
            if (track.NodeAt(i) == Links.None) continue;
            jitter += Rect.Abs(moves[(i * Estimates) + 1]) / track.Nodes.Length;
            wander += Rect.Abs(moves[(i * Estimates) + 3]) / track.Nodes.Length;
        }
    }

    /// <summary>How far an estimate moves an item, in box sizes. The first estimate leaves it alone.</summary>
    public float Move(int item, int estimate) => moves[(item / Coordinates * Estimates) + estimate][item % Coordinates];

    public Rect[] Smooth(Network blend, Tape tape)
    {
        var shares = blend.Evaluate(track.Count * Coordinates, Describe, tape);
        var boxes = (Rect[])track.Boxes.Clone();
        for (var item = 0; item < boxes.Length * Coordinates; item++)
        {
            var (i, coordinate) = Math.DivRem(item, Coordinates);
            var own = shares.AsSpan(item * Estimates, Estimates);
            Losses.ToShares(own);
            for (var estimate = 1; estimate < Estimates; estimate++)
                boxes[i][coordinate] += own[estimate] * Move(item, estimate) * track.Boxes[i].Units[coordinate];
        }
        return boxes;
    }

    [MethodImpl(Hot.Loop)]
    public void Describe(int item, ref FeatureWriter features)
    {
        var (i, coordinate) = Math.DivRem(item, Coordinates);
        var node = track.Around(i).Tail;
        var middling = moves[(i * Estimates) + 3];
        // A position's direction tells nothing; that a box is too small rather than too large does.
        var sign = coordinate < 2 && middling[coordinate] < 0 ? -1 : 1;
        features.AddRoots(sign * new Rect(Move(item, 1), Move(item, 2), Move(item, 3), Move(item, 4)));
        features.AddRoots(new(sign * Move(item, 5), jitter[coordinate], wander[coordinate], scene.Restlessness));
        features.AddRoots(middling with { X = Math.Abs(middling.X), Y = Math.Abs(middling.Y) });
        features.AddRoots(new(track.Unseen(i), scene.StepSeconds, scene.Covered[node], 1f / (1 + Math.Min(i, track.Count - 1 - i))));
        features.Add(scene.Confidence[node]);
        features.Add(scene.HasProbabilities);
        features.Add(Math.Min(scene.Clearance(scene.Slice[node], scene.Boxes[node]), 0.3f));
        for (var other = 0; other < Coordinates; other++) features.Add(coordinate == other);
        // A model of version 1 reads no further.
        features.AddRoots(sign * new Rect(Move(item, 1), Move(item, 2), Move(item, 3), Move(item, 4)) / (jitter[coordinate] + LeastJitter));
        features.Add(scene.Strength[node], scene.Sequence.HasPoints ? 1 : 0);
        features.Add(track.NodeAt(i) == Links.None);
        features.Add(coordinate < 2 ? 0 : moves[(i * Estimates) + FirstClean - 1][5 - coordinate]);
        features.AddRoots(new(sign * Move(item, 6), sign * Move(item, 7), Cleanness(node), scene.Contacts[node].Overlap));
        features.AddRoots(Rect.Abs(moves[(i * Estimates) + 7]));
        // A model of version 3 reads no further.
        features.AddLogs(Noisiness.Magnification * jitter);
        features.AddLogs(wander / (jitter + new Rect(LeastJitter)));
        noisiness.Describe(ref features);
    }

    /// <summary>A box that touches another, or scores low, is often cut off or drawn aside.</summary>
    private float Cleanness(int node)
    {
        var overlap = scene.Contacts[node].Overlap;
        return (0.1f + scene.Strength[node]) * (1.1f - scene.Covered[node]) / (1 + (10 * overlap * overlap));
    }

    /// <summary>From a box to the line through those around it, in box sizes.</summary>
    [MethodImpl(Hot.Inline)]
    private Rect MoveToLine(int i, int width, float[] weights)
    {
        var boxes = track.Boxes;
        var fit = default(LineFit);
        for (var j = Math.Max(0, i - width + 1); j < Math.Min(boxes.Length, i + width); j++)
            fit.Add(j - i, boxes[j] - boxes[i], weights[j] * (width - Math.Abs(j - i)));
        return (fit.Solve(boxes[i], damping: 0.5f).Start - boxes[i]) / boxes[i].Units;
    }
}
