using System.Numerics;
using System.Runtime.CompilerServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>Describes the boxes of trajectories to the network that judges whether an object is really there.</summary>
internal sealed class Presence(Scene scene, List<int[]> tracks)
{
    public const int FeatureCount = 22;

    private readonly int[] owner = Chains.Owners(tracks, scene.Count);

    public Describer Of(Trajectory track)
    {
        var nodes = track.Nodes;
        var confidence = nodes.Aggregate(Vector2.Zero, (sum, node) => sum + scene.Confidence[node]) / nodes.Length;
        var roughness = nodes.Zip(nodes.Skip(1), (a, b) => Rects.Distance(scene.Boxes[a], scene.Boxes[b])).Sum() / nodes.Length;
        // A track that the video's start or end cuts off is not short by its own fault.
        var isCutOff = scene.Slice[nodes[0]] == 0 || scene.Slice[nodes[^1]] == scene.SliceCount - 1;
        return Describe;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Describe(int i, ref FeatureWriter features)
        {
            var ((tail, head), box, slice) = (track.Around(i), track.Boxes[i], scene.SliceFrom(track.FrameAt(i)));
            var (covered, overlap, neighbour) = scene.Surroundings(slice, box, track.NodeAt(i));
            var neighbours = neighbour < 0 || owner[neighbour] < 0 ? 0 : tracks[owner[neighbour]].Length;
            var fromEnd = Math.Min(track.Before[i] + 1, nodes.Length - track.Before[i]);
            features.Add(confidence);
            features.Add((scene.Confidence[tail] + scene.Confidence[head]) / 2);
            features.Add(scene.HasProbabilities);
            features.Add(isCutOff);
            features.Add(covered, overlap, (float)neighbours / (neighbours + nodes.Length), scene.Clearance(slice, box));
            features.AddRoots(new(1f / nodes.Length, Math.Min(track.Count * scene.StepSeconds, 5), 1f / fromEnd, roughness));
            features.AddRoots(new(track.Unseen(i), scene.Seconds(scene.Frame[head] - scene.Frame[tail]),
                Rects.Distance(scene.Boxes[tail], scene.Boxes[head]), scene.Restlessness));
            features.AddRoots(new(scene.StepSeconds, 1 - ((float)nodes.Length / track.Count), Math.Abs(scene.Boxes[tail].Height - box.Height) / box.Height,
                Math.Abs(scene.Boxes[tail].Width - box.Width) / box.Width));
        }
    }
}
