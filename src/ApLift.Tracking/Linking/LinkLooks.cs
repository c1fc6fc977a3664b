using System.Numerics;
using System.Numerics.Tensors;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>Describes how alike the two sides of each scored link look, beside its rivals and beside what is usual at its gap.</summary>
internal sealed class LinkLooks
{
    /// <summary>Of the similarity of one object over that of two. Looks that lead by less are not blown up further.</summary>
    private const float LeastLead = 0.05f;

    /// <summary>Within this logit of 0, the boxes leave a link open.</summary>
    private const float OpenLogit = 2;

    private readonly GraphLooks looks;
    private readonly LinkGraph graph;
    private readonly float[] evidence;

    /// <summary>At each tracklet's end and start: the mean evidence of its links, each weighed by its chance.</summary>
    private readonly float[] meanLeaving, meanArriving;

    public LinkLooks(GraphLooks looks)
    {
        this.looks = looks;
        graph = looks.Graph;
        evidence = Array.ConvertAll(graph.Links, looks.EvidenceFor);
        meanLeaving = MeanEvidence(link => link.From);
        meanArriving = MeanEvidence(link => link.To);
    }

    public void Describe(int item, ref FeatureWriter features)
    {
        DescribeBasics(item, ref features);
        var link = graph.Links[item];
        var (first, second) = graph.IsTurned(link) ? (looks.After(link), looks.Before(link)) : (looks.Before(link), looks.After(link));
        var scale = looks.ScaleOf(link);
        DescribeMeeting(first, second, scale, ref features);
        first.Describe(ref features);
        second.Describe(ref features);
        var change = Rects.Change(graph.Ends[link.From].Box, graph.Starts[link.To].Box);
        features.AddLogs(new(change.Centre.Length(), change.Z, change.W, graph.GapOf(link) / graph.Scene.Step));
        features.Add(scale.X, scale.Y);
        features.Add(MathF.Sqrt(Math.Max(Looks.SeparationOf(scale), 0)), Math.Clamp(link.Logit, -OpenLogit, OpenLogit));
    }

    /// <summary>All that a model of an earlier version reads.</summary>
    public void DescribeBasics(int item, ref FeatureWriter features)
    {
        var scene = graph.Scene;
        var link = graph.Links[item];
        var scale = looks.ScaleOf(link);
        var similarity = looks.SimilarityOf(link);
        var hidden = Math.Max(scene.Covered[graph.Ends[link.From].Node], scene.Covered[graph.Starts[link.To].Node]);
        scene.Looks!.Describe(similarity, hidden, scene.Seconds(graph.GapOf(link)), graph.SupportOf(link), scale, ref features);
        features.Add(link.Logit, 1f / Math.Min(graph.Tracklets[link.From].Length, graph.Tracklets[link.To].Length));
        var overLeaving = evidence[item] - meanLeaving[link.From];
        var overArriving = evidence[item] - meanArriving[link.To];
        var latest = Looks.Evidence(Dot(looks.Before(link).Latest, looks.After(link).Latest), scale);
        features.AddRoots(new(Math.Min(overLeaving, overArriving), Math.Max(overLeaving, overArriving), latest, similarity));
    }

    private static void DescribeMeeting(EndLooks a, EndLooks b, Vector4 scale, ref FeatureWriter features)
    {
        const float Tiny = 1e-6f;
        var own = Dot(a.Own, b.Own);
        var ofTracks = Dot(a.OfTrack, b.OfTrack);
        DescribeSimilarities(new(Dot(a.Last, b.Last), own, Dot(a.Latest, b.Latest), ofTracks), scale, ref features);
        DescribeSimilarities(
            new(Dot(a.Own, b.OfTrack), Dot(a.OfTrack, b.Own), Dot(a.Last, b.OfTrack), Dot(a.OfTrack, b.Last)), scale, ref features);
        var cosines = new Vector2(own, ofTracks) / Vector2.SquareRoot((a.Coherence * b.Coherence) + new Vector2(Tiny));
        features.Add(cosines);
        features.Add(ofTracks - a.Coherence.Y, ofTracks - b.Coherence.Y);
    }

    private static void DescribeSimilarities(Vector4 similarities, Vector4 scale, ref FeatureWriter features)
    {
        features.Add((similarities - new Vector4(scale.Y)) / Math.Max(scale.X - scale.Y, LeastLead));
        features.AddRoots(new(Evidence(similarities.X), Evidence(similarities.Y), Evidence(similarities.Z), Evidence(similarities.W)));

        float Evidence(float similarity) => Looks.Evidence(similarity, scale);
    }

    private static float Dot(ReadOnlySpan<float> first, ReadOnlySpan<float> second) => TensorPrimitives.Dot(first, second);

    private float[] MeanEvidence(Func<Link, int> trackletOf)
    {
        var sums = new Vector2[graph.Tracklets.Count];
        foreach (var (item, link) in graph.Links.Index())
            sums[trackletOf(link)] += Logits.ToProbability(link.Logit) * new Vector2(evidence[item], 1);
        return Array.ConvertAll(sums, sum => sum.Y > 0 ? sum.X / sum.Y : 0);
    }
}
