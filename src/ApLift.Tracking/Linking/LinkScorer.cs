using ApLift.Tracking.Learning;

namespace ApLift.Tracking.Linking;

/// <summary>Gives a graph's links their logits, in stages that each forget the hopeless ones. All levels share the weights.</summary>
internal sealed class LinkScorer(TrackingModel model, bool passesMessages = true)
{
    /// <summary>On a road or at a gate, one object's exit is often followed by another's entry. Few clips show enough of that.</summary>
    private const float TurningBackLogit = -8;

    private readonly Tape tape = new();

    public void Score(LinkGraph graph)
    {
        if (ScoreByBoxes(graph) is not { } looks) return;
        var byLooks = model.LinkLooks.Evaluate(graph.Links.Length, looks.Describe, tape);
        for (var i = 0; i < byLooks.Length; i++)
            byLooks[i] = (model.IsCalibrated ? looks.TrustIn(i) * byLooks[i] : byLooks[i]) + looks.BeyondDoubt(i);
        graph.Keep(graph.Links.Select((link, i) => link with { Logit = link.Logit + byLooks[i], ByLooks = byLooks[i] }));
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
        if (!model.IsCalibrated) return new(graph);
        var scored = candidates.Select(link => graph.Between(link.From, link.To));
        graph.Keep(scored.Select(link => link with { Logit = Math.Max(link.Logit, BarelyKept) }));
        var looks = new LinkLooks(graph);
        graph.Keep(graph.Links.Where((link, i) => link.Logit > BarelyKept || (looks.AreAlike(i) && HasOneClass(link))));
        return new(graph);

        bool HasOneClass(Link link) => graph.Scene.Classes.Agree(graph.EndClasses[link.From], graph.StartClasses[link.To]);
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
