using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Pairs;

/// <summary>The tracklets of the first pass, which give each node a velocity and a class.</summary>
/// <param name="graph">Its tracklets are its whole tracks.</param>
internal sealed class Fragments(LinkGraph graph)
{
    public LinkGraph Graph => graph;

    public int[] Owner => graph.Tracks.Owner;

    public int[] Index => graph.Tracks.Place;

    /// <summary>For a model of version 1, and a scene with looks.</summary>
    public LookScale LookScale => field ??= new(graph.Scene, graph.Tracks);

    public int[] NodesWith(int node) => graph.Tracks.ChainOf(node);

    public TrackEnd EndAt(int node, int inward) => new(graph.Scene, NodesWith(node), Index[node], inward);

    public bool HaveOneClass(int tail, int head) =>
        Owner[tail] == Owner[head] || graph.Scene.Classes.Agree(graph.EndClasses[Owner[tail]], graph.StartClasses[Owner[head]]);

    /// <summary>
    /// Whether a path may step from one node to another: across one frame, along a fragment, or out of or into a fragment at its end.
    /// Every other route is made of such steps, so there are only a few for each node.
    /// </summary>
    public bool IsStep(int tail, int head) => Owner[tail] == Owner[head]
        ? Index[head] - Index[tail] <= 2
        : graph.Scene.Slice[head] == graph.Scene.Slice[tail] + 1 || Index[head] == 0 || Index[tail] == NodesWith(tail).Length - 1;
}
