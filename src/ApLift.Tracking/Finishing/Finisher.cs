using ApLift.Model;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>Turns chains of nodes into the boxes of the result: drops strays, fills gaps and smooths.</summary>
internal sealed class Finisher
{
    private readonly Scene scene;
    private readonly TrackingModel model;
    private readonly TrackingOptions options;
    private readonly ChainIndex tracks;
    private readonly Verdicts verdicts;
    private readonly Habits habits;
    private readonly HiddenBoxes hidden;
    private readonly Tape tape = new();

    public Finisher(Scene scene, List<int[]> tracks, Verdicts verdicts, TrackingModel model, TrackingOptions options)
    {
        this.scene = scene;
        this.tracks = new(scene, tracks);
        this.verdicts = verdicts;
        this.model = model;
        this.options = options;
        habits = new(scene, this.tracks);
        hidden = new(scene, this.tracks);
        Presence = new(scene, this.tracks, verdicts, habits, hidden);
    }

    public Presence Presence { get; }

    public Smoother SmootherOf(Trajectory track) => new(scene, track, new(habits, scene.Step));

    public LinkDoubt DoubtOf(int[] nodes) => new(scene, nodes, verdicts, habits, hidden);

    /// <summary>By frame and then by id.</summary>
    public List<TrackedBox> Finish()
    {
        var runsOfTracks = tracks.All.OrderBy(nodes => nodes[0]).Select(RunsOf).ToList();
        var boxes = new List<TrackedBox>(runsOfTracks.Sum(runs => runs.Sum(run => Trajectory.StepsOf(scene, run))));
        var selection = options.DropStrays
            ? new Selection(scene, runsOfTracks.SelectMany(runs => runs), Presence, verdicts, model.Presence)
            : null;
        var id = 1;
        foreach (var runs in runsOfTracks)
        {
            var first = boxes.Count;
            var used = new List<int>();
            foreach (var track in runs.Select(run => new Trajectory(scene, run)))
                AddBoxes(track, selection?.StepsOf(track) ?? [.. Enumerable.Range(0, track.Count)], id, boxes, used);
            if (boxes.Count == first) continue;
            Label([.. used], boxes, first);
            id++;
        }
        boxes.Sort((a, b) => a.Frame != b.Frame ? a.Frame.CompareTo(b.Frame) : a.Id.CompareTo(b.Id));
        return boxes;
    }

    /// <summary>Cuts a track at the gaps that are too long to fill. With a known number of objects, a gap may have any length.</summary>
    private List<int[]> RunsOf(int[] nodes) => Chains.Cut([nodes],
        (tail, head) => scene.Frame[head] - scene.Frame[tail] > scene.LongestKnownGap && !verdicts.On(tail, head).SupportsFilling);

    private void AddBoxes(Trajectory track, List<int> steps, int id, List<TrackedBox> boxes, List<int> used)
    {
        if (steps.Count == 0) return;
        var shown = options.Smooth ? SmootherOf(track).Smooth(model.Blend, tape) : track.Boxes;
        foreach (var i in steps)
        {
            var isFilled = track.NodeAt(i) == Links.None;
            if (isFilled && !(options.Interpolate && scene.Sequence.HasFrame(track.FrameAt(i)))) continue;
            if (!isFilled) used.Add(track.NodeAt(i));
            boxes.Add(ToResult(track, i, id, shown[i]));
        }
    }

    /// <summary>Gives one track's boxes, which start at an index, its class and the confidence of each link.</summary>
    private void Label(int[] nodes, List<TrackedBox> boxes, int first)
    {
        var name = scene.Classes.NameOf(nodes);
        var confidence = DoubtOf(nodes).Probabilities(model.Doubt, tape);
        var seen = 0;
        for (var i = first; i < boxes.Count; i++)
        {
            var isDetected = boxes[i].Detection >= 0;
            boxes[i] = boxes[i] with { Class = name, LinkConfidence = isDetected && seen > 0 ? confidence[seen - 1] : null };
            if (isDetected) seen++;
        }
    }

    private TrackedBox ToResult(Trajectory track, int i, int id, Rect box)
    {
        var (tail, head) = track.Around(i);
        var before = scene.Sequence.Detections[scene.Row[tail]];
        var after = scene.Sequence.Detections[scene.Row[head]];
        var place = tail == head && !options.Smooth ? before.Box : scene.InImage(track.FrameAt(i), box);
        return new(track.FrameAt(i), id, place, Math.Min(before.Score, after.Score), tail == head ? scene.Row[tail] : -1);
    }
}
