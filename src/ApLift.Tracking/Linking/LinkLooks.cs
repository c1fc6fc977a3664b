using System.Numerics;
using System.Numerics.Tensors;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>Describes how alike the two sides of each scored link look, beside its rivals and beside what is usual at its gap.</summary>
internal sealed class LinkLooks
{
    /// <summary>The nodes behind an end that give its looks, and the few of them that give its latest looks.</summary>
    private const int Nodes = 60, LatestNodes = 5;

    private const int TrustedNodes = 8;
    private const double FirstPassSeconds = 0.5;

    /// <summary>In deviations.</summary>
    private const float VagueSeparation = 3, DistinctSeparation = 3.5f;

    private readonly LinkGraph graph;
    private readonly bool isEarly;

    /// <summary>From 0 to 1: how well the looks tell an object from its neighbours after a second.</summary>
    private readonly float distinctness;

    private readonly Looks looks;
    private readonly LookScale scale;
    private readonly Vector2[] similarities;
    private readonly float[] evidence;
    private readonly ILookup<int, int> leaving;
    private readonly ILookup<int, int> arriving;

    public LinkLooks(LinkGraph graph)
    {
        this.graph = graph;
        isEarly = graph.LongestGap < graph.Scene.LongestGap && graph.LongestGap <= graph.Scene.Frames(FirstPassSeconds, leastSteps: 3);
        looks = graph.Scene.Looks!;
        scale = new(graph.Scene, graph.Tracks);
        var separation = SeparationAt(graph.Scene.Frames(1, leastSteps: 3));
        distinctness = Math.Clamp((separation - VagueSeparation) / (DistinctSeparation - VagueSeparation), 0, 1);
        var links = graph.Links;
        leaving = Enumerable.Range(0, links.Length).ToLookup(item => links[item].From);
        arriving = Enumerable.Range(0, links.Length).ToLookup(item => links[item].To);
        var starts = arriving.ToDictionary(group => group.Key, group => MeansAt(graph.Starts[group.Key].Node, inward: 1));
        similarities = new Vector2[links.Length];
        foreach (var group in leaving)
        {
            var end = MeansAt(graph.Ends[group.Key].Node, inward: -1);
            foreach (var item in group)
            {
                var start = starts[links[item].To];
                similarities[item] = new(TensorPrimitives.Dot(end.All, start.All), TensorPrimitives.Dot(end.Latest, start.Latest));
            }
        }
        evidence = [.. links.Select((link, item) => Looks.Evidence(similarities[item].X, scale.At(graph.GapOf(link))))];
    }

    public bool AreAlike(int item) => evidence[item] > 0;

    /// <summary>
    /// From 0 to 1. One box's embedding may show its framing as much as its object, so that false boxes look like each other, and a loose
    /// box unlike its own track. Unless the looks are distinct, only the mean of several is believed, and only after the first pass.
    /// </summary>
    public float TrustIn(int item)
    {
        var bySupport = isEarly ? 0 : Math.Min(1, (float)graph.SupportOf(graph.Links[item]) / TrustedNodes);
        return float.Lerp(bySupport, 1, distinctness);
    }

    /// <summary>
    /// A network doubts all looks a little. Where they separate this sequence's objects without fail, a part of their evidence counts on
    /// top of what it gives.
    /// </summary>
    public float BeyondDoubt(int item)
    {
        const float Share = 0.25f, Good = 6, Flawless = 8;
        var link = graph.Links[item];
        var separation = SeparationAt(graph.GapOf(link));
        var trust = graph.SupportOf(link) < LatestNodes ? 0 : Math.Clamp((separation - Good) / (Flawless - Good), 0, 1);
        return Share * trust * evidence[item];
    }

    public void Describe(int item, ref FeatureWriter features)
    {
        var scene = graph.Scene;
        var link = graph.Links[item];
        var atGap = scale.At(graph.GapOf(link));
        var hidden = Math.Max(scene.Covered[graph.Ends[link.From].Node], scene.Covered[graph.Starts[link.To].Node]);
        looks.Describe(similarities[item].X, hidden, scene.Seconds(graph.GapOf(link)), graph.SupportOf(link), atGap, ref features);
        var overLeaving = LeadOver(leaving[link.From], item);
        var overArriving = LeadOver(arriving[link.To], item);
        features.Add(link.Logit, 1f / Math.Min(graph.Tracklets[link.From].Length, graph.Tracklets[link.To].Length));
        features.AddRoots(new(Math.Min(overLeaving, overArriving), Math.Max(overLeaving, overArriving),
            Looks.Evidence(similarities[item].Y, atGap), similarities[item].X));
    }

    private float SeparationAt(int frames)
    {
        var atGap = scale.At(frames);
        return 2 * (atGap.X - atGap.Y) / (atGap.Z + atGap.W);
    }

    /// <summary>A link's evidence less the mean of that of all links at one of its ends, each weighed by its odds.</summary>
    private float LeadOver(IEnumerable<int> rivals, int item)
    {
        var total = 0f;
        var weighted = 0f;
        foreach (var rival in rivals)
        {
            var weight = Logits.ToProbability(graph.Links[rival].Logit);
            total += weight;
            weighted += weight * evidence[rival];
        }
        return evidence[item] - (weighted / total);
    }

    private (float[] All, float[] Latest) MeansAt(int node, int inward) =>
        (looks.Mean(graph.Tracks.Stretch(node, inward, Nodes)), looks.Mean(graph.Tracks.Stretch(node, inward, LatestNodes)));
}
