using ApLift.Tracking.Learning;

namespace ApLift.Tracking.Linking;

/// <summary>Gives a graph's links their logits, in stages that each forget the hopeless ones. All levels share the weights.</summary>
internal sealed class LinkScorer(TrackingModel model, bool passesMessages = true)
{
    /// <summary>On a road or at a gate, one object's exit is often followed by another's entry. Few clips show enough of that.</summary>
    private const float TurningBackLogit = -8;

    /// <summary>Simulated looks teach the network most of what it knows, and real ones mislead more often.</summary>
    private const float TrustInLooks = 0.75f;

    private readonly Tape tape = new();

    public void Score(LinkGraph graph)
    {
        if (ScoreByBoxes(graph) is { } looks) ScoreByLooks(graph, looks);
    }

    /// <summary>
    /// Returns what the looks say of the links; null without embeddings. A hopeless link whose sides look alike is kept for them to judge,
    /// as an object may have turned back unseen.
    /// </summary>
    public LinkLooks? ScoreByBoxes(LinkGraph graph)
    {
        const float BarelyKept = LinkGraph.Hopeless + 0.01f;
        var candidates = graph.Links;
        ScoreInContext(graph, ScoreAlone(graph));
        if (graph.Scene.Looks is null) return null;
        var looks = new GraphLooks(graph);
        if (!model.IsCalibrated) return new(looks);
        var scored = candidates.Select(link => graph.Between(link.From, link.To));
        var kept = scored.Where(link => link.Logit > LinkGraph.Hopeless || (looks.EvidenceFor(link) > 0 && HasOneClass(link)));
        graph.Keep(kept.Select(link => link with { Logit = Math.Max(link.Logit, BarelyKept) }));
        return new(looks);

        bool HasOneClass(Link link) => graph.Scene.Classes.Agree(graph.EndClasses[link.From], graph.StartClasses[link.To]);
    }

    /// <summary>Adds to the logits that the boxes gave.</summary>
    public void ScoreByLooks(LinkGraph graph, LinkLooks looks)
    {
        var byLooks = model.LooksInContext.Standardiser.IsMeasured
            ? Array.ConvertAll(model.LooksInContext.Evaluate(graph.Edges, looks.Describe, tape, passesMessages), by => TrustInLooks * by)
            : model.LooksAlone.Evaluate(graph.Links.Length, looks.DescribeBasics, tape);
        graph.Keep(graph.Links.Select((link, i) => link with { Logit = link.Logit + byLooks[i], ByLooks = byLooks[i] }));
    }

    /// <summary>A small network weeds out most candidates cheaply.</summary>
    public LinkContext ScoreAlone(LinkGraph graph)
    {
        var features = new LinkFeatures(graph);
        graph.Keep(WithClasses(graph, model.LinkAlone.Evaluate(graph.Links.Length, features.Describe, tape)));
        return new(features);
    }

    public void ScoreInContext(LinkGraph graph, LinkContext context)
    {
        var logits = model.LinkInContext.Evaluate(graph.Edges, context.Describe, tape, passesMessages);
        for (var i = 0; i < logits.Length; i++)
        {
            if (model.IsCalibrated && context.Alone.TurnsBackAtDoor(graph.Links[i])) logits[i] += TurningBackLogit;
        }
        graph.Keep(WithClasses(graph, logits));
    }

    /// <summary>The networks know nothing of classes.</summary>
    private static float[] WithClasses(LinkGraph graph, float[] logits)
    {
        for (var i = 0; i < logits.Length; i++) logits[i] += graph.ClassLogitOf(graph.Links[i].From, graph.Links[i].To);
        return logits;
    }
}
