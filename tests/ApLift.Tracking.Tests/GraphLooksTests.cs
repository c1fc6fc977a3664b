using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Models;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Tests;

internal sealed class GraphLooksTests
{
    private const int Objects = 6;

    [Test]
    public void SharedSlotsChangeNoFeature()
    {
        var graph = GraphOf(frames: 90, size: 16);
        Assert.That(graph.Links, Has.Length.GreaterThan(graph.Tracklets.Count / 2));
        Assert.That(FeaturesOf(new(graph, bytes: 0)), Is.EqualTo(FeaturesOf(new(graph))));
    }

    [Test]
    public void LongEmbeddingsTakeNoMoreThanTheirRoom()
    {
        const int Room = 1 << 20;
        var graph = GraphOf(frames: 600, size: 2048);
        var looks = new GraphLooks(graph, Room);
        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var link in graph.Links) looks.EvidenceFor(link);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.InRange(Room, 4 * Room));
    }

    private static List<float> FeaturesOf(GraphLooks looks)
    {
        var links = new LinkLooks(looks);
        var features = new List<float>();
        var row = new float[Shapes.LooksInContext];
        for (var link = 0; link < looks.Graph.Links.Length; link++)
        {
            FeatureWriter.Fill(row, links.Describe, link);
            features.AddRange(row);
        }
        return features;
    }

    /// <summary>Walkers whose tracks are cut into pieces of three boxes.</summary>
    private static LinkGraph GraphOf(int frames, int size)
    {
        var random = new Random(1);
        var walkers = Enumerable.Range(0, Objects).ToList();
        Detection[] detections = [.. walkers.SelectMany(walker => Samples.Walker(Enumerable.Range(1, frames), 200 * walker, 1))];
        var looks = new float[detections.Length * size];
        for (var i = 0; i < looks.Length; i++) looks[i] = (i % size % Objects == i / size / frames ? 1 : 0) + random.NextSingle();
        var scene = new Scene(new(detections, 25) { Embeddings = new(looks, size) }, new() { CompensateCamera = false });
        var tracks = Enumerable.Range(0, scene.Count).GroupBy(node => scene.Row[node] / frames).Select(nodes => nodes.ToArray()).ToList();
        return new(scene, tracks, [.. tracks.SelectMany(nodes => nodes.Chunk(3)).OrderBy(nodes => nodes[0])], longestGap: 10);
    }
}
