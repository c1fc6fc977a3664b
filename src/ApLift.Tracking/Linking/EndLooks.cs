using System.Numerics;
using System.Numerics.Tensors;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// How one end of a tracklet looks. The mean over its track is the steadiest, but the track may have gone astray at an open link. So there
/// is also a mean of the tracklet's own nodes, and one of the latest.
/// </summary>
internal sealed class EndLooks(LinkGraph graph, int inward)
{
    public const int Means = 3;

    private const int MostNodes = 60, LatestNodes = 5;

    private readonly Looks looks = graph.Scene.Looks!;
    private readonly float[]?[] buffers = new float[Means][];
    private int node = -1;

    /// <summary>Of the own nodes and of the end's: the share that is covered, and the score's rank.</summary>
    private Vector4 visibility;

    /// <summary>The nodes in two means, and how oddly wide and high the last box is.</summary>
    private Vector4 sizes;

    public ReadOnlySpan<float> Last => looks[node];

    public float[] Latest { get; private set; } = [];

    public float[] Own { get; private set; } = [];

    public float[] OfTrack { get; private set; } = [];

    /// <summary>The mean similarity among the own nodes (X), and among the track's (Y).</summary>
    public Vector2 Coherence { get; private set; }

    /// <summary>Overwrites what it held of another tracklet.</summary>
    public void Load(int tracklet)
    {
        var scene = graph.Scene;
        ref readonly var end = ref inward < 0 ? ref graph.Ends[tracklet] : ref graph.Starts[tracklet];
        if (node == end.Node) return;
        node = end.Node;
        var nodes = graph.Tracks.Stretch(node, inward, MostNodes);
        var ownNodes = graph.Tracks.Stretch(node, inward, Math.Min(graph.Tracklets[tracklet].Length, MostNodes));
        OfTrack = Mean(nodes, buffer: 0);
        Own = ownNodes.Length == nodes.Length ? OfTrack : Mean(ownNodes, buffer: 1);
        Latest = nodes.Length <= LatestNodes ? OfTrack : Mean(graph.Tracks.Stretch(node, inward, LatestNodes), buffer: 2);
        Coherence = new(TensorPrimitives.SumOfSquares<float>(Own), TensorPrimitives.SumOfSquares<float>(OfTrack));

        var mean = Vector2.Zero;
        foreach (var own in ownNodes) mean += new Vector2(scene.Covered[own], scene.Confidence[own].Y) / ownNodes.Length;
        visibility = new(mean, scene.Covered[node], scene.Confidence[node].Y);
        var oddity = Rects.Change(end.Steady.Start, end.Box);
        sizes = new(ownNodes.Length, nodes.Length, oddity.Z, oddity.W);
    }

    /// <summary>What tells how far its looks can be believed.</summary>
    public void Describe(ref FeatureWriter features)
    {
        features.Add(Coherence);
        features.Add(TensorPrimitives.Dot(Latest, OfTrack), TensorPrimitives.Dot(Last, OfTrack));
        features.Add(visibility);
        features.AddLogs(sizes);
    }

    private float[] Mean(ReadOnlySpan<int> nodes, int buffer) => looks.Mean(nodes, buffers[buffer] ??= new float[looks.Size]);
}
