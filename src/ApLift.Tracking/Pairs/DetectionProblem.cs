using System.IO.Hashing;
using System.Runtime.CompilerServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;
using CommunityToolkit.HighPerformance;

namespace ApLift.Tracking.Pairs;

/// <summary>
/// The lifted disjoint paths problem over a scene's nodes, whose edges are computed a range of frames at a time.
/// A pair that shows one object with probability p costs 1 - 2p on a common path, so the objective is the expected number of wrong pairs
/// on paths less that of right ones. A pair that is no candidate costs 1, as a must-cut pair, and is not stored.
/// </summary>
internal sealed class DetectionProblem : OnDemandProblem
{
    /// <summary>A pair below this logit is an obvious mismatch.</summary>
    private const float LeastLogit = -3;

    /// <summary>A path can step across a longer gap only above this logit.</summary>
    private const float LeastStepLogit = -1;

    /// <summary>On average over a window, even in a dense crowd: a node's base edges, and its lifted edges into each frame.</summary>
    private const double MostStepsPerNode = 10, MostPairsPerFrame = 1.5;

    private readonly Fragments fragments;
    private readonly TrackingModel model;
    private readonly bool hasLiftedEdges;

    public DetectionProblem(Scene scene, LinkGraph firstPass, TrackingModel model, bool hasLiftedEdges)
        : base(scene.Frame, scene.LongestPairGap, NodeCosts(scene))
    {
        Scene = scene;
        fragments = new(firstPass);
        this.model = model;
        this.hasLiftedEdges = hasLiftedEdges;
        HasPlainCosts = true;
        CostsVersion = "4";
        UnlistedPairCost = hasLiftedEdges ? 1 : 0;
    }

    public Scene Scene { get; }

    /// <summary>The detections, the scene, the first pass and the result; embeddings as given and as centred.</summary>
    protected override long HeldBytes => Scene.Sequence.Detections.Count * (300L + (8 * (Scene.Sequence.Embeddings?.Size ?? 0)));

    protected override long MostEdges(int firstNode, int endNode) =>
        (long)((endNode - firstNode) * (MostStepsPerNode + (MostPairsPerFrame * Scene.LongestPairGap / Scene.Step)));

    [MethodImpl(Hot.Loop)]
    protected override void AddEdges(EdgeRange range, CancellationToken cancellation)
    {
        var finder = new PairFinder(fragments, range.FirstNode, range.EndNode);
        var scorer = new PairScorer(finder, model);
        for (var first = range.FirstNode; first < range.EndNode; first = Scene.SliceStart[Scene.Slice[first] + 1])
        {
            cancellation.ThrowIfCancellationRequested();
            finder.Find(Scene.Slice[first]);
            var logits = scorer.Score();
            for (var i = 0; i < logits.Length; i++)
            {
                if (!(logits[i] > LeastLogit)) continue;
                var (tail, head, _, _) = finder.Pairs[i];
                var cost = 1 - (2 * Logits.ToProbability(logits[i]));
                var gap = Scene.Frame[head] - Scene.Frame[tail];
                var isAdjacent = gap == 1;
                var isLifted = hasLiftedEdges && !isAdjacent;
                if (isLifted) range.AddLiftedEdge(tail, head, cost);
                if (isAdjacent || (logits[i] > LeastStepLogit && gap <= Scene.LongestGap && fragments.IsStep(tail, head)))
                    range.AddBaseEdge(tail, head, isLifted ? 0 : cost);
            }
        }
    }

    protected override void Fingerprint(NonCryptographicHashAlgorithm hash)
    {
        hash.Append(Scene.Boxes.AsSpan().AsBytes());
        hash.Append(Scene.Confidence.AsSpan().AsBytes());
        hash.Append(fragments.Owner.AsSpan().AsBytes());
        hash.Append(fragments.Graph.Links.AsSpan().AsBytes());
        hash.Append(fragments.Graph.EndClasses.AsSpan().AsBytes());
        hash.Append(new[] { Scene.Sequence.FramesPerSecond, Scene.LongestGap, hasLiftedEdges ? 1 : 0 }.AsSpan().AsBytes());
        hash.Append(Models.ModelFile.ToBytes(model));
        for (var node = 0; Scene.Looks is not null && node < Scene.Count; node++) hash.Append(Scene.Looks[node].AsBytes());
    }

    /// <summary>Without probabilities, a detection is taken to be slightly likelier true than false.</summary>
    private static double[] NodeCosts(Scene scene) =>
        Array.ConvertAll(scene.Confidence, confidence => scene.HasProbabilities ? 1 - (2.0 * confidence.X) : -0.5 * confidence.Y);
}
