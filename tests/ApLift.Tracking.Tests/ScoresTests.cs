using System.Text.Json;

namespace ApLift.Tracking.Tests;

internal sealed class ScoresTests
{
    private static readonly Box Here = new(0, 0, 10, 10), There = new(100, 0, 10, 10);

    [Test, Category(Folders.SharedData)]
    public void GivesTrackEvalsFigures()
    {
        using var expected = JsonDocument.Parse(File.ReadAllText(Folders.Shared("data/trackeval-scores.json")));
        foreach (var entry in expected.RootElement.EnumerateObject())
        {
            var truth = MotFiles.ReadTruth(Folders.Shared($"data/{entry.Name.Split("/results/")[0]}"));
            foreach (var (name, value, _) in Scores.Evaluate(truth.Boxes, MotFiles.ReadResult(Folders.Shared($"data/{entry.Name}")),
                truth.Benchmark).Figures)
                Assert.That(value, Is.EqualTo(entry.Value.GetProperty(name).GetDouble()).Within(0.001), $"{entry.Name} {name}");
        }
    }

    [Test]
    public void CountsASwitchAMissAndAFalseBox()
    {
        var truth = Enumerable.Range(1, 5).Select(frame => new TrueBox(frame, 1, Here)).ToList();
        var scores = Scores.Evaluate(truth, [new(1, 7, Here), new(2, 7, Here), new(3, 9, There), new(4, 8, Here), new(5, 8, Here)]);
        var expected = new[] { 100 * Math.Sqrt(0.4 * 4 / 6), 100.0 * 4 / 6, 40, 40, 40, 100, 1, 1, 1, 1, 0, 0 };
        Assert.That(scores.Figures.Select(figure => figure.Value), Is.EqualTo(expected).Within(1e-9));
    }

    [TestCase(Benchmark.Mot15, 7, 1)]
    [TestCase(Benchmark.Mot17, 7, 0)]
    [TestCase(Benchmark.Mot17, 6, 1)]
    [TestCase(Benchmark.Mot20, 6, 0)]
    [TestCase(Benchmark.Mot20, 3, 1)]
    public void OnlyDistractorsExcuseABox(Benchmark benchmark, int kind, int falseBoxes)
    {
        var scores = Scores.Evaluate([new(1, 1, Here, IsCounted: false, kind)], [new(1, 1, Here)], benchmark);
        Assert.That((scores.FalsePositives, scores.FalseNegatives), Is.EqualTo((falseBoxes, 0)));
    }

    [Test]
    public void CombinedScoresAreThoseOfOneSequenceAfterTheOther()
    {
        var (truth, good) = (Samples.Truth, Samples.Tracked.Boxes);
        var poor = good.Where(box => box.Frame % 3 > 0).Select(box => box with { Id = box.Id + (100 * (box.Frame / 50)) }).ToList();
        var joined = Scores.Evaluate([.. truth, .. truth.Select(box => box with { Frame = box.Frame + 1000, Id = -box.Id })],
            [.. good, .. poor.Select(box => box with { Frame = box.Frame + 1000, Id = -box.Id })]);
        Assert.That(Scores.Combine([Scores.Evaluate(truth, good), Scores.Evaluate(truth, poor)]).Figures.Select(figure => figure.Value),
            Is.EqualTo(joined.Figures.Select(figure => figure.Value)).Within(1e-9));
    }

    [Test]
    public void AnIdForEveryBoxTakesLittleMemory()
    {
        var truth = Enumerable.Range(0, 50_000)
            .Select(i => new TrueBox(i / 10, (i / 100 * 10) + (i % 10), Here with { Left = 20 * (i % 10) })).ToList();
        var before = GC.GetAllocatedBytesForCurrentThread();
        var scores = Scores.Evaluate(truth, [.. truth.Select((box, i) => new TrackedBox(box.Frame, i, box.Box))]);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(300 << 20));
        Assert.That((scores.Idf1, scores.IdSwitches), Is.EqualTo((10.0, 45_000)));
    }

    [Test]
    public void EmptyInputsScoreZero()
    {
        Assert.That(Scores.Evaluate([], []).Figures.Select(figure => figure.Value), Is.All.Zero);
        Assert.That(Scores.Evaluate([new(1, 1, Here)], []) is { Hota: 0, FalseNegatives: 1, MostlyLost: 1 });
    }

    [Test]
    public void RefusesAnIdTwiceInAFrame() => Assert.That(
        () => Scores.Evaluate([], [new(4, 9, Here), new(4, 9, There)]),
        Throws.TypeOf<InputException>().With.Message.Contains("id 9 twice in frame 4"));
}
