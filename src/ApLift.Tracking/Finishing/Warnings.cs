using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>Says what looks wrong with a result, what the likely cause is, and what to try.</summary>
internal static class Warnings
{
    // Shares beyond which a result is suspicious: of the detections that were dropped, and of the boxes that were filled in.
    private const double DroppedShare = 0.3, UnlikelyShare = 0.5, CopiedShare = 0.1, FilledShare = 0.25;

    /// <summary>In a handful of boxes, any share may be chance.</summary>
    private const int LeastBoxes = 10;

    private const int MostCutsNamed = 5;

    public static IEnumerable<string> On(TrackingResult result, Scene scene, TrackingOptions options)
    {
        var all = scene.Sequence.Detections.Count;
        var unlikely = scene.UnlikelyCount;
        var copies = all - unlikely - scene.Count;
        var strays = result.DroppedDetections - unlikely - copies;
        if (unlikely >= LeastBoxes && unlikely > UnlikelyShare * all)
        {
            yield return $"{unlikely} of {all} detections were dropped because their scores are below a probability of 0.1; "
                + "if they are real, leave out the score column with --columns";
        }
        if (copies >= LeastBoxes && copies > CopiedShare * all)
        {
            yield return $"{copies} of {all} detections were dropped because their frame holds nearly the same box again; "
                + "if they are different objects, give their classes in a column";
        }
        if (strays >= LeastBoxes && strays > DroppedShare * scene.Count)
            yield return $"{strays} of {all} detections were dropped: {CauseOfStrays(result, scene, options)}";
        if (result.FilledBoxes >= LeastBoxes && result.FilledBoxes > FilledShare * result.Boxes.Count)
        {
            yield return $"{result.FilledBoxes} of {result.Boxes.Count} boxes were filled into gaps: the detector misses objects often or "
                + "for long, or different objects were linked; --max-gap limits the gaps, and --no-interpolate leaves them empty";
        }
        var cuts = scene.Camera.Cuts.ToList();
        if (cuts.Count == 0 || scene.Sequence.Camera is not null || options.Objects is not null) yield break;
        var frames = string.Join(", ", cuts.Take(MostCutsNamed));
        if (cuts.Count > MostCutsNamed) frames += $" and {cuts.Count - MostCutsNamed} more";
        yield return $"the boxes change all at once at frame {frames}, so the video is taken to be cut there, and no track goes on; "
            + "if it is not, use --no-camera";
    }

    private static string CauseOfStrays(TrackingResult result, Scene scene, TrackingOptions options)
    {
        if (options.Objects is { } objects && result.TrackCount == objects)
            return $"they do not fit into {objects} tracks; if there are more objects, raise --objects";
        var matched = scene.Count - scene.Seeds.Count(seed => seed.Length == 1);
        return 2 * matched < scene.Count
            ? "most boxes have no match in the next frame, so they are false or the frames are too far apart; check --fps and the "
                + "columns, or keep them with --no-drop"
            : "they have low scores, lie on other boxes, or last only a moment; if they are real, keep them with --no-drop";
    }
}
