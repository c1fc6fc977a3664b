using System.Numerics;
using System.Runtime.CompilerServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>The evidence on whether an object is really where a trajectory has a box. A model of version 1 reads only the basics.</summary>
internal sealed class Presence
{
    /// <summary>In nodes: a track of this length is rarely chance.</summary>
    private const int LongTrack = 15;

    private readonly Scene scene;
    private readonly ChainIndex tracks;
    private readonly Verdicts verdicts;
    private readonly Habits habits;
    private readonly HiddenBoxes hidden;

    /// <summary>How far hidden the most hidden tenth of the tracks' detections are: what the detector can see through.</summary>
    private readonly float seesThrough;

    /// <summary>The share of the nodes in long tracks, how often a track misses a step, and the mean strength in long tracks.</summary>
    private readonly Vector3 detector;

    public Presence(Scene scene, ChainIndex tracks, Verdicts verdicts, Habits habits, HiddenBoxes hidden)
    {
        this.scene = scene;
        this.tracks = tracks;
        this.verdicts = verdicts;
        this.habits = habits;
        this.hidden = hidden;
        seesThrough = Statistics.Quantile([.. tracks.All.SelectMany(nodes => nodes).Select(node => scene.Covered[node])], 0.9);
        var lasting = tracks.All.FindAll(nodes => nodes.Length >= Math.Min(LongTrack, scene.SliceCount));
        var count = lasting.Sum(nodes => nodes.Length) + 1f;
        var gaps = Chains.Neighbours(lasting).Count(link => scene.Frame[link.Head] - scene.Frame[link.Tail] > scene.Step);
        detector = new(count / (scene.Count + 1), gaps / count, lasting.Sum(nodes => nodes.Sum(node => scene.Strength[node])) / count);
    }

    /// <summary>
    /// A detector that finds objects which are mostly hidden does not miss one for long that is hidden less, nor any for very long.
    /// The object was then somewhere else, even if the link is right.
    /// </summary>
    public bool IsExplained(Trajectory track, int first, int count)
    {
        const float Half = 0.5f, Mostly = 0.75f;
        if (seesThrough <= Half || count * scene.Step < scene.Frames(0.5, leastSteps: 3)) return true;
        if (count * scene.Step > scene.LongestKnownGap) return false;
        return Enumerable.Range(first, count).Average(i => track.SurroundingsAt(i).Covered) >= Math.Min(seesThrough, Mostly);
    }

    /// <summary>Describes a trajectory's steps to the network that judges them.</summary>
    public Describer Of(Trajectory track) => new TrackEvidence(this, track).Describe;

    private sealed class TrackEvidence
    {
        /// <summary>The nodes on each side of a step that give its usual size and score.</summary>
        private const int LocalNodes = 8;

        private readonly Presence presence;
        private readonly Scene scene;
        private readonly Trajectory track;
        private readonly int[] nodes;
        private readonly float sureness, heightRoughness;
        private readonly Vector4 scores;
        private readonly float doubt, doubtWithLooks, roughness, travel;

        /// <summary>The means of the nodes' overlap with another, and of the share that is covered.</summary>
        private readonly Vector2 contact;

        /// <summary>Of the gap that was last described: where it starts, and by how much its two sides miss each other.</summary>
        private (int Before, Vector2 Misses) gap = (-1, default);

        [MethodImpl(Hot.Loop)]
        public TrackEvidence(Presence presence, Trajectory track)
        {
            this.presence = presence;
            this.track = track;
            scene = presence.scene;
            nodes = track.Nodes;
            var usualChange = presence.habits.Change(scene.Step);
            var best = 0f;
            for (var i = 0; i < nodes.Length; i++)
            {
                var node = nodes[i];
                var rank = scene.Confidence[node].Y;
                sureness += scene.Sureness(node) / nodes.Length;
                scores += new Vector4(scene.Strength[node], rank, scene.Persistence(rank), 0) / nodes.Length;
                contact += new Vector2(scene.Contacts[node].Overlap, scene.Covered[node]) / nodes.Length;
                best = Math.Max(best, scene.Strength[node]);
                if (i == 0) continue;
                var previous = scene.Boxes[nodes[i - 1]];
                heightRoughness += Math.Abs((previous.Height / scene.Boxes[node].Height) - 1) / nodes.Length;
                roughness += (Rects.Change(previous, scene.Boxes[node]) / usualChange).Size.Length() / (nodes.Length - 1);
                var verdict = presence.verdicts.On(nodes[i - 1], node);
                doubt += Logits.ToProbability(-verdict.ByBoxes) / (nodes.Length - 1);
                doubtWithLooks += Logits.ToProbability(-verdict.Logit) / (nodes.Length - 1);
            }
            scores.W = best;
            travel = Rects.Mismatch(scene.Boxes[nodes[0]], scene.Boxes[nodes[^1]]);
        }

        [MethodImpl(Hot.Loop)]
        public void Describe(int i, ref FeatureWriter features)
        {
            DescribeBasics(i, ref features);
            var (tail, head) = track.Around(i);
            var before = track.Before[i];
            var box = track.Boxes[i];
            var (usual, localStrength) = Local(before);
            var oddity = Rects.Change(usual, box);
            var expectedHeight = Math.Max(scene.Ground.At(box.Bottom), box.Height / 4);
            features.Add(scores);
            features.Add(new Vector4(presence.detector, presence.seesThrough));
            features.Add(Math.Min(scene.Strength[tail], scene.Strength[head]), localStrength);
            features.Add(scene.Ground.Correlation, scene.Sequence.HasPoints ? 1 : 0);
            features.AddLogs(new(box.Side / scene.UsualSide, box.Height / expectedHeight, Math.Min(nodes.Length, 200), travel));
            features.AddRoots(new(oddity.Z, oddity.W, doubt, roughness));
            features.Add(LogitInto(tail == head ? before : before + 1), LogitInto(before + 1));
            features.Add(Math.Min(scene.Restlessness, 3), scene.StepSeconds);
            features.Add(MathF.Log(usual.Width / usual.Height), scene.MeanCovered);
            DescribeGap(i, tail, head, ref features);
            var onward = presence.verdicts.On(nodes[before], nodes[Math.Min(before + 1, nodes.Length - 1)]);
            features.Add(presence.hidden.OverlapWith(track.FrameAt(i), box, tail), onward.Rival);
            features.Add(contact);
            features.Add(Math.Max(scene.Contacts[tail].Overlap, scene.Contacts[head].Overlap));
            features.Add(Math.Min(scene.Confidence[tail].Y, scene.Confidence[head].Y));
            features.Add(onward.ByLooks, doubtWithLooks - doubt);
        }

        [MethodImpl(Hot.Loop)]
        private void DescribeBasics(int i, ref FeatureWriter features)
        {
            var (tail, head) = track.Around(i);
            var box = track.Boxes[i];
            var (covered, overlap, neighbour) = track.SurroundingsAt(i);
            var neighbours = neighbour < 0 || presence.tracks.Owner[neighbour] < 0 ? 0 : presence.tracks.ChainOf(neighbour).Length;
            var fromEnd = Math.Min(track.Before[i] + 1, nodes.Length - track.Before[i]);
            features.Add(sureness, (scene.Sureness(tail) + scene.Sureness(head)) / 2);
            features.Add(scene.HasProbabilities);
            // A track that the video's start or end cuts off is not short by its own fault.
            features.Add(scene.Slice[nodes[0]] == 0 || scene.Slice[nodes[^1]] == scene.SliceCount - 1);
            features.Add(covered, overlap, (float)neighbours / (neighbours + nodes.Length), scene.Clearance(track.SliceAt(i), box));
            features.AddRoots(new(1f / nodes.Length, Math.Min(track.Count * scene.StepSeconds, 5), 1f / fromEnd, heightRoughness));
            features.AddRoots(new(track.Unseen(i), scene.Seconds(scene.Frame[head] - scene.Frame[tail]),
                Rects.Distance(scene.Boxes[tail], scene.Boxes[head]), 1 - ((float)nodes.Length / track.Count)));
            features.Add(Math.Abs(scene.Boxes[tail].Height - box.Height) / box.Height,
                Math.Abs(scene.Boxes[tail].Width - box.Width) / box.Width);
        }

        /// <summary>A straight line through a gap is right only if the motion on both sides follows it.</summary>
        private void DescribeGap(int i, int tail, int head, ref FeatureWriter features)
        {
            if (tail == head)
            {
                features.AddLogs(Vector4.Zero);
                return;
            }
            var frames = scene.Frame[head] - scene.Frame[tail];
            if (gap.Before != track.Before[i])
            {
                var end = new TrackEnd(scene, nodes, track.Before[i], inward: -1);
                var start = new TrackEnd(scene, nodes, track.Before[i] + 1, inward: 1);
                var forward = Rects.Change(end.Recent.After(scene.Seconds(frames)), start.Box).Centre.Length();
                var backward = Rects.Change(start.Recent.After(scene.Seconds(frames)), end.Box).Centre.Length();
                gap = (track.Before[i], new(Math.Min(forward, backward), Math.Max(forward, backward)));
            }
            var share = (float)(track.FrameAt(i) - scene.Frame[tail]) / frames;
            var straying = share * (1 - share);
            features.AddLogs(new(straying * gap.Misses, straying * presence.habits.Miss(frames).Centre.Length(), frames / scene.Step));
        }

        private float LogitInto(int place) =>
            place > 0 && place < nodes.Length ? Math.Min(presence.verdicts.On(nodes[place - 1], nodes[place]).ByBoxes, Verdicts.Sure) : 0;

        [MethodImpl(Hot.Inline)]
        private (Rect Box, float Strength) Local(int place)
        {
            var near = nodes.AsSpan(Math.Max(0, place - LocalNodes)..Math.Min(nodes.Length, place + LocalNodes + 1));
            var box = Rect.Zero;
            var strength = 0f;
            foreach (var node in near)
            {
                box += scene.Boxes[node];
                strength += scene.Strength[node];
            }
            return (box / near.Length, strength / near.Length);
        }
    }
}
