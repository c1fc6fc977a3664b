using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Pairs;

/// <summary>Two detections that might show the same object.</summary>
/// <param name="Tail">The earlier node.</param>
/// <param name="Head">The later node.</param>
/// <param name="Closeness">From 0 to 1: how near the head is to where the tail's fragment is expected in the head's frame.</param>
/// <param name="TailsBest">The highest closeness that the tail has in the head's frame.</param>
internal readonly record struct Pair(int Tail, int Head, float Closeness, float TailsBest);

/// <summary>
/// Finds and describes the candidate pairs that start in one slice. They depend on that slice and the head's alone, so they are the same
/// whichever range of frames is being loaded. All other pairs are obvious mismatches.
/// </summary>
internal sealed class PairFinder
{
    /// <summary>In widths: how far from a fragment's own box another can be, and still be the object's better box.</summary>
    private const float DuplicateReach = 0.8f;

    private const int HeadsPerFrame = 3;
    private readonly Scene scene;
    private readonly Fragments fragments;
    private readonly int firstNode, endNode;
    private readonly TrackEnd[] ahead, behind;
    private readonly float[] headsBest;
    private readonly List<Pair> pairs = [];
    private readonly Nearest nearest = new(HeadsPerFrame);

    /// <summary>Prepares for pairs among a range of whole slices.</summary>
    public PairFinder(Fragments fragments, int firstNode, int endNode)
    {
        scene = fragments.Graph.Scene;
        this.fragments = fragments;
        this.firstNode = firstNode;
        this.endNode = endNode;
        var nodes = Enumerable.Range(firstNode, endNode - firstNode);
        ahead = [.. nodes.Select(node => fragments.EndAt(node, inward: -1))];
        behind = [.. nodes.Select(node => fragments.EndAt(node, inward: 1))];
        headsBest = new float[endNode - firstNode];
    }

    /// <summary>The pairs of the latest <see cref="Find"/>, by tail and then by head.</summary>
    public ReadOnlySpan<Pair> Pairs => CollectionsMarshal.AsSpan(pairs);

    public bool HasLooks => scene.Looks is not null;

    public float SecondsOf(Pair pair) => scene.Seconds(scene.Frame[pair.Head] - scene.Frame[pair.Tail]);

    [MethodImpl(Hot.Loop)]
    public void Find(int tailSlice)
    {
        foreach (var pair in Pairs) headsBest[pair.Head - firstNode] = 0;
        pairs.Clear();
        var endSlice = Math.Min(scene.Slice[endNode - 1] + 1, scene.EndOfReach(tailSlice, scene.LongestPairGap));
        for (var tail = scene.SliceStart[tailSlice]; tail < scene.SliceStart[tailSlice + 1]; tail++)
        {
            var own = fragments.NodesWith(tail);
            var index = fragments.Index[tail];
            for (var slice = tailSlice + 1; slice < endSlice; slice++)
            {
                while (index + 1 < own.Length && scene.Slice[own[index + 1]] <= slice) index++;
                var unseen = scene.Seconds(scene.FrameOf(slice) - scene.Frame[own[index]]);
                var last = scene.Boxes[own[index]];
                var reach = unseen == 0 ? DuplicateReach : Reach(unseen);
                AddNearest(tail, slice, last, unseen == 0 ? last : ahead[own[index] - firstNode].Steady.After(unseen), reach);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    public void Describe(int item, ref FeatureWriter features)
    {
        var pair = pairs[item];
        var tail = pair.Tail;
        var head = pair.Head;
        var graph = fragments.Graph;
        var from = fragments.Owner[tail];
        var to = fragments.Owner[head];
        TrackEnd.DescribeMeeting(scene, ahead[tail - firstNode], behind[head - firstNode], SecondsOf(pair), ref features);
        // The global context normalisation: closeness beside the best that either node has in the other's frame.
        features.Add(pair.Closeness, pair.Closeness / pair.TailsBest, pair.Closeness / headsBest[head - firstNode], pair.TailsBest);
        features.Add(from == to);
        features.Add(from == to ? 0 : graph.Between(from, to).Logit - LinkGraph.Hopeless);
        features.Add(scene.Confidence[tail].Y, scene.Confidence[head].Y);
        var tailEnd = graph.LastFrame(from);
        var headStart = graph.FirstFrame(to);
        features.AddRoots(new(Clamped(headStart - tailEnd), Clamped(scene.Frame[head] - tailEnd), Clamped(headStart - scene.Frame[tail]),
            1f / Math.Min(graph.Ends[from].Support, graph.Ends[to].Support)));
        // A model of version 1 reads no further.
        var frames = scene.Frame[head] - scene.Frame[tail];
        var miss = Rects.Change(ahead[tail - firstNode].Steady.After(SecondsOf(pair)), scene.Boxes[head]);
        var usualMiss = graph.Habits.Miss(frames);
        features.AddLogs(Rects.Change(scene.Boxes[tail], scene.Boxes[head]) / graph.Habits.Change(frames));
        features.AddLogs(new(miss.X / usualMiss.Z, miss.Y / usualMiss.W, usualMiss.Z, usualMiss.W));

        float Clamped(int frames) => Math.Clamp(scene.Seconds(frames), -2, 2);
    }

    /// <summary>For a model of version 1.</summary>
    public void DescribeLooks(int item, ref FeatureWriter features)
    {
        var looks = scene.Looks!;
        var tail = pairs[item].Tail;
        var head = pairs[item].Head;
        var hidden = Math.Max(scene.Covered[tail], scene.Covered[head]);
        var atGap = fragments.LookScale.At(scene.Frame[head] - scene.Frame[tail]);
        looks.Describe(TensorPrimitives.Dot(looks[tail], looks[head]), hidden, SecondsOf(pairs[item]), support: 1, atGap, ref features);
        features.Add(fragments.Owner[tail] == fragments.Owner[head]);
    }

    /// <summary>
    /// How far, in widths, a head is looked for around a fragment that has gone unseen for some seconds. What moves more wildly than this
    /// is left to the long levels.
    /// </summary>
    private static float Reach(float seconds) => 1.5f + (4 * Math.Min(seconds, 0.75f)) + (0.7f * seconds);

    /// <summary>An object that has not been seen for a while may have gone on, or stayed where it was last.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddNearest(int tail, int slice, Rect last, Rect expected, float reach)
    {
        var best = 0f;
        for (var (head, end) = scene.Near(slice, expected.X, (reach * expected.Width) + Math.Abs(expected.X - last.X)); head < end; head++)
        {
            var distance = Distance(head);
            if (distance > reach || !fragments.HaveOneClass(tail, head)) continue;
            nearest.Offer(head, distance);
            best = float.MaxNative(best, 1 / (1 + distance));
        }
        foreach (var head in nearest.Take())
        {
            pairs.Add(new(tail, head, 1 / (1 + Distance(head)), best));
            headsBest[head - firstNode] = float.MaxNative(headsBest[head - firstNode], pairs[^1].Closeness);
        }

        [MethodImpl(Hot.Inline)]
        float Distance(int head) =>
            float.MinNative(Rects.Distance(expected, scene.Boxes[head]), Rects.Distance(last, scene.Boxes[head]) + 0.5f);
    }
}
