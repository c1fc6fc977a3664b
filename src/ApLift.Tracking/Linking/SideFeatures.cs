using System.Numerics;
using System.Runtime.CompilerServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>Describes a link by the <see cref="SideCues"/> of its two ends, a and b as in <see cref="LinkFeatures"/>.</summary>
internal static class SideFeatures
{
    /// <summary>In box sizes: no side is known better.</summary>
    private const float LeastChange = 0.004f;

    /// <summary>Sides move by little, which the logarithm of a feature would take for noise.</summary>
    private const float Magnification = 4;

    /// <summary>The longest gap that the levels try. A longer one is described as being this long.</summary>
    private const float LongestSeconds = 16;

    /// <summary>A box's growth is followed for no longer.</summary>
    private const float GrowthSeconds = 0.1f;

    [MethodImpl(Hot.Loop)]
    public static void Describe(LinkGraph graph, in Side a, in Side b, ref FeatureWriter features)
    {
        var scene = graph.Scene;
        var frames = Math.Abs(scene.Frame[a.End.Node] - scene.Frame[b.End.Node]);
        DescribeSides(scene, a, b, frames, ref features);
        DescribeCleanMotion(a, b, scene.Seconds(frames), ref features);
        DescribeContacts(graph, a, b, ref features);
        var seenThen = scene.Camera.InSlice(scene.Slice[a.End.Node], a.End.Box);
        var cameraMove = Rects.Change(seenThen, scene.Camera.InSlice(scene.Slice[b.End.Node], a.End.Box));
        var gap = Math.Min(scene.Seconds(frames), LongestSeconds);
        features.AddLogs(new(cameraMove.Centre.Length(), cameraMove.W, graph.Habits.Wildness, gap));
    }

    /// <summary>By how much each side misses its counterpart, beside how much that side moves in these two tracks.</summary>
    [MethodImpl(Hot.Inline)]
    private static void DescribeSides(Scene scene, in Side a, in Side b, int frames, ref FeatureWriter features)
    {
        var halfway = scene.Seconds(frames) / 2;
        var least = new Vector4(LeastChange);
        var quick = ((a.Cues.QuickChange + b.Cues.QuickChange) / 2) + least;
        var slow = ((a.Cues.SlowChange + b.Cues.SlowChange) / 2) + least;
        var slowSpans = (float)(frames - scene.Step) / scene.Frames(SideCues.SlowSeconds, leastSteps: 2);
        var usual = Vector4.Max(quick, Vector4.Lerp(quick, slow, Math.Min(MathF.Sqrt(slowSpans), 2)));
        var recent = SideCues.Apart(Grown(a.End.Recent, halfway), Grown(b.End.Recent, halfway));
        var steady = SideCues.Apart(a.End.Steady.After(halfway), b.End.Steady.After(halfway));
        var clean = SideCues.Apart(a.Cues.Clean.After(halfway), b.Cues.Clean.After(halfway));
        features.AddLogs(Unmirrored(SideCues.Apart(a.End.Box, b.End.Box) / usual));
        features.AddLogs(Unmirrored(recent / usual));
        features.AddLogs(Unmirrored(steady / slow));
        features.AddLogs(Magnification * Unmirrored(recent));
        features.AddLogs(Magnification * Unmirrored(clean));
        features.AddLogs(2 * Magnification * Unmirrored(quick));
        features.AddLogs(Magnification * Unmirrored(slow));
        features.AddLogs(Unmirrored(a.Cues.SlowChange + least) / Unmirrored(b.Cues.SlowChange + least));
    }

    /// <summary>Time runs outward at both ends, so velocities that agree add up to 0.</summary>
    [MethodImpl(Hot.Inline)]
    private static void DescribeCleanMotion(in Side a, in Side b, float seconds, ref FeatureWriter features)
    {
        var perUnit = new Rect(2) / (a.End.Box.Units + b.End.Box.Units);
        var missOfA = Rects.Change(a.Cues.Clean.After(seconds), b.Cues.Clean.Start);
        var missOfB = Rects.Change(b.Cues.Clean.After(seconds), a.Cues.Clean.Start);
        var velocityOfA = (a.Cues.Clean.Velocity * perUnit).Centre;
        var velocityOfB = (b.Cues.Clean.Velocity * perUnit).Centre;
        features.AddLogs(TrackEnd.Positions(missOfA, missOfB));
        features.AddLogs((a.End.Recent.Velocity + b.End.Recent.Velocity) * perUnit);
        features.AddLogs(new(velocityOfA + velocityOfB, velocityOfA.Length(), velocityOfB.Length()));
    }

    /// <summary>An object that is lost behind another is likely found behind the same one.</summary>
    [MethodImpl(Hot.Inline)]
    private static void DescribeContacts(LinkGraph graph, in Side a, in Side b, ref FeatureWriter features)
    {
        var (touchedByA, overlapOfA) = graph.Scene.Contacts[a.End.Node];
        var (touchedByB, overlapOfB) = graph.Scene.Contacts[b.End.Node];
        var touchOneTrack = touchedByA >= 0 && touchedByB >= 0 && graph.Tracks.Owner[touchedByA] == graph.Tracks.Owner[touchedByB];
        features.Add(a.Cues.Contact);
        features.Add(b.Cues.Contact);
        features.Add(overlapOfA, overlapOfB, a.Cues.CleanAge, b.Cues.CleanAge);
        features.Add(touchOneTrack);
        features.Add(touchOneTrack ? Math.Min(overlapOfA, overlapOfB) : 0);
    }

    private static Rect Grown(Motion motion, float seconds)
    {
        var growth = motion.Velocity * new Rect(0, 0, 1, 1) * Math.Min(seconds, GrowthSeconds);
        return motion.After(seconds) + Rect.Max(growth, motion.Start.Units / -2);
    }

    /// <summary>The lesser of left and right comes first, so that a mirrored video is described alike.</summary>
    private static Vector4 Unmirrored(Vector4 sides) => new(Math.Min(sides.X, sides.Z), sides.Y, Math.Max(sides.X, sides.Z), sides.W);

    /// <summary>One end of a link.</summary>
    public readonly ref struct Side(in TrackEnd end, in SideCues cues)
    {
        public readonly ref readonly TrackEnd End = ref end;
        public readonly ref readonly SideCues Cues = ref cues;
    }
}
