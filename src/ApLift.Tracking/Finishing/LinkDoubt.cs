using System.Runtime.CompilerServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>
/// The confidence in each link of a finished track. A level's logit is about two tracklets, before its rivals lost; a small network
/// corrects it into the odds that just these two detections show one object. An item is a link, by the place of its tail.
/// </summary>
internal sealed class LinkDoubt(Scene scene, int[] nodes, Verdicts verdicts, Habits habits, HiddenBoxes hidden)
{
    /// <summary>Doubt on a link this near spreads to its neighbours: where a track changes objects is uncertain too.</summary>
    private const int NearLinks = 3;

    public float LogitOf(int item) => Math.Min(verdicts.On(nodes[item], nodes[item + 1]).Logit, Verdicts.Sure);

    public float[] Probabilities(Network network, Tape tape)
    {
        var corrections = network.Evaluate(nodes.Length - 1, Describe, tape);
        return [.. corrections.Select((correction, item) => Logits.ToProbability(LogitOf(item) + correction))];
    }

    [MethodImpl(Hot.Loop)]
    public void Describe(int item, ref FeatureWriter features)
    {
        var tail = nodes[item];
        var head = nodes[item + 1];
        var frames = Math.Min(scene.Frame[head] - scene.Frame[tail], scene.LongestKnownGap);
        var change = Rects.Change(scene.Boxes[tail], scene.Boxes[head]);
        var leastNear = Verdicts.Sure;
        for (var near = Math.Max(0, item - NearLinks); near < Math.Min(nodes.Length - 1, item + NearLinks + 1); near++)
        {
            if (near != item) leastNear = Math.Min(leastNear, LogitOf(near));
        }
        features.Add(LogitOf(item), leastNear);
        AddBothEnds(scene.Covered[tail], scene.Covered[head], ref features);
        AddBothEnds(OverlapOf(tail), OverlapOf(head), ref features);
        AddBothEnds(scene.Strength[tail], scene.Strength[head], ref features);
        AddBothEnds(OddityOf(item, -1), OddityOf(item + 1, 1), ref features);
        features.Add(scene.Sequence.HasPoints);
        features.Add(scene.HasProbabilities);
        features.AddLogs(new(frames / scene.Step, scene.Seconds(frames), change.Centre.Length(), change.Size.Length()));
        features.AddLogs(new((change / habits.Change(frames)).Length(), habits.Miss(frames).Length(), habits.Change(scene.Step).Length(),
            Math.Min(Math.Min(item + 1, nodes.Length - 1 - item), 30)));
        DescribeAlternatives(item, ref features);
    }

    private static void AddBothEnds(float atTail, float atHead, ref FeatureWriter features) =>
        features.Add(Math.Min(atTail, atHead), Math.Max(atTail, atHead));

    /// <summary>Who else the two detections might be, and how well they fit the track around them.</summary>
    [MethodImpl(Hot.Loop)]
    private void DescribeAlternatives(int item, ref FeatureWriter features)
    {
        var tail = nodes[item];
        var head = nodes[item + 1];
        var bestRivalNear = LinkGraph.Hopeless;
        for (var near = Math.Max(0, item - NearLinks); near < Math.Min(nodes.Length - 1, item + NearLinks + 1); near++)
            bestRivalNear = Math.Max(bestRivalNear, RivalOf(near));
        features.Add(RivalOf(item), bestRivalNear);
        AddBothEnds(HiddenUnder(tail), HiddenUnder(head), ref features);
        AddBothEnds(StrayingOf(item, -1), StrayingOf(item + 1, 1), ref features);
        features.Add(Math.Min(scene.Confidence[tail].Y, scene.Confidence[head].Y), verdicts.On(tail, head).ByLooks);
        AddBothEnds(MissOf(item, item + 1), MissOf(item + 1, item), ref features);
        var halfway = Rect.Lerp(scene.Boxes[tail], scene.Boxes[head], 0.5f);
        var slice = (scene.Slice[tail] + scene.Slice[head]) / 2;
        features.Add(scene.Surroundings(slice, halfway, like: tail, except: tail).Overlap);
        features.Add(hidden.OverlapWith(scene.FrameOf(slice), halfway, tail));
    }

    private float HiddenUnder(int node) => hidden.OverlapWith(scene.Frame[node], scene.Boxes[node], node);

    private float RivalOf(int item) => verdicts.On(nodes[item], nodes[item + 1]).Rival;

    private float OverlapOf(int node) => scene.Contacts[node].Overlap;

    /// <summary>How little a box overlaps the place that the boxes behind it lead to.</summary>
    private float StrayingOf(int place, int inward) => MissOf(Math.Clamp(place + (NearLinks * inward), 0, nodes.Length - 1), place);

    /// <summary>How little the steady motion of one place in the track, carried on to another, overlaps the box there.</summary>
    private float MissOf(int from, int to)
    {
        var end = new TrackEnd(scene, nodes, from, inward: from < to ? -1 : 1);
        var seconds = scene.Seconds(Math.Abs(scene.Frame[nodes[to]] - scene.Frame[nodes[from]]));
        return 1 - Rects.Overlap(end.Steady.After(seconds), scene.Boxes[nodes[to]]);
    }

    /// <summary>How much a box's size differs from that of one a few nodes further in.</summary>
    private float OddityOf(int place, int inward)
    {
        var inner = nodes[Math.Clamp(place + (2 * NearLinks * inward), 0, nodes.Length - 1)];
        return Rects.Change(scene.Boxes[inner], scene.Boxes[nodes[place]]).Size.Length();
    }
}
