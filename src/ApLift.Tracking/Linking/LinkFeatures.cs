using System.Numerics;
using System.Runtime.CompilerServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// Describes each link of a graph on its own. The end with more nodes behind it is always a, and the other b, whichever is earlier.
/// The basic features come first: a model of version 1 reads only those.
/// </summary>
internal sealed class LinkFeatures(LinkGraph graph)
{
    /// <summary>A tracklet's length tells no more beyond this.</summary>
    private const float LongestSeconds = 5;

    /// <summary>In box sizes: a shorter way has no direction.</summary>
    private const float LeastTravel = 0.1f;

    private readonly Scene scene = graph.Scene;
    private readonly EndCues[] startCues = Array.ConvertAll(graph.Starts, start => new EndCues(graph, start.Node, inward: 1));
    private readonly EndCues[] endCues = Array.ConvertAll(graph.Ends, end => new EndCues(graph, end.Node, inward: -1));

    public LinkGraph Graph => graph;

    [MethodImpl(Hot.Loop)]
    public void Describe(int item, ref FeatureWriter features)
    {
        var link = graph.Links[item];
        var earlier = new Side(in graph.Ends[link.From], in endCues[link.From], graph.Tracklets[link.From].Length);
        var later = new Side(in graph.Starts[link.To], in startCues[link.To], graph.Tracklets[link.To].Length);
        var a = graph.IsTurned(link) ? later : earlier;
        var b = graph.IsTurned(link) ? earlier : later;
        var frames = graph.GapOf(link);
        var seconds = scene.Seconds(frames);
        DescribeBasics(a.End, b.End, seconds, ref features);
        DescribeMisses(a, b, frames, ref features);
        DescribeTravel(a, b, seconds, ref features);
        DescribeSizes(a, b, seconds, ref features);
        DescribeEvidence(a, b, frames, ref features);
        DescribeSharedMotion(a, b, ref features);
    }

    /// <summary>Whether a link joins a track that leaves where others do to one that comes back in the way that others come.</summary>
    public bool TurnsBackAtDoor(Link link)
    {
        const float LeastOthers = 1.2f, LeastCosine = 0.5f;
        ref readonly var end = ref endCues[link.From];
        ref readonly var start = ref startCues[link.To];
        var joinsWholeTracks = end.Door.X > 0 && start.Door.X > 0 && graph.GapOf(link) > scene.Step;
        return joinsWholeTracks
            && Cosine(end.Long.Velocity.Centre / end.Mean.Side, start.Long.Velocity.Centre / start.Mean.Side) > LeastCosine
            && graph.Doors.NearFixedPlace(graph.Ends[link.From].Node, inward: -1) >= LeastOthers
            && graph.Doors.NearFixedPlace(graph.Starts[link.To].Node, inward: 1) >= LeastOthers;
    }

    private static Vector4 Places(Rect first, Rect second) => TrackEnd.Positions(first, second);

    private static float Cosine(Vector2 first, Vector2 second) =>
        Vector2.Dot(first, second) / ((first.Length() + LeastTravel) * (second.Length() + LeastTravel));

    [MethodImpl(Hot.Loop)]
    private void DescribeBasics(in TrackEnd a, in TrackEnd b, float seconds, ref FeatureWriter features)
    {
        TrackEnd.DescribeMeeting(scene, a, b, seconds, ref features);

        // Velocities are signed so that positive is from a toward b.
        var perUnit = new Rect(2) / (a.Steady.Start.Units + b.Steady.Start.Units);
        var along = Rect.CopySign(perUnit, b.Steady.Start - a.Steady.Start);
        var needed = (b.Steady.Start - a.Steady.Start) * along / (seconds + 0.2f);
        features.AddRoots(Places(a.Recent.Velocity * along, -b.Recent.Velocity * along));
        features.AddRoots(Places(a.Steady.Velocity * along, -b.Steady.Velocity * along));
        features.AddRoots(Places(Rect.Abs(a.Steady.Velocity + b.Steady.Velocity) * perUnit, needed));
        features.AddRoots(new(a.Steady.Velocity.W * along.W, -b.Steady.Velocity.W * along.W, Rects.Distance(a.Box, a.Steady.Start),
            Rects.Distance(b.Box, b.Steady.Start)));
        features.Add(scene.Confidence[a.Node]);
        features.Add(scene.Confidence[b.Node]);
        features.Add(Vector2.SquareRoot(Vector2.Abs(scene.Confidence[a.Node] - scene.Confidence[b.Node])));
        features.Add(LogLength(a), LogLength(b));
        features.Add(Clearance(a, 0), Clearance(b, 0), Clearance(a, seconds / 2), Clearance(b, seconds / 2));
    }

    /// <summary>How far each end misses the other, beside what is usual in this video and for these two tracks.</summary>
    [MethodImpl(Hot.Loop)]
    private void DescribeMisses(in Side a, in Side b, int frames, ref FeatureWriter features)
    {
        var seconds = scene.Seconds(frames);
        var quick = Places(Rects.Change(a.Cues.Quick.After(seconds), b.End.Box), Rects.Change(b.Cues.Quick.After(seconds), a.End.Box));
        var recent = Rects.Change(a.End.Recent.After(seconds / 2), b.End.Recent.After(seconds / 2));
        var steady = Rects.Change(a.End.Steady.After(seconds / 2), b.End.Steady.After(seconds / 2));
        var unrest = Places(a.Cues.Unrest, b.Cues.Unrest);
        var change = graph.Habits.Change(frames);
        var miss = graph.Habits.Miss(frames);
        features.AddLogs(quick);
        features.AddLogs(Places(
            Rects.Change(a.Cues.Long.After(seconds), b.Cues.Long.Start), Rects.Change(b.Cues.Long.After(seconds), a.Cues.Long.Start)));
        features.AddLogs(Places(
            Rects.Change(a.Cues.Quick.After(seconds / 2), b.Cues.Quick.After(seconds / 2)),
            Rects.Change(a.Cues.Long.After(seconds / 2), b.Cues.Long.After(seconds / 2))));
        features.AddRoots(Rect.Abs(Rects.Change(a.End.Box, b.End.Box)) / change);
        features.AddRoots(Rect.Abs(Places(recent, steady)) / miss);
        features.AddRoots(Rect.Abs(quick) / ((unrest + new Rect(LeastTravel / 4)) * frames / scene.Step));
        features.AddLogs(unrest);
        features.AddLogs(change);
        features.AddLogs(miss);
        features.AddLogs(graph.Habits.Change(scene.Step));
    }

    /// <summary>Speeds and angles, with both axes in one unit: a fast object misses by a share of its way, not of its size.</summary>
    [MethodImpl(Hot.Loop)]
    private static void DescribeTravel(in Side a, in Side b, float seconds, ref FeatureWriter features)
    {
        var perSide = 2 / (a.End.Box.Side + b.End.Box.Side);
        var way = (b.End.Box - a.End.Box).Centre * perSide;
        var wayOfA = a.Cues.Quick.Velocity.Centre * seconds * perSide;
        var wayOfB = -b.Cues.Quick.Velocity.Centre * seconds * perSide;
        var travel = way.Length() + LeastTravel;
        features.AddLogs(new(way.Length(), wayOfA.Length(), wayOfB.Length(), (way - ((wayOfA + wayOfB) / 2)).Length() / travel));
        features.AddLogs(new((way - wayOfA).Length() / travel, (way - wayOfB).Length() / travel, a.Cues.Spacing, b.Cues.Spacing));
        var longCosine = Cosine(a.Cues.Long.Velocity.Centre * perSide, -b.Cues.Long.Velocity.Centre * perSide);
        features.Add(Cosine(wayOfA, way), Cosine(wayOfB, way), Cosine(wayOfA, wayOfB), longCosine);
    }

    /// <summary>An object keeps its size, but for perspective, while a half-hidden box keeps only some of its sides.</summary>
    [MethodImpl(Hot.Loop)]
    private void DescribeSizes(in Side a, in Side b, float seconds, ref FeatureWriter features)
    {
        var step = Rects.Change(a.End.Box, b.End.Box);
        var mean = Rects.Change(a.Cues.Mean, b.Cues.Mean);
        var fitted = Rects.Change(a.Cues.Long.Start, b.Cues.Long.Start);
        var bottom = mean.Y + (mean.W / 2);
        var left = Math.Abs(step.X - (step.Z / 2));
        var right = Math.Abs(step.X + (step.Z / 2));
        var growthOfA = a.End.Recent.Velocity.Height * seconds / a.End.Box.Height;
        var growthOfB = -b.End.Recent.Velocity.Height * seconds / b.End.Box.Height;
        var spoiltA = Rects.Change(a.Cues.Mean, a.End.Box);
        var spoiltB = Rects.Change(b.Cues.Mean, b.End.Box);
        features.AddRoots(Rect.Abs(new(mean.Z, mean.W, a.Cues.HeightSpread, b.Cues.HeightSpread)));
        features.AddRoots(Rect.Abs(new(mean.W - (scene.Ground.Slope * bottom), bottom, mean.Y - (mean.W / 2), fitted.W)));
        features.AddRoots(Rect.Abs(new(Math.Min(left, right), Math.Max(left, right), step.W - growthOfA, step.W - growthOfB)));
        features.AddRoots(new(spoiltA.Z, spoiltA.W, spoiltB.Z, spoiltB.W));
    }

    /// <summary>How sure the two ends are, and how the scene lies.</summary>
    [MethodImpl(Hot.Loop)]
    private void DescribeEvidence(in Side a, in Side b, int frames, ref FeatureWriter features)
    {
        var steps = (float)Math.Min(frames, scene.Frames(TrackEnd.LongestKnownSeconds, leastSteps: 8)) / scene.Step;
        features.Add(scene.Strength[a.End.Node], scene.Strength[b.End.Node], a.Cues.Strength, b.Cues.Strength);
        features.Add(scene.Persistence(a.End.Confidence.Y), scene.Persistence(b.End.Confidence.Y));
        features.Add(scene.Ground.Correlation, scene.Sequence.HasPoints ? 1 : 0);
        features.AddLogs(new(Math.Min(a.Length, 100), Math.Min(b.Length, 100), steps, a.Cues.Mean.Side / scene.UsualSide));
        features.AddLogs(new(a.Cues.Mean.Width / a.Cues.Mean.Height, scene.SeesThrough, scene.MeanCovered, graph.Doors.LossRate));
        features.AddRoots(new(a.Cues.Door, b.Cues.Door.X, b.Cues.Door.Y));
        features.Add(MathF.Sqrt(graph.Doors.ExitRate), MissingBetween(scene.Slice[a.End.Node], scene.Slice[b.End.Node]));
    }

    /// <summary>The link's step beside that of the neighbours in the same time, and whether boxes stand where it would lead on.</summary>
    [MethodImpl(Hot.Loop)]
    private void DescribeSharedMotion(in Side a, in Side b, ref FeatureWriter features)
    {
        var frames = scene.Frame[b.End.Node] - scene.Frame[a.End.Node];
        var shared = MotionOf(a.Cues.Neighbour, a.End, frames) + MotionOf(a.Cues.SecondNeighbour, a.End, frames);
        shared += (MotionOf(b.Cues.Neighbour, b.End, -frames) + MotionOf(b.Cues.SecondNeighbour, b.End, -frames)) * new Vector3(-1, -1, 1);
        var flow = new Vector2(shared.X, shared.Y) / (shared.Z + 1e-4f);
        var size = (a.End.Box.Size + b.End.Box.Size) / 2;
        var own = ((b.End.Box - a.End.Box).Centre - flow) / size;
        features.AddLogs(new(own, (flow / size).Length(), shared.Z));
        features.Add(OverlapBeyond(a.End, b.End), OverlapBeyond(b.End, a.End));
        features.Add(a.End.Support == a.Length);
        features.Add(b.End.Support == b.Length);
    }

    /// <summary>How far a neighbour goes in some frames (X, Y), times its weight (Z), which falls with its distance from an end.</summary>
    [MethodImpl(Hot.Inline)]
    private Vector3 MotionOf(int neighbour, in TrackEnd end, int frames)
    {
        var then = neighbour < 0 ? -1 : graph.Tracks.Follow(neighbour, frames);
        if (then < 0) return Vector3.Zero;
        var weight = 1 / (1 + Rects.Mismatch(scene.Boxes[neighbour], end.Box));
        return weight * new Vector3((scene.Boxes[then] - scene.Boxes[neighbour]).Centre, 1);
    }

    /// <summary>The best overlap that the line from one end through another has in the slice after the latter.</summary>
    [MethodImpl(Hot.Inline)]
    private float OverlapBeyond(in TrackEnd from, in TrackEnd through)
    {
        var frames = scene.Frame[through.Node] - scene.Frame[from.Node];
        var slice = scene.Slice[through.Node] + Math.Sign(frames);
        if ((uint)slice >= scene.SliceCount) return 0;
        var onward = (through.Box - from.Box).Centre * (scene.FrameOf(slice) - scene.Frame[through.Node]) / frames;
        return scene.Surroundings(slice, through.Box + new Rect(onward, 0, 0), like: through.Node).Overlap;
    }

    /// <summary>How many boxes fewer there are halfway through a gap than at its ends, on the scale of their chance variation.</summary>
    private float MissingBetween(int slice, int other)
    {
        var atEnds = (scene.SizeOf(slice) + scene.SizeOf(other)) / 2f;
        return Math.Abs(slice - other) < 2 ? 0 : (atEnds - scene.SizeOf((slice + other) / 2)) / MathF.Sqrt(atEnds);
    }

    private float LogLength(in TrackEnd end) => MathF.Log(Math.Min(end.Support * scene.StepSeconds, LongestSeconds));

    private float Clearance(in TrackEnd end, float seconds) => scene.Clearance(scene.Slice[end.Node], end.Steady.After(seconds));

    /// <summary>One end of a link, and the number of nodes in its tracklet.</summary>
    private readonly ref struct Side(in TrackEnd end, in EndCues cues, int length)
    {
        public readonly ref readonly TrackEnd End = ref end;
        public readonly ref readonly EndCues Cues = ref cues;
        public readonly int Length = length;
    }
}
