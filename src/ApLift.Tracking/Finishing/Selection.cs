using ApLift.Model;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>
/// Decides which steps of the tracks get a box. A step's quality is the chance that its box is on an object, beside that of this video's
/// good boxes: where a detector fits all boxes loosely, a loose box is still worth having.
/// </summary>
internal sealed class Selection
{
    // Below these mean qualities, boxes do more harm than good.
    // A track that is kept has a sound box to end on, as the second is no higher than the first.
    private const float LeastForTrack = 0.68f;
    private const float LeastForEnd = 0.5f;
    private const float LeastForGap = 0.4f;

    /// <summary>A good box is better than this share of all, and has at least this chance: a video may have no object at all.</summary>
    private const float GoodShare = 0.75f, LeastGoodChance = 0.7f;

    /// <summary>A track with fewer detections, and more gaps than that, is often a string of false boxes, so it is not filled.</summary>
    private const int LeastForSparseTrack = 25;

    private readonly Scene scene;
    private readonly Presence presence;
    private readonly Verdicts verdicts;
    private readonly Dictionary<int, float[]> chancesByFirstNode = [];
    private readonly float goodChance;

    public Selection(Scene scene, IEnumerable<int[]> tracks, Presence presence, Verdicts verdicts, Network network)
    {
        this.scene = scene;
        this.presence = presence;
        this.verdicts = verdicts;
        var tape = new Tape();
        foreach (var track in tracks.Select(nodes => new Trajectory(scene, nodes)))
        {
            var logits = network.Evaluate(track.Count, presence.Of(track), tape);
            chancesByFirstNode[track.Nodes[0]] = Array.ConvertAll(logits, Logits.ToProbability);
        }
        float[] all = [.. chancesByFirstNode.Values.SelectMany(chances => chances)];
        goodChance = Math.Max(Statistics.Quantile(all, GoodShare), LeastGoodChance);
    }

    /// <summary>Ascending; none for a stray.</summary>
    public List<int> StepsOf(Trajectory track)
    {
        var quality = Array.ConvertAll(chancesByFirstNode[track.Nodes[0]], chance => chance / goodChance);
        var seen = Enumerable.Range(0, track.Count).Where(i => track.NodeAt(i) != Links.None).ToArray();
        // In a clip of a few frames, a track that runs through all of them is as long as any can be.
        var isThroughout = seen.Length == scene.SliceCount;
        if (!isThroughout && seen.Average(i => quality[i]) < LeastForTrack) return [];
        var first = Array.FindIndex(seen, IsSound);
        var last = Array.FindLastIndex(seen, IsSound);
        List<int> steps = [seen[first]];
        for (var place = first; place < last; place++)
        {
            var gapStart = seen[place] + 1;
            var gapLength = seen[place + 1] - gapStart;
            if (gapLength > 0 && IsWorthFilling(place, gapStart, gapLength)) steps.AddRange(Enumerable.Range(gapStart, gapLength));
            steps.Add(seen[place + 1]);
        }
        return steps;

        bool IsSound(int i) => isThroughout || quality[i] >= LeastForEnd;

        bool IsWorthFilling(int place, int start, int length)
        {
            if (!verdicts.On(track.Nodes[place], track.Nodes[place + 1]).SupportsFilling) return false;
            if (seen.Length < LeastForSparseTrack && 2 * seen.Length < track.Count) return false;
            var isLikely = Enumerable.Range(start, length).Average(i => quality[i]) >= LeastForGap;
            return (isLikely || Standing.Spans(scene, track.Nodes, place)) && presence.IsExplained(track, start, length);
        }
    }
}
