using System.Runtime.CompilerServices;
using ApLift.Model;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>Where the tracks are while they have no detection, on straight lines through their gaps.</summary>
internal sealed class HiddenBoxes
{
    private readonly ChainIndex tracks;
    private readonly int[] frames;
    private readonly Rect[] boxes;
    private readonly int[] owners;

    public HiddenBoxes(Scene scene, ChainIndex tracks)
    {
        this.tracks = tracks;
        var found = new List<(int Frame, Rect Box, int Owner)>();
        foreach (var (tail, head) in Chains.Neighbours(tracks.All))
        {
            var gap = scene.Frame[head] - scene.Frame[tail];
            if (gap > scene.LongestKnownGap) continue;
            for (var passed = scene.Step; passed < gap; passed += scene.Step)
            {
                var box = Rect.Lerp(scene.Boxes[tail], scene.Boxes[head], (float)passed / gap);
                found.Add((scene.Frame[tail] + passed, box, tracks.Owner[tail]));
            }
        }
        found.Sort((a, b) => (a.Frame, a.Box.X, a.Owner).CompareTo((b.Frame, b.Box.X, b.Owner)));
        frames = [.. found.Select(item => item.Frame)];
        boxes = [.. found.Select(item => item.Box)];
        owners = [.. found.Select(item => item.Owner)];
    }

    /// <summary>The largest overlap of a box with those of a frame, leaving out the track of some node.</summary>
    [MethodImpl(Hot.Loop)]
    public float OverlapWith(int frame, Rect box, int ownNode)
    {
        var (first, end) = Rects.Near(boxes, Sorted.CountBelow(frames, frame), Sorted.CountBelow(frames, frame + 1), box.X, box.Width);
        var largest = 0f;
        for (var i = first; i < end; i++)
        {
            if (owners[i] != tracks.Owner[ownNode]) largest = float.MaxNative(largest, Rects.Overlap(box, boxes[i]));
        }
        return largest;
    }
}
