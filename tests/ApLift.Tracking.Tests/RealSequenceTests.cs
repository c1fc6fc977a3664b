namespace ApLift.Tracking.Tests;

/// <summary>
/// The default model was trained on these videos, so this guards against breakage; bench/ApLift.TrackingScores measures quality.
/// </summary>
[Category(Folders.SharedData)]
internal sealed class RealSequenceTests
{
    [TestCase("MOT17/MOT17-09-SDP", 60)]
    [TestCase("MOT17-yolox-half/MOT17-10", 58)]
    [TestCase("DanceTrack/dancetrack0018", 78)]
    [TestCase("MOT15/TUD-Stadtmitte", 54)]
    public void TheDefaultModelTracksWell(string name, double leastHota)
    {
        var folder = Folders.Shared($"data/{name}");
        var (result, truth) = (Tracker.Track(MotFiles.ReadSequence(folder)), MotFiles.ReadTruth(folder));
        Assert.That(Scores.Evaluate(truth.Boxes, result.Boxes, truth.Benchmark).Hota, Is.GreaterThan(leastHota));
        Assert.That(result.Solution.RelativeGap, Is.LessThan(0.03));
    }
}
