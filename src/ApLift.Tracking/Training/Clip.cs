using ApLift.Tracking.Evaluation;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Training;

/// <summary>Whether a link is right, and how much that matters.</summary>
internal readonly record struct Judgement(bool IsRight, float Weight);

/// <summary>A scene whose nodes know which object they show.</summary>
internal sealed class Clip
{
    private const double LeastOverlap = 0.35;

    /// <summary>A point is matched as a square of so many times the scene's side, which allows it to be about one side off.</summary>
    private const double PointSides = 2;

    /// <summary>
    /// Of links whose tracklets show no object. What counts as an object differs between data sets, and a later step drops false tracks,
    /// so the links' networks should not dwell on it.
    /// </summary>
    private const float WeightOfOneFalse = 0.6f, WeightOfTwoFalse = 0.25f;

    private readonly ILookup<int, TrueBox> truth;
    private readonly int?[] identity;

    public Clip(Take take)
    {
        var (sequence, objects) = take.ToLabelled();
        Scene = new(sequence);
        truth = objects.ToLookup(box => box.Frame, box => box with { Box = Sized(box.Box) });
        var detections = Array.ConvertAll(Scene.Row, row => sequence.Detections[row]);
        identity = Array.ConvertAll(Match([.. detections.Select(detection => (detection.Frame, detection.Box))]), box => box?.Id);
    }

    public Scene Scene { get; }

    public bool HasLinks => identity.OfType<int>().CountBy(id => id).Any(entry => entry.Value > 1);

    public bool ShowsObject(int node) => identity[node] is not null;

    public bool ShowOneObject(int tail, int head) => ShowsObject(tail) && identity[tail] == identity[head];

    /// <summary>Tells whether a link is right: whether most nodes of its two tracklets, within a second or so, show one object.</summary>
    public Func<Link, Judgement> Judge(LinkGraph graph)
    {
        var voters = Scene.Frames(1, leastSteps: 3) / Scene.Step;
        var starts = graph.Tracklets.ConvertAll(nodes => Majority(nodes, 0, inward: 1, voters));
        var ends = graph.Tracklets.ConvertAll(nodes => Majority(nodes, nodes.Length - 1, inward: -1, voters));
        return link => (ends[link.From], starts[link.To]) switch
        {
            (null, null) => new(false, WeightOfTwoFalse),
            (null, _) or (_, null) => new(false, WeightOfOneFalse),
            var (before, after) => new(before == after, 1),
        };
    }

    /// <summary>A box as it is, and a point as a square.</summary>
    public Box Sized(Box box)
    {
        var side = PointSides * Scene.PointSide;
        return Scene.Sequence.HasPoints ? new(box.Left - (side / 2), box.Top - (side / 2), side, side) : box;
    }

    /// <summary>The true box, with a size, that each of some boxes stands for, if any. No two get the same.</summary>
    public TrueBox?[] Match((int Frame, Box Box)[] boxes)
    {
        var matches = new TrueBox?[boxes.Length];
        foreach (var frame in Enumerable.Range(0, boxes.Length).GroupBy(i => boxes[i].Frame))
        {
            var objects = truth[frame.Key].ToArray();
            var found = frame.ToArray();
            var overlaps = Overlaps.Between([.. objects.Select(box => box.Box)], [.. found.Select(i => Sized(boxes[i].Box))], frame.Key);
            // Squares, so that one good match is not given up for two poor ones.
            foreach (var match in Overlaps.Match(overlaps, pair => pair.Value >= LeastOverlap ? pair.Value * pair.Value : 0))
                matches[found[match.Found]] = objects[match.Truth];
        }
        return matches;
    }

    /// <summary>Nodes that show no object have half a vote.</summary>
    private int? Majority(int[] nodes, int end, int inward, int voters)
    {
        if (nodes.Length == 1) return identity[nodes[0]];
        return Enumerable.Range(0, Math.Min(voters, nodes.Length)).GroupBy(i => identity[nodes[end + (inward * i)]])
            .MaxBy(votes => votes.Count() * (votes.Key is null ? 1 : 2))!.Key;
    }
}
