using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Files;

/// <summary>Tells from boxes that their columns were probably misread.</summary>
internal static class Misreading
{
    private const int Enough = 5, Samples = 200;
    private const double WildAspect = 15, ClearLead = 1.5;

    /// <summary>The sign of it, and the fix; null if nothing suggests it.</summary>
    /// <param name="detections">The rows.</param>
    /// <param name="ids">Each row's id; empty if there are none.</param>
    /// <param name="areSizesNamed">Whether the user has said that the boxes are no corners.</param>
    /// <param name="means">What the user can name columns with.</param>
    public static string? Suspect(List<Detection> detections, List<int> ids, bool areSizesNamed = false, string means = "--columns")
    {
        if (detections.Count < Enough) return null;
        var otherOrder = $"if the columns are in another order, give it with {means}";
        if (All(box => box.Left == -1)) return $"every left is -1, like an id, so the columns seem shifted; {otherOrder}";
        if (!areSizesNamed && All(box => box.Width > box.Left && box.Height > box.Top) && Most(box => box.Left > 0 && box.Top > 0))
            return $"every width exceeds its left and every height its top; if these are corners, give {means} frame,id,x1,y1,x2,y2,score";
        if (Most(box => Math.Max(box.Width / box.Height, box.Height / box.Width) > WildAspect))
            return $"most boxes are mere lines; {otherOrder}";
        var frame = detections[0].Frame;
        if (detections.TrueForAll(detection => detection.Frame == frame)) return $"all detections are in frame {frame}; {otherOrder}";
        return AreIdsFrames(detections, ids) ? $"the boxes move on from id to id, not from frame to frame; {otherOrder}" : null;

        bool All(Func<Box, bool> holds) => detections.TrueForAll(detection => holds(detection.Box));

        bool Most(Func<Box, bool> holds) => 2 * detections.Count(detection => holds(detection.Box)) > detections.Count;
    }

    private static bool AreIdsFrames(List<Detection> detections, List<int> ids) => ids.Exists(id => id != ids[0])
        && Continuity(detections, ids) is > 0.5 and var byId
        && byId > ClearLead * Continuity(detections, detections.ConvertAll(detection => detection.Frame));

    /// <summary>The share of boxes, in a sample, that have just one box much like them at the next time.</summary>
    private static double Continuity(List<Detection> detections, List<int> times)
    {
        var boxesAt = times.Index().ToLookup(row => row.Item, row => detections[row.Index].Box);
        var order = boxesAt.Select(boxes => boxes.Key).Order().ToArray();
        var count = Math.Min(Samples, times.Count);
        return Enumerable.Range(0, count).Count(sample => Continues((int)((long)sample * times.Count / count))) / (double)count;

        bool Continues(int row) => Array.BinarySearch(order, times[row]) + 1 is var next && next < order.Length
            && boxesAt[order[next]].Count(box => Rects.Overlap(box.ToRect(), detections[row].Box.ToRect()) > 0.5) == 1;
    }
}
