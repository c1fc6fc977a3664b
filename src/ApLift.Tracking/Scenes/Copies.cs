namespace ApLift.Tracking.Scenes;

/// <summary>
/// Boxes of one class that a frame holds twice, or very nearly. No motion tells such boxes apart, so each would halve the odds of every
/// link of the other.
/// </summary>
internal static class Copies
{
    private const float LeastOverlap = 0.9f;

    /// <summary>In widths: the centres of two boxes with that overlap are no further apart.</summary>
    private const float Reach = 0.1f;

    /// <summary>The rows that are no copy of a box with a better score.</summary>
    public static int[] LeaveOut(Sequence sequence, int[] rows, bool usesClasses)
    {
        if (sequence.HasPoints) return rows;
        var layout = new Layout(sequence, rows, findsOrientation: true, usesClasses);
        return [.. Enumerable.Range(0, layout.Count).Where(node => !IsCopy(layout, node)).Select(node => layout.Row[node])];
    }

    private static bool IsCopy(Layout layout, int node)
    {
        var box = layout.Boxes[node];
        for (var (other, end) = layout.Near(layout.Slice[node], box.X, Reach * box.Width); other < end; other++)
        {
            var isAlike = Rects.Overlap(box, layout.Boxes[other]) > LeastOverlap && !layout.Classes.Differ(node, other);
            if (isAlike && (ScoreOf(other), other).CompareTo((ScoreOf(node), node)) > 0) return true;
        }
        return false;

        double ScoreOf(int some) => layout.Sequence.Detections[layout.Row[some]].Score;
    }
}
