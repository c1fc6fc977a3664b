using System.Numerics;
using System.Runtime.CompilerServices;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// What an end tells about each side of its box, and about its contact with other tracks. An occlusion spoils some sides and spares the
/// others, and a dancer's feet stay put while the arms fly, which a centre and a size both blur. Time runs outward.
/// </summary>
internal readonly struct SideCues
{
    public const float SlowSeconds = 0.5f;

    /// <summary>Fitted to the last boxes that touched no other: the motion before an encounter began.</summary>
    public readonly Motion Clean;

    /// <summary>How long ago those boxes were, on average.</summary>
    public readonly float CleanAge;

    /// <summary>How far the left, top, right and bottom usually move in a step, and in half a second, in box sizes.</summary>
    public readonly Vector4 QuickChange, SlowChange;

    /// <summary>The mean overlap with another box, and the mean share that one in front hides, over the last half second.</summary>
    public readonly Vector2 Contact;

    private const float CleanSeconds = 2.5f;

    /// <summary>A box that overlaps another by a half counts a tenth.</summary>
    private const float OverlapPenalty = 40;

    /// <summary>Every n-th node is taken, so that there are about so many.</summary>
    private const int MostNodes = 24;

    [MethodImpl(Hot.Loop)]
    public SideCues(LinkGraph graph, int node, int inward)
    {
        var scene = graph.Scene;
        var chain = graph.Tracks.ChainOf(node);
        var box = scene.Boxes[node];
        var span = scene.Frames(CleanSeconds, leastSteps: 8);
        var lag = scene.Frames(SlowSeconds, leastSteps: 2) / scene.Step;
        var stride = inward * (1 + (graph.Tracks.Stretch(node, inward, span / scene.Step).Length / MostNodes));
        var fit = default(LineFit);
        var quick = new Mean(SidesOf(graph.Habits.Change(scene.Step)));
        var slow = new Mean(SidesOf(graph.Habits.Change(lag * scene.Step)));
        var touching = Vector3.Zero;
        for (var i = graph.Tracks.Place[node]; (uint)i < chain.Length; i += stride)
        {
            var frames = Math.Abs(scene.Frame[chain[i]] - scene.Frame[node]);
            if (frames > span) break;
            var age = scene.Seconds(frames);
            var overlap = scene.Contacts[chain[i]].Overlap;
            var freshness = 1.05f - ((float)frames / span);
            var weight = freshness / (1 + (OverlapPenalty * overlap * overlap));
            fit.Add(-age, scene.Boxes[chain[i]] - box, weight);
            CleanAge += weight * age;
            if (frames <= lag * scene.Step) touching += new Vector3(overlap, scene.Covered[chain[i]], 1);
            if ((uint)(i + inward) < chain.Length) quick.Add(Apart(scene.Boxes[chain[i]], scene.Boxes[chain[i + inward]]));
            if ((uint)(i + (lag * inward)) < chain.Length) slow.Add(Apart(scene.Boxes[chain[i]], scene.Boxes[chain[i + (lag * inward)]]));
        }
        Clean = fit.Solve(box, damping: 0.005f);
        CleanAge /= fit.Weight;
        QuickChange = quick.Value;
        SlowChange = slow.Value;
        Contact = new Vector2(touching.X, touching.Y) / touching.Z;
    }

    /// <summary>How far the left, top, right and bottom of two boxes are apart, in box sizes.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vector4 Apart(Rect first, Rect second)
    {
        var change = Rects.Change(first, second);
        return Vector4.Abs(SidesOf(change) + (change.Units * new Vector4(-0.5f, -0.5f, 0.5f, 0.5f)));
    }

    private static Vector4 SidesOf(Rect change) => new(change.X, change.Y, change.X, change.Y);

    /// <summary>Starts from one value that is usual in the scene, for a track that is too short to have its own.</summary>
    private struct Mean(Vector4 usual)
    {
        private Vector4 sum = usual;
        private int count = 1;

        public readonly Vector4 Value => sum / count;

        public void Add(Vector4 value)
        {
            sum += value;
            count++;
        }
    }
}
