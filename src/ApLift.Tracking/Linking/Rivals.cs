using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>The links that lost: for each tracklet of a graph, the best logits of those to and from another track.</summary>
internal sealed class Rivals
{
    private readonly float[] leaving;
    private readonly float[] arriving;

    /// <param name="graph">The scored links.</param>
    /// <param name="tracks">What was made of its tracklets.</param>
    public Rivals(LinkGraph graph, List<int[]> tracks)
    {
        var owner = Chains.Owners(tracks, graph.Scene.Count);
        leaving = [.. Enumerable.Repeat(LinkGraph.Hopeless, graph.Tracklets.Count)];
        arriving = [.. leaving];
        foreach (var link in graph.Links.Where(link => owner[graph.Ends[link.From].Node] != owner[graph.Starts[link.To].Node]))
        {
            leaving[link.From] = Math.Max(leaving[link.From], link.Logit);
            arriving[link.To] = Math.Max(arriving[link.To], link.Logit);
        }
    }

    /// <summary>The verdict on a link that was made, with its best rival.</summary>
    public Verdict AddTo(Verdict verdict, int from, int to) => verdict with { Rival = Math.Max(leaving[from], arriving[to]) };
}
