using static ApLift.Tracking.Tests.Samples;

namespace ApLift.Tracking.Tests;

/// <summary>What a result says about itself: what was proved, what was dropped or filled in, and how sure each link is.</summary>
internal sealed class AccountTests
{
    [Test]
    public void EachProblemHasABoundAndTheTracksSolveTheLast()
    {
        Assert.That(Tracked.Problems.Select(problem => problem.Gap), Is.All.GreaterThanOrEqualTo(-1e-9));
        Assert.That(Tracked.Problems.Single(problem => problem.Name == "detections").Objective, Is.EqualTo(Tracked.Solution.Objective));
        Assert.That(Tracked.Problems.Where(problem => problem.IsSolvedByTracks), Is.EqualTo(new[] { Tracked.Problems[^1] }));
    }

    [Test]
    public void WithoutTheLaterStepsTheTracksSolveTheProblemOverDetections()
    {
        var result = Tracker.Track(Samples.Sequence, new() { Split = false, LongLinks = false, DropStrays = false });
        Assert.That(result.Problems[^1] is { Name: "detections", IsSolvedByTracks: true });
        var tracks = result.Boxes.Where(box => box.Detection >= 0).GroupBy(box => box.Id, box => box.Detection);
        Assert.That(tracks.Select(track => string.Join(' ', track)),
            Is.EquivalentTo(result.Solution.Paths.Select(path => string.Join(' ', path))));
    }

    [Test]
    public void EachDetectionButATracksFirstHasAConfidence()
    {
        foreach (var track in Tracked.Boxes.GroupBy(box => box.Id))
            Assert.That(track.Select(box => box.LinkConfidence is >= 0 and <= 1),
                Is.EqualTo(track.Select((box, i) => i > 0 && box.Detection >= 0)));
    }

    [Test]
    public void WhereTheDetectorFindsHiddenObjectsAVeryLongGapStaysEmpty()
    {
        var stage = new Stage(1) { Rate = 5 };
        for (var frame = 0; frame < 300; frame++)
        {
            stage.Put(frame, 1, 300 + frame, 300, 60, 150);
            stage.Put(frame, 2, 320 + frame, 310, 60, 150);
            stage.Put(frame, 3, 1200, 600, 60, 150, isSeen: frame is < 100 or >= 200);
        }
        var standing = Tracker.Track(stage.Sequence).Boxes.Where(box => box.Box.Left > 1000).ToList();
        Assert.That(standing.DistinctBy(box => box.Id).Count(), Is.EqualTo(1));
        Assert.That(standing.Select(box => box.Frame), Has.None.InRange(100, 199));
    }

    [Test]
    public void ALinkThatCouldGoEitherWayIsTheLeastSure()
    {
        // Two people stop side by side, are unseen, and part at right angles to how they came.
        var stage = new Stage(1);
        foreach (var frame in Enumerable.Range(-60, 121))
        {
            var way = 1.5 * Math.Max(0, Math.Abs(frame) - 20);
            for (var person = 0; person < 2; person++)
            {
                var off = ((2 * person) - 1) * (8 + way);
                stage.Put(frame, person, frame < 0 ? 800 + off : 800, frame < 0 ? 450 : 450 + off, 50, 50, isSeen: Math.Abs(frame) > 10);
            }
        }
        var links = Tracker.Track(stage.Sequence, new() { Objects = 2 }).Boxes.Where(box => box.LinkConfidence is not null).ToList();
        Assert.That(links.MinBy(box => box.LinkConfidence) is { Frame: 11 or 12, LinkConfidence: < 0.8 });
        Assert.That(links.Where(box => Math.Abs(box.Frame) > 45).Min(box => box.LinkConfidence), Is.GreaterThan(0.95));
    }

    [Test]
    public void AnOrdinaryResultHasNoNotice() => Assert.That(NoticesOf(Samples.Sequence), Is.Empty);

    [Test]
    public void ManyDroppedDetectionsGetANotice()
    {
        var stage = new Stage(1);
        stage.Score = () => stage.Between(0.2, 0.6);
        for (var i = 0; i < 300; i++)
            stage.Put(i / 3, i, stage.Between(0, 1600), stage.Between(0, 900), stage.Between(20, 90), stage.Between(20, 90));
        Assert.That(NoticesOf(stage.Sequence), Has.One.Contains("no match in the next frame").And.One.Contains("--no-drop"));
    }

    [Test]
    public void ManyFilledBoxesGetANotice() => Assert.That(
        NoticesOf(new([.. Walker(Enumerable.Range(1, 600).Where(frame => frame is <= 150 or > 450), pace: 0)], 25)),
        Has.One.Contains("300 of 600 boxes were filled"));

    [Test]
    public void LogitsWithHalfTheBoxesFalseAreSortedOut()
    {
        var random = new Random(1);
        var logits = Samples.Sequence.Detections.Select(detection => detection with { Score = (8 * detection.Score) - 2 });
        var clutter = Samples.Sequence.Detections.Select(detection => new Detection(
            detection.Frame, detection.Box with { Left = random.Next(900), Top = random.Next(500) }, (3 * random.NextDouble()) - 2));
        var scores = Scores.Evaluate(Truth, Tracker.Track(Samples.Sequence with { Detections = [.. logits, .. clutter] }).Boxes);
        Assert.That(scores.Mota, Is.GreaterThan(85));
    }

    private static List<string> NoticesOf(Sequence sequence)
    {
        var notices = new List<string>();
        Tracker.Track(sequence, solverOptions: new() { Notice = notices.Add });
        return notices;
    }
}
