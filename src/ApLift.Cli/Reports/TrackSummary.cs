using ApLift.Tracking;

namespace ApLift.Cli;

/// <summary>The last lines of track: what is proved about the tracks, and what became of the detections.</summary>
internal static class TrackSummary
{
    public static IEnumerable<string> Of(TrackingResult result)
    {
        foreach (var problem in result.Problems.Where(problem => problem.IsSolvedByTracks))
        {
            var proof = problem.LowerBound is null
                ? "no bound"
                : $"bound {Wording.Cost(problem.LowerBound)}, gap {Wording.Percent(problem.RelativeGap)}";
            var worth = problem is { Objective: 0, LowerBound: 0 }
                ? "no further link is worth making"
                : $"objective {Wording.Cost(problem.Objective)}, {proof}";
            yield return $"the tracks are a solution of the problem '{problem.Name}': {worth}";
        }
        if (result.Problems.Count > 0 && !result.Problems.Any(problem => problem.IsSolvedByTracks))
            yield return "later steps cut or joined the solver's paths, so no bound is about the written tracks";

        yield return $"{Plural.Of(result.TrackCount, "track")} of {Plural.Of(result.UsedDetections + result.FilledBoxes, "box")}: "
            + $"{Plural.Of(result.UsedDetections, "detection")} used, {result.DroppedDetections} dropped, "
            + $"{Plural.Of(result.FilledBoxes, "box")} filled in";
    }
}
