using static ApLift.Tracking.Tests.Samples;

namespace ApLift.Tracking.Tests;

/// <summary>What the user knows: classes, the number of objects, the longest gap, and that the objects are points.</summary>
internal sealed class KnowledgeTests
{
    [TestCase(true, 2)]
    [TestCase(false, 1)]
    public void AnObjectOfAnotherClassDoesNotContinueATrack(bool useClasses, int tracks)
    {
        var detections = Walker(Enumerable.Range(1, 60))
            .Select(detection => detection with { Class = detection.Frame <= 30 ? "person" : "dog" });
        var result = Tracker.Track(new([.. detections], 25), new() { UseClasses = useClasses });
        Assert.That(result.TrackCount, Is.EqualTo(tracks));
        Assert.That(result.Boxes.Select(box => box.Class).Distinct(), Is.EqualTo(useClasses ? ["person", "dog"] : new string?[] { null }));
    }

    [Test]
    public void AFlickeringClassBreaksNoTrack([Values(1, 4, 15)] int burst)
    {
        var random = new Random(burst);
        var isTruck = Enumerable.Range(0, 200).Select(i => i % 4 == 1 || (burst == 1 && random.Next(8) == 0)).ToArray();
        var detections = Walker(Enumerable.Range(0, 150))
            .Select(detection => detection with { Class = isTruck[detection.Frame / burst] ? "truck" : "car" });
        var result = Tracker.Track(new([.. detections], 25));
        Assert.That(result.Boxes.Select(box => (box.Id, box.Class)), Has.Exactly(150).EqualTo((1, "car")));
    }

    [TestCase(0.2, 2)]
    [TestCase(1, 1)]
    public void NoTrackSpansMoreThanTheLongestGap(double seconds, int tracks)
    {
        var sequence = new Sequence([.. Walker(Enumerable.Range(1, 100).Where(frame => frame is <= 45 or > 55))], 25);
        Assert.That(Tracker.Track(sequence, new() { MaxGap = TimeSpan.FromSeconds(seconds) }).TrackCount, Is.EqualTo(tracks));
    }

    [Test]
    public void AShortLongestGapLimitsStepsAndNotThePairsOfATrack()
    {
        var options = new TrackingOptions { MaxGap = TimeSpan.FromSeconds(0.2), LongLinks = false };
        var result = Tracker.Track(new([.. Walker(Enumerable.Range(1, 100))], 25), options);
        Assert.That(result.Solution.Paths, Has.Count.EqualTo(1));
        Assert.That(result.Solution.RelativeGap, Is.LessThan(0.01));
    }

    [Test]
    public void ALongerGapIsBridgedOnRequest()
    {
        var sequence = new Sequence([.. Walker(Enumerable.Range(1, 900).Where(frame => frame is <= 200 or > 700), pace: 1)], 25);
        Assert.That(Tracker.Track(sequence).TrackCount, Is.EqualTo(2));
        Assert.That(Tracker.Track(sequence, new() { MaxGap = TimeSpan.FromSeconds(25) }).TrackCount, Is.EqualTo(1));
    }

    [Test]
    public void AKnownNumberOfObjectsJoinsTracksOverAnyGapAndFillsNone([Values(600, 4_000_000)] int pause)
    {
        var before = Enumerable.Range(1, 60).ToList();
        var after = Enumerable.Range(61 + pause, 60).ToList();
        Detection[] detections =
        [
            .. Walker(before, 100, 2), .. Walker(before, 900, -2),
            .. Walker(after, 150 - (2.0 * pause), 2), .. Walker(after, 850 + (2.0 * pause), -2),
        ];
        var result = Tracker.Track(new(detections, 25), new() { Objects = 2 });
        Assert.That(result.Boxes.Select(box => (box.Id, box.Box.Left < 600)).Distinct().Count(), Is.EqualTo(2));
        Assert.That(result.Boxes, Has.Count.EqualTo(240));
        Assert.That(result.Problems[^1] is { IsSolvedByTracks: true, Gap: 0 });
    }

    [Test]
    public void TooFewObjectsAreKeptToWithANotice()
    {
        var notices = new List<string>();
        var result = Tracker.Track(Samples.Sequence, new() { Objects = 2 }, new() { Notice = notices.Add });
        Assert.That(result.TrackCount, Is.EqualTo(2));
        Assert.That(notices, Has.One.Contains("raise --objects"));
    }

    [Test]
    public void PointsAreTrackedInAnyUnit([Values(1e-3, 1, 100)] double unit)
    {
        var (sequence, truth) = Swimmers(seed: 1, unit);
        var result = Tracker.Track(sequence);
        Assert.That(Scores.EvaluateWithin(truth, result.Boxes, 5 * unit).Idf1, Is.GreaterThan(95));
        Assert.That(result.Boxes.All(box => box.Box is { Width: 0, Height: 0 }));
    }

    [Test]
    public void PointsThatNeverMoveAreTracked([Values(1, 3)] int count)
    {
        var points = Enumerable.Range(0, 30 * count).Select(i => new Detection(i / count, Box.Point(9 * (i % count), 0)));
        var result = Tracker.Track(new([.. points], 10) { HasPoints = true });
        Assert.That((result.TrackCount, result.Boxes.Count), Is.EqualTo((count, 30 * count)));
    }

    [Test]
    public void ACellThatDividesEndsAndItsDaughtersStart()
    {
        var stage = new Stage(seed: 1) { Rate = 2 };
        for (var cell = 0; cell < 24; cell++)
        {
            var x = 300.0 + (60 * (cell % 6));
            var y = 300.0 + (60 * (cell / 6));
            var division = cell % 2 == 0 ? 15 + cell : int.MaxValue;
            for (var frame = 0; frame < 60; frame++)
            {
                x += 1 + stage.Normal();
                y += stage.Normal();
                if (frame < division) stage.Put(frame, cell, x, y, 10, 10);
                if (frame >= division) stage.Put(frame, 100 + cell, x - 7, y + 7, 10, 10);
                if (frame >= division) stage.Put(frame, 200 + cell, x + 7, y - 7, 10, 10);
            }
        }
        stage.Change(box => Box.Point(box.CentreX, box.CentreY));
        var result = Tracker.Track(stage.Sequence with { HasPoints = true });
        Assert.That(Scores.EvaluateWithin(stage.Truth, result.Boxes, 3).Idf1, Is.GreaterThan(95));
    }

    [Test]
    public void AModelIsTrainedOnPoints()
    {
        var model = Trainer.Train([Swimmers(seed: 2)], mostBoxes: 20_000, seed: 0, null, default);
        var (sequence, truth) = Swimmers(seed: 1);
        Assert.That(Scores.EvaluateWithin(truth, Tracker.Track(sequence, new() { Model = model }).Boxes, 5).Idf1, Is.GreaterThan(90));
    }

    /// <summary>Points on circles that cross each other.</summary>
    private static LabelledSequence Swimmers(int seed, double unit = 1)
    {
        var stage = new Stage(seed);
        for (var id = 0; id < 8; id++)
        {
            var pace = stage.Between(0.02, 0.04);
            var phase = stage.Between(0, 7);
            for (var frame = 0; frame < 120; frame++)
            {
                var (sin, cos) = Math.SinCos(phase + (pace * frame));
                stage.Put(frame, id, 400 + (110 * id) + (200 * cos), 450 + (200 * sin), 20, 20);
            }
        }
        stage.Change(box => Box.Point(unit * (box.Left + (box.Width / 2)), unit * (box.Top + (box.Height / 2))));
        return new(stage.Sequence with { HasPoints = true }, stage.Truth);
    }
}
