using System.Numerics;
using System.Numerics.Tensors;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// The looks of a graph's ends, and their scale at each gap. All ends' means would outweigh the embeddings, so tracklets that are far
/// apart share a slot. Links come in the order of time, and mostly find their ends still there.
/// </summary>
internal sealed class GraphLooks
{
    /// <summary>For the starts, and as much for the ends.</summary>
    private const int UsualBytes = 8 << 20;

    /// <summary>Beside the values of its means.</summary>
    private const int BytesOfSlot = 250;

    private readonly LookScale scale;
    private readonly EndLooks?[] starts, ends;

    public GraphLooks(LinkGraph graph, int bytes = UsualBytes)
    {
        Graph = graph;
        scale = new(graph.Scene, graph.Tracks);
        var room = bytes / (BytesOfSlot + (EndLooks.Means * sizeof(float) * graph.Scene.Looks!.Size));
        var slots = Math.Max(1, Math.Min(room, graph.Tracklets.Count));
        starts = new EndLooks?[slots];
        ends = new EndLooks?[slots];
    }

    public LinkGraph Graph { get; }

    /// <summary>Good until it is called for another link.</summary>
    public EndLooks Before(Link link) => Find(ends, link.From, inward: -1);

    /// <inheritdoc cref="Before"/>
    public EndLooks After(Link link) => Find(starts, link.To, inward: 1);

    /// <inheritdoc cref="LookScale.At"/>
    public Vector4 ScaleOf(Link link) => scale.At(Graph.GapOf(link));

    public float SimilarityOf(Link link) => TensorPrimitives.Dot(Before(link).OfTrack, After(link).OfTrack);

    /// <inheritdoc cref="Looks.Evidence"/>
    public float EvidenceFor(Link link) => Looks.Evidence(SimilarityOf(link), ScaleOf(link));

    private EndLooks Find(EndLooks?[] slots, int tracklet, int inward)
    {
        var slot = slots[tracklet % slots.Length] ??= new(Graph, inward);
        slot.Load(tracklet);
        return slot;
    }
}
