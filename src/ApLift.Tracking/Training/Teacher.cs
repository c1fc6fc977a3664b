using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Models;
using ApLift.Tracking.Pairs;

namespace ApLift.Tracking.Training;

/// <summary>
/// Trains a model's networks one after another, each lesson on new clips. Each learns from the situations that the tracker gets into with
/// the networks so far, so that it sees the mistakes that it will have to live with.
/// </summary>
/// <param name="model">What is taught.</param>
/// <param name="clips">What to learn from.</param>
/// <param name="random">Decides the samples and the first weights.</param>
/// <param name="cancellation">Ends a lesson with an exception.</param>
internal sealed class Teacher(TrackingModel model, ClipMaker clips, Random random, CancellationToken cancellation)
{
    // The most examples that one graph or one clip gives, so that no crowd drowns the rest.
    private const int LinksPerGraph = 400;
    private const int LinksPerNeighbourhood = 400;
    private const int SlicesPerClip = 20;
    private const int PairsPerSlice = 100;

    /// <summary>The long levels decide the hard links, so they give so many times more examples.</summary>
    private const int LongLevelsFactor = 2;

    private const int RoundsForLooks = 4;

    /// <summary>Of the clips that teach the finishing.</summary>
    private const double ShareWithLooks = 0.25;

    private readonly Fitting fitting = new(random, cancellation);
    private readonly GraphFitting graphs = new(model.LinkInContext, random, cancellation);
    private readonly Examples[] pairs =
        [.. Enumerable.Range(0, Shapes.PairRanges).Select(_ => new Examples(Shapes.Pair, Losses.LogisticTargets))];

    /// <summary>With no network yet, the truth does the linking, and leaves some links open or for later levels.</summary>
    public void TeachLinksAlone(long boxes)
    {
        var examples = new Examples(Shapes.LinkAlone, Losses.LogisticTargets);
        foreach (var clip in clips.Draw(boxes))
        {
            Track(clip, graph =>
            {
                var judge = clip.Judge(graph);
                Describer describe = new LinkFeatures(graph).Describe;
                foreach (var item in random.Some(graph.Links.Length, LinksPerGraph * FactorOf(graph)))
                    AddLink(examples, graph, item, describe, judge, correctsLogit: false);
                graph.Keep([.. graph.Links.Select(link => judge(link).IsRight ? LogitByTruth(graph, link) : LinkGraph.Hopeless)]);
            });
        }
        fitting.Fit(model.LinkAlone, examples, Losses.Logistic, epochs: 6, blursShared: true);
    }

    /// <summary>One of several rounds, each of which trains on from the last.</summary>
    /// <param name="boxes">Of its clips.</param>
    /// <param name="progress">The share of all rounds that is done afterward.</param>
    /// <param name="gathersPairs">Whether the clips also give examples of pairs.</param>
    public void TeachLinksInContext(long boxes, double progress, bool gathersPairs)
    {
        var scorer = new LinkScorer(model);
        var isTrained = model.LinkInContext.Standardiser.IsMeasured;
        foreach (var clip in clips.Draw(boxes))
        {
            var (hierarchy, fragments, _) = Track(clip, graph =>
            {
                var context = scorer.ScoreAlone(graph);
                AddNeighbourhoods(graphs, graph, context.Describe, clip.Judge(graph), correctsLogit: false);
                if (isTrained) scorer.ScoreInContext(graph, context);
            });
            if (gathersPairs) AddPairs(clip, hierarchy.Score(fragments, fragments, clip.Scene.LongestPairGap));
        }
        graphs.Practise(until: progress);
    }

    public void TeachPairs()
    {
        // Very slow or very short videos leave a range empty; the fullest one stands in.
        foreach (var (network, examples) in model.Pairs.Zip(pairs))
            fitting.Fit(network, examples.Count > 0 ? examples : pairs.MaxBy(range => range.Count)!, Losses.Logistic, epochs: 8);
    }

    /// <summary>The looks only correct what the boxes say, so a model links boxes alone as if it had never seen any.</summary>
    public void TeachLooks(long boxes)
    {
        if (!clips.HasLooks) return;
        var learner = new GraphFitting(model.LooksInContext, random, cancellation);
        var scorer = new LinkScorer(model);
        for (var round = 1; round <= RoundsForLooks; round++)
        {
            foreach (var clip in clips.Draw(boxes / RoundsForLooks, shareWithLooks: 1).Where(clip => clip.Scene.Looks is not null))
            {
                Track(clip, graph =>
                {
                    var looks = scorer.ScoreByBoxes(graph)!;
                    AddNeighbourhoods(learner, graph, looks.Describe, clip.Judge(graph), correctsLogit: true);
                    scorer.ScoreByLooks(graph, looks);
                });
            }
            learner.Practise(until: (double)round / RoundsForLooks);
        }
    }

    /// <summary>Comes last, as it judges what all other networks have made.</summary>
    public void TeachFinishing(long boxes)
    {
        var lesson = new FinishingLesson(random);
        var scorer = new LinkScorer(model);
        foreach (var clip in clips.Draw(boxes, model.UsesAppearance ? ShareWithLooks : 0))
        {
            var (hierarchy, _, tracks) = Track(clip, scorer.Score);
            lesson.Add(clip, tracks, hierarchy.Verdicts, model);
        }
        lesson.Teach(model, fitting);
    }

    private static int FactorOf(LinkGraph graph) => graph.LongestGap > graph.Scene.Frames(1, leastSteps: 3) ? LongLevelsFactor : 1;

    private static void AddLink(
        Examples examples, LinkGraph graph, int item, Describer describe, Func<Link, Judgement> judge, bool correctsLogit)
    {
        var link = graph.Links[item];
        var (isRight, weight) = judge(link);
        examples.Add(describe, item, isRight ? 1 : 0, weight * WeightOf(graph, link), correctsLogit ? link.Logit : 0);
    }

    private static float Label(Clip clip, Pair pair) => clip.ShowOneObject(pair.Tail, pair.Head) ? 1 : 0;

    /// <summary>A wrong link costs more the longer its tracks are.</summary>
    private static float WeightOf(LinkGraph graph, Link link)
    {
        const float LongEnough = 25;
        var nodes = Math.Min(graph.Tracklets[link.From].Length, graph.Tracklets[link.To].Length);
        return MathF.Sqrt(Math.Min((nodes + Math.Min(graph.SupportOf(link), LongEnough / 2)) / 2, LongEnough) / LongEnough) * 2;
    }

    /// <summary>A network is sure of some right links and doubts others, and more so across long gaps.</summary>
    private float LogitByTruth(LinkGraph graph, Link link) =>
        (float)(random.Between(1, 8) - (2 * Math.Log(1 + (4 * graph.Scene.Seconds(graph.GapOf(link) - graph.Scene.Step)))));

    /// <summary>Takes a clip through all levels, without the problem over detections between them.</summary>
    private (Hierarchy Hierarchy, List<int[]> Fragments, List<int[]> Tracks) Track(Clip clip, Action<LinkGraph> score)
    {
        var hierarchy = new Hierarchy(clip.Scene, score, new());
        var fragments = hierarchy.FindFragments(cancellation);
        var tracks = hierarchy.FindTracks(fragments, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return (hierarchy, fragments, tracks);
    }

    private void AddNeighbourhoods(
        GraphFitting learner, LinkGraph graph, Describer describe, Func<Link, Judgement> judge, bool correctsLogit)
    {
        if (graph.Links.Length == 0) return;
        var edges = graph.Edges;
        var neighbourhoods = edges.Neighbourhoods(LinksPerNeighbourhood).ToArray();
        random.Shuffle(neighbourhoods);
        foreach (var items in neighbourhoods.Take(FactorOf(graph)))
        {
            var examples = learner.Add(edges.Subgraph(items));
            foreach (var item in items) AddLink(examples, graph, item, describe, judge, correctsLogit);
        }
    }

    private void AddPairs(Clip clip, LinkGraph fragments)
    {
        foreach (var finder in SampleSlices(fragments))
        {
            foreach (var item in random.Some(finder.Pairs.Length, PairsPerSlice))
            {
                var pair = finder.Pairs[item];
                pairs[PairScorer.RangeOf(finder.SecondsOf(pair))].Add(finder.Describe, item, Label(clip, pair), 1, 0);
            }
        }
    }

    /// <summary>A finder that holds the pairs of a random slice, again and again. A slice's pairs cover every gap.</summary>
    private IEnumerable<PairFinder> SampleSlices(LinkGraph fragments)
    {
        var finder = new PairFinder(new(fragments), 0, fragments.Scene.Count);
        foreach (var slice in random.Some(fragments.Scene.SliceCount, SlicesPerClip))
        {
            finder.Find(slice);
            yield return finder;
        }
    }
}
