using System.Numerics;
using System.Numerics.Tensors;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>The looks of a graph's ends, each found when it is first needed, and their scale at each gap.</summary>
internal sealed class GraphLooks(LinkGraph graph)
{
    private readonly LookScale scale = new(graph.Scene, graph.Tracks);
    private readonly EndLooks?[] starts = new EndLooks?[graph.Tracklets.Count];
    private readonly EndLooks?[] ends = new EndLooks?[graph.Tracklets.Count];

    public LinkGraph Graph => graph;

    public EndLooks Before(Link link) => ends[link.From] ??= new(graph, link.From, inward: -1);

    public EndLooks After(Link link) => starts[link.To] ??= new(graph, link.To, inward: 1);

    /// <inheritdoc cref="LookScale.At"/>
    public Vector4 ScaleOf(Link link) => scale.At(graph.GapOf(link));

    public float SimilarityOf(Link link) => TensorPrimitives.Dot(Before(link).OfTrack, After(link).OfTrack);

    /// <inheritdoc cref="Looks.Evidence"/>
    public float EvidenceFor(Link link) => Looks.Evidence(SimilarityOf(link), ScaleOf(link));
}
