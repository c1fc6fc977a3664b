using static ApLift.Tracking.Tests.Samples;

namespace ApLift.Tracking.Tests;

internal sealed class TrackerTests
{
    private static readonly TrackingOptions Raw = new() { DropStrays = false, Interpolate = false, Smooth = false };

    [Test]
    public void TracksTheSampleThroughItsOcclusionsWithAProvenGap()
    {
        var scores = Scores.Evaluate(Truth, Tracked.Boxes);
        Assert.That(scores.Idf1, Is.GreaterThan(90));
        Assert.That(scores.Hota, Is.GreaterThan(80));
        Assert.That(Tracked.Solution.RelativeGap, Is.InRange(0, 0.01));
    }

    [Test]
    public void BoxesComeInOrderAndNameTheirDetections()
    {
        var keys = Tracked.Boxes.Select(box => (box.Frame, box.Id)).ToList();
        Assert.That(keys, Is.EqualTo(keys.Distinct().Order()));
        Assert.That(keys.Select(key => key.Id).Distinct(), Is.EquivalentTo(Enumerable.Range(1, Tracked.TrackCount)));
        Assert.That(
            Tracked.Boxes.Where(box => box.Detection >= 0).All(box => Samples.Sequence.Detections[box.Detection].Frame == box.Frame));
    }

    [Test]
    public void TheOrderOfRowsDoesNotMatter([Values] bool withEmbeddings)
    {
        // Copies with other looks make ties that only the embeddings break.
        var (detections, looks) = (Samples.Sequence.Detections, Samples.Street.Looks);
        var sequence = new Sequence([.. detections, .. detections.Take(50)], 25)
        {
            Embeddings = withEmbeddings ? new((float[])[.. looks, .. looks.TakeLast(50 * 16)], 16) : null,
        };
        var order = Enumerable.Range(0, sequence.Detections.Count).ToArray();
        new Random(1).Shuffle(order);
        var shuffled = new Sequence([.. order.Select(row => sequence.Detections[row])], 25)
        {
            Embeddings = sequence.Embeddings?.Take(order),
        };
        Assert.That(Tracker.Track(shuffled).Shown(), Is.EqualTo(Tracker.Track(sequence).Shown()));
    }

    [Test]
    public void FramesMayStartAnywhere([Values(-1, 371, 999_999_000)] int shift)
    {
        var result = Tracker.Track(Samples.Sequence.Map(detection => detection with { Frame = detection.Frame + shift }));
        Assert.That(result.Boxes, Is.EqualTo(Tracked.Boxes.Select(box => box with { Frame = box.Frame + shift })));
    }

    [Test]
    public void BoxesMayBeSharesOfTheImage()
    {
        var result = Tracker.Track(Samples.Sequence.Map(detection => detection with { Box = Scaled(detection.Box) }));
        Assert.That(Scores.Evaluate(Truth.ConvertAll(box => box with { Box = Scaled(box.Box) }), result.Boxes).Idf1, Is.GreaterThan(90));

        static Box Scaled(Box box) => new(box.Left / 960, box.Top / 540, box.Width / 960, box.Height / 540);
    }

    [TestCase(0, 0, "(all 0) do not tell")]
    [TestCase(0, -1, "(all -1) do not tell")]
    [TestCase(100, 0, "percentages")]
    [TestCase(8, -10, "only their order")]
    [TestCase(0.05, 0, "only their order")]
    public void ScoresOnAnyScaleGiveSensibleTracksAndANotice(double scale, double offset, string notice)
    {
        var notices = new List<string>();
        var sequence = Samples.Sequence.Map(detection => detection with { Score = (scale * detection.Score) + offset });
        var result = Tracker.Track(sequence, solverOptions: new() { Notice = notices.Add });
        Assert.That(Scores.Evaluate(Truth, result.Boxes).Idf1, Is.GreaterThan(85));
        Assert.That(notices, Has.One.Contains(notice));
    }

    [Test]
    public void NoDetectionsOrOneGiveATrivialOptimum([Values(0, 1)] int count)
    {
        var result = Tracker.Track(new([.. Walker(Enumerable.Range(1, count))], 30));
        Assert.That((result.Boxes.Count, result.Solution.Gap), Is.EqualTo((count, 0)));
    }

    [Test]
    public void ShortAndSlowVideosAreTrackedToTheirLastFrame([Values(2, 3, 10, 40)] int frames, [Values(1, 10, 30, 240)] int rate)
    {
        var all = Enumerable.Range(1, frames);
        var result = Tracker.Track(new([.. Walker(all), .. Walker(all, left: 900, pace: -3)], rate));
        Assert.That(result.Boxes.Select(box => (box.Frame, box.Id)), Is.EqualTo(all.SelectMany(frame => new[] { (frame, 1), (frame, 2) })));
    }

    [Test]
    public void ADetectorThatRanOnEveryFifthFrameGetsBoxesInThose()
    {
        var result = Tracker.Track(
            Samples.Sequence with { Detections = [.. Samples.Sequence.Detections.Where(detection => detection.Frame % 5 == 0)] });
        Assert.That(result.Boxes.All(box => box.Frame % 5 == 0));
        Assert.That(Scores.Evaluate(Truth.FindAll(box => box.Frame % 5 == 0), result.Boxes).Idf1, Is.GreaterThan(80));
    }

    [TestCase(10, 1)]
    [TestCase(1000, 2)]
    [TestCase(999_999_000, 2)]
    public void TimePassesInEmptyFrames(int pause, int tracks)
    {
        var result = Tracker.Track(new([.. Walker(Enumerable.Range(1, 40).Concat(Enumerable.Range(41 + pause, 40)), pace: 0)], 25));
        Assert.That((result.TrackCount, result.Boxes.Count), Is.EqualTo((tracks, tracks == 1 ? 80 + pause : 80)));
    }

    [Test]
    public void CopiesOfEveryBoxChangeNoTrackAndGetANotice()
    {
        var copies = Samples.Sequence.Map(detection => detection with { Box = detection.Box with { Top = detection.Box.Top + 1 } })
            .Map(detection => detection with { Score = 0.99 * detection.Score });
        var notices = new List<string>();
        var sequence = Samples.Sequence with { Detections = [.. Samples.Sequence.Detections, .. copies.Detections] };
        Assert.That(Tracker.Track(sequence, null, new() { Notice = notices.Add }).Boxes, Is.EqualTo(Samples.Tracked.Boxes));
        Assert.That(notices, Has.One.Contains("nearly the same box again"));
    }

    [Test]
    public void NoTrackHoldsBothOfTwoEqualBoxes()
    {
        var walker = Walker(Enumerable.Range(1, 30)).ToList();
        var result = Tracker.Track(new([.. walker, .. walker], 25));
        Assert.That(result.Boxes.Select(box => (box.Frame, box.Id)), Is.EqualTo(Enumerable.Range(1, 30).Select(frame => (frame, 1))));
    }

    [Test]
    public void LongLinksBridgeMoreThanTwoSeconds()
    {
        var hidden = Walker(Enumerable.Range(1, 80).Concat(Enumerable.Range(141, 80)), pace: 1);
        var screen = Enumerable.Range(1, 220).Select(frame => new Detection(frame, new(160, 150, 150, 300), 0.95));
        var bystanders = Walker(Enumerable.Range(1, 220), -300, 0).Concat(Walker(Enumerable.Range(1, 220), 900, 0));
        var sequence = new Sequence([.. hidden, .. screen, .. bystanders], 25);
        Assert.That(Tracker.Track(sequence, new() { LongLinks = false }).TrackCount, Is.EqualTo(5));
        Assert.That(Tracker.Track(sequence).TrackCount, Is.EqualTo(4));
    }

    [TestCase(400, 120)]
    [TestCase(15, 100)]
    public void AGapInTheOpenStaysEmptyIfTheDetectorSeesThroughPeople(double coupleApart, int boxes)
    {
        var all = Enumerable.Range(1, 120);
        var behind = Walker(all, 600 + coupleApart).Select(detection => detection with { Box = detection.Box with { Top = 190 } });
        var result = Tracker.Track(new([.. Walker(all.Where(frame => frame is <= 50 or > 70)), .. Walker(all, 600), .. behind], 25));
        Assert.That(result.Boxes.Count(box => box.Id == 1), Is.EqualTo(boxes));
    }

    [Test]
    public void WithoutFinishingTheBoxesAreTheDetections() =>
        Assert.That(Tracker.Track(Samples.Sequence, Raw).Boxes.Select(box => Samples.Sequence.Detections[box.Detection].Box == box.Box),
            Is.Not.Empty.And.All.True);

    [Test]
    public void EachFinishingStepImprovesItsOwnFigure()
    {
        var raw = ScoresWith(Raw);
        Assert.That(ScoresWith(Raw with { Interpolate = true }).FalseNegatives, Is.LessThan(raw.FalseNegatives / 2));
        Assert.That(ScoresWith(Raw with { Smooth = true }).Motp, Is.GreaterThan(raw.Motp + 2));
        var flashes = Enumerable.Range(1, 20).Select(i => new Detection(9 * i, new(45 * i, 20, 30, 60), 0.6));
        var noisy = Samples.Sequence with { Detections = [.. Samples.Sequence.Detections, .. flashes] };
        Assert.That(Scores.Evaluate(Truth, Tracker.Track(noisy, Raw with { DropStrays = true }).Boxes).FalsePositives,
            Is.LessThan(Scores.Evaluate(Truth, Tracker.Track(noisy, Raw).Boxes).FalsePositives - 10));

        static Scores ScoresWith(TrackingOptions options) => Scores.Evaluate(Truth, Tracker.Track(Samples.Sequence, options).Boxes);
    }

    [Test]
    public void SplittingCutsALinkThatAnotherMethodGotWrong()
    {
        var sequence = new Sequence([.. Walker(Enumerable.Range(1, 30)), .. Walker(Enumerable.Range(41, 30), left: 900, pace: -3)], 25);
        var wrong = new SolverOptions { Method = new AllInOneTrack() };
        Assert.That(Tracker.Track(sequence, Raw with { Split = false }, wrong).TrackCount, Is.EqualTo(1));
        Assert.That(Tracker.Track(sequence, Raw, wrong) is { TrackCount: 2, SplitLinks: 1 });
    }

    [Test]
    public void CancellingKeepsAResult([Values] bool atOnce)
    {
        using var cancellation = new CancellationTokenSource();
        if (atOnce) cancellation.Cancel();
        var result = Tracker.Track(Samples.Sequence, null, new() { Iterations = 1000 }, _ => cancellation.Cancel(), cancellation.Token);
        Assert.That(result.Solution.Status, Is.AnyOf(SolveStatus.Cancelled, SolveStatus.Optimal));
        Assert.That(result.Boxes, Is.Not.Empty);
    }

    [Test]
    public void FramesThatWereNotReachedAreTrackedByTheFirstPass()
    {
        var street = new Street(frames: 1500, people: 150);
        using var cancellation = new CancellationTokenSource();
        var options = new SolverOptions { MemoryLimit = 100 << 20 };
        var result = Tracker.Track(street.ToSequence(), null, options, _ => cancellation.Cancel(), cancellation.Token);
        Assert.That(result.Solution.UnreachedFrames?.Last, Is.EqualTo(1500));
        Assert.That(Scores.Evaluate(street.ToTruth(), result.Boxes).Mota, Is.GreaterThan(50));
    }

    [Test]
    public void WithNoTimeToSolveTheFirstPassStandsIn()
    {
        var result = Tracker.Track(Samples.Sequence, null, new() { TimeLimit = TimeSpan.Zero });
        Assert.That(result.Solution.Status, Is.EqualTo(SolveStatus.TimeLimit));
        Assert.That(Scores.Evaluate(Truth, result.Boxes).Idf1, Is.GreaterThan(80));
    }

    [TestCase(0, 25, "detection 0: the width 0 is not positive")]
    [TestCase(double.NaN, 25, "the width NaN is not a finite number")]
    [TestCase(1e8, 25, "beyond the limit")]
    [TestCase(10, 0, "the frame rate 0")]
    public void RefusesWhatIsOutOfRange(double width, double rate, string cause) => Assert.That(
        () => Tracker.Track(new([new(1, new(0, 0, width, 10))], rate)), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void RefusesAnOvercrowdedFrame() => Assert.That(
        () => Tracker.Track(new([.. Walker(Enumerable.Repeat(7, 20_001))], 25)),
        Throws.TypeOf<InputException>().With.Message.Contains("frame 7 has 20001"));

    [Test]
    public void ASearchInAHeapOfEqualBoxesSeesOnlySome()
    {
        var heap = Enumerable.Repeat(new System.Numerics.Vector4(5, 5, 2, 2), 5000).ToArray();
        Assert.That(Scenes.Rects.Near(heap, 0, heap.Length, 5, 10), Is.EqualTo((0, 256)));
    }

    [Test]
    public void TenFramesOfFiveThousandDetectionsAreTracked()
    {
        var grid = from frame in Enumerable.Range(1, 10)
                   from cell in Enumerable.Range(0, 5000)
                   select new Detection(frame, new((cell % 100 * 40) + frame, cell / 100 * 80, 20, 50), 0.9);
        var result = Tracker.Track(new([.. grid], 25));
        Assert.That((result.TrackCount, result.Boxes.Count), Is.EqualTo((5000, 50_000)));
    }

    private sealed class AllInOneTrack() : AddedMethod("all-in-one")
    {
        internal override Solution Solve(ProblemSource source, SolverOptions options, StopRule stop, Action<IterationRecord>? progress) =>
            new([[.. Enumerable.Range(0, source.NodeCount)]], 0, null, SolveStatus.IterationLimit);
    }
}
