using ApLift.Tracking.Finishing;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Linking;
using ApLift.Tracking.Models;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Training;

/// <summary>Gathers from finished tracks the examples for the networks that drop strays, smooth, and give confidences.</summary>
internal sealed class FinishingLesson(Random random)
{
    private const int BoxesPerClip = 1500;

    /// <summary>Boxes in gaps, in short tracks and at ends are rare, and all that is decided. So are the links across gaps.</summary>
    private const double PlainShare = 0.25, PlainLinkShare = 0.1;

    private const int ShortTrack = 15, NearEnd = 3;

    /// <summary>A box counts as on an object by how far its overlap is from the first to the second, as it does for HOTA.</summary>
    private const double NoOverlap = 0.3, FullOverlap = 0.65;

    private readonly Examples present = new(Shapes.Presence, Losses.LogisticTargets);
    private readonly Examples blended = new(Shapes.Blend, Smoother.Estimates);
    private readonly Examples doubted = new(Shapes.Doubt, Losses.LogisticTargets);

    public void Add(Clip clip, List<int[]> tracks, Verdicts verdicts, TrackingModel model)
    {
        var scene = clip.Scene;
        var finisher = new Finisher(scene, tracks, verdicts, model, new());
        var steps = new List<Step>();
        foreach (var nodes in tracks)
        {
            var track = new Trajectory(scene, nodes);
            var describe = finisher.Presence.Of(track);
            var smoother = finisher.SmootherOf(track);
            steps.AddRange(track.Boxes.Select((box, i) => new Step(track, i, scene.InImage(track.FrameAt(i), box), describe, smoother)));
            AddLinks(clip, nodes, finisher.DoubtOf(nodes));
        }
        var matches = clip.Match([.. steps.Select(step => (step.Track.FrameAt(step.Index), step.Box))]);
        foreach (var (step, match) in steps.Zip(matches))
        {
            var share = IsPlain(step) ? PlainShare : 1;
            var overlap = match?.Box.Overlap(clip.Sized(step.Box)) ?? 0;
            if (random.Happens(share))
                present.Add(step.Describe, step.Index, (float)Math.Clamp((overlap - NoOverlap) / (FullOverlap - NoOverlap), 0, 1), 1, 0);
            if (match is { } truth && random.Happens((double)BoxesPerClip / steps.Count)) AddBlend(clip, step, truth.Box);
        }
    }

    public void Teach(TrackingModel model, Fitting fitting)
    {
        fitting.Fit(model.Presence, present, Losses.Logistic, epochs: 8, blursShared: true);
        fitting.Fit(model.Blend, blended, Losses.Blend, epochs: 8);
        fitting.Fit(model.Doubt, doubted, Losses.Logistic, epochs: 12);
    }

    private static bool IsPlain(Step step)
    {
        var place = step.Track.Before[step.Index];
        var count = step.Track.Nodes.Length;
        return count >= ShortTrack && place >= NearEnd && place < count - NearEnd && step.Track.NodeAt(step.Index) >= 0;
    }

    /// <summary>Of a link with a false box, nobody can say whether it is right.</summary>
    private void AddLinks(Clip clip, int[] nodes, LinkDoubt doubt)
    {
        Describer describe = doubt.Describe;
        for (var item = 0; item + 1 < nodes.Length; item++)
        {
            var isPlain = clip.Scene.Slice[nodes[item + 1]] == clip.Scene.Slice[nodes[item]] + 1;
            if (!clip.ShowsObject(nodes[item]) || !clip.ShowsObject(nodes[item + 1])) continue;
            if (isPlain && !random.Happens(PlainLinkShare)) continue;
            doubted.Add(describe, item, clip.ShowOneObject(nodes[item], nodes[item + 1]) ? 1 : 0, 1, doubt.LogitOf(item));
        }
    }

    private void AddBlend(Clip clip, Step step, Box truth)
    {
        var turn = clip.Scene.Orientation;
        var found = turn.Turn(clip.Sized(step.Box).ToRect());
        var units = clip.Scene.Sequence.HasPoints ? new Rect(clip.Scene.PointSide) : found.Units;
        var coordinate = random.Next(Smoother.Coordinates);
        var item = (step.Index * Smoother.Coordinates) + coordinate;
        var error = ((found - turn.Turn(truth.ToRect())) / units)[coordinate];
        float[] errors = [.. Enumerable.Range(0, Smoother.Estimates).Select(estimate => error + step.Smoother.Move(item, estimate))];
        blended.Add(step.Smoother.Describe, item, errors);
    }

    private sealed record Step(Trajectory Track, int Index, Box Box, Describer Describe, Smoother Smoother);
}
