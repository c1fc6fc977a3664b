using ApLift.Model;
using ApLift.Windows;

namespace ApLift.Tests;

/// <summary>Costs on which plain message passing stalls, whole and in windows.</summary>
public class HardCostTests
{
    private static readonly SolverOptions Quick = new() { Iterations = 20 };

    private static IEnumerable<TestCaseData> OddEnds =>
    [
        new TestCaseData(Rings.DearEnds(240)).SetArgDisplayNames("dear ends"),
        new TestCaseData(Rings.FirstToLast(240)).SetArgDisplayNames("first to last"),
    ];

    [TestCaseSource(nameof(OddEnds))]
    public void EveryObjectGetsItsTrackAndTheGapIsNarrow(Rings rings)
    {
        var solution = Solver.Solve(rings.Builder().Build(), Quick);
        Assert.That(solution.Paths, Has.Count.EqualTo(Rings.Objects));
        Assert.That(solution.RelativeGap, Is.LessThan(0.01));
    }

    [TestCaseSource(nameof(OddEnds))]
    public void WindowsComeCloseToTheWhole(Rings rings)
    {
        var problem = rings.Builder().Build();
        var whole = Solver.Solve(problem, Quick);
        var asTasks = Quick with { Executor = (task, cancellation) => Task.FromResult(WindowTask.Run(task, cancellation)) };
        foreach (var options in new[] { Quick, asTasks })
        {
            var joined = InWindows(problem, options, frames: 30);
            Assert.That(joined.Objective, Is.EqualTo(problem.Price(joined.Paths)).Within(1e-6));
            Assert.That(joined.Objective, Is.EqualTo(whole.Objective).Within(1).Percent);
            Assert.That(joined.LowerBound, Is.AtMost(whole.Objective));
        }
    }

    [Test]
    public void TracksThatFindNoEndAreDroppedWithANotice()
    {
        var notices = new List<string>();
        var problem = (new Rings(90) { End = _ => double.PositiveInfinity }).Builder().Build();
        var solution = InWindows(problem, Quick with { Notice = notices.Add }, frames: 30);
        Assert.That((solution.Paths.Count, solution.Objective), Is.EqualTo((0, 0)));
        Assert.That(notices, Has.One.Contains("for lack of an allowed start or end"));
    }

    [Test]
    public void ATrackThatNeverPaysForItsStartIsDropped()
    {
        var problem = (new Rings(120) { Start = _ => 300, End = frame => frame < 45 ? 0 : 1000 }).Builder().Build();
        var solution = InWindows(problem, Quick, frames: 20);
        Assert.That(solution.Paths.Select(path => problem.Price([path])), Is.All.Negative);
        Assert.That(solution.Objective, Is.EqualTo(problem.Price(solution.Paths)).Within(1e-6));
    }

    [Test]
    public void TheSmoothedAscentLeavesTheFixedPoint()
    {
        var problem = (new Rings(60) { Noise = 2.5, KeepsLifted = cost => cost > 0 }).Builder().Build();
        var stalled = Solver.Solve(problem, new() { Smooths = false });
        var smoothed = Solver.Solve(problem);
        Assert.That(smoothed.Gap, Is.LessThan(0.67 * stalled.Gap!.Value));
        Assert.That(smoothed.LowerBound, Is.AtMost(stalled.Objective));
        Assert.That(smoothed.Objective, Is.EqualTo(problem.Price(smoothed.Paths)).Within(1e-9));
    }

    [Test]
    public void NoBoundIsBelowThePlainFlows() => SmallProblems.Check(1000, (problem, _) =>
    {
        var ofFlow = Solver.Solve(problem, new() { Method = Method.Flow }).LowerBound!.Value;
        Assert.That(Solver.Solve(problem, new() { Iterations = 1 }).LowerBound, Is.AtLeast(ofFlow - 1e-5));
    });

    [Test]
    public void AFewLongEdgesAreSetAsideButCounted()
    {
        const int Last = (900 * Rings.Objects) - Rings.Objects;
        var builder = new Rings(900).Builder().AddLiftedEdges(new(0, Last, -7), new(1, Last, -5), new(2, Last + 2, 3));
        var problem = builder.AddBaseEdges(new Edge(3, Last + 3, -2)).Build();
        var notices = new List<string>();
        var limit = MemoryModel.Beside(problem) + (6 << 20);
        var solution = Solver.Solve(problem, new() { Iterations = 5, MemoryLimit = limit, Notice = notices.Add });
        var whole = Solver.Solve(problem, Quick);
        Assert.That(solution.WindowCount, Is.GreaterThan(1));
        Assert.That(notices, Has.One.Contains("edges of more than 5 frames (4 in all)"));
        Assert.That(solution.Objective, Is.EqualTo(problem.Price(solution.Paths)).Within(1e-6));
        Assert.That(solution.Objective, Is.EqualTo(whole.Objective).Within(1).Percent);
        Assert.That(solution.LowerBound, Is.AtMost(whole.Objective));
    }

    [Test]
    public void ACancelledRunDoesNotLookForLongEdges()
    {
        var problem = new Rings(900).Builder().AddLiftedEdges(new Edge(0, 899 * Rings.Objects, -7)).Build();
        var notices = new List<string>();
        var options = new SolverOptions { MemoryLimit = MemoryModel.Beside(problem) + (6 << 20), Notice = notices.Add };
        using var stop = new CancellationTokenSource();
        var source = new Watched(problem) { OnLoad = _ => stop.Cancel() };
        var solution = Solver.Solve(source, options, null, stop.Token);
        Assert.That((solution.Status, solution.LowerBound), Is.EqualTo((SolveStatus.Cancelled, (double?)null)));
        Assert.That(solution.Objective, Is.EqualTo(problem.Price(solution.Paths)).Within(1e-9));
        Assert.That(notices, Is.Empty);
    }

    [Test]
    public void AnAuditReadsOnlyAsFarAsThePathsGoAndOnlyIfItMust()
    {
        var problem = new Rings(300).Builder().Build();
        var lastRead = 0;
        var source = new Watched(problem) { OnLoad = end => lastRead = end };
        var beginning = Solver.Solve(problem.Load(0, 40 * Rings.Objects, default), Quick).Paths.Select(path => path.ToArray()).ToList();
        Assert.That(TrackAudit.IfInTime(source, beginning, new(Quick, new(canceled: true))), Is.Null);
        Assert.That(lastRead, Is.Zero);
        var audited = TrackAudit.Of(source, beginning);
        Assert.That(audited.Objective, Is.EqualTo(problem.Price(audited.Paths)).Within(1e-9).And.Negative);
        Assert.That(lastRead, Is.InRange(1, 60 * Rings.Objects));
    }

    [Test]
    public void AStartMayUseALongStep()
    {
        const int Head = 40 * Rings.Objects;
        var problem = new Rings(900).Builder().AddBaseEdges(new(0, Head, -2), new(1, 899 * Rings.Objects, 1)).Build();
        var longEdges = new LongEdges(problem, reach: 5, default);
        var options = longEdges.ForRest(Quick with { Iterations = 1, StartPaths = [[0, Head]] });
        Assert.That(InWindows(longEdges.Rest, options, frames: 300).Paths, Has.Count.GreaterThanOrEqualTo(Rings.Objects));
    }

    [Test]
    public void AFirstWindowBeforeAHoleLeavesTimeForTheRest()
    {
        var rings = (new Rings(60) { Noise = 4 }).Builder().Build();
        var count = rings.NodeCount;
        var alone = new Surroundings(new(0, count), Before: null, After: null, Links.Unlinked(count), new bool[count]);
        var job = new WindowJob(rings, alone, KeepsLookAhead: true, Seconds: 0);
        var options = new SolverOptions { TimeLimit = TimeSpan.FromHours(1) };
        Assert.That(job.Solve(options, new(options, default), null).Status, Is.EqualTo(SolveStatus.TimeLimit));
    }

    [Test]
    public void AShortenedProblemBoundsItsSource() => SmallProblems.Check(1500, (problem, random) =>
    {
        var reach = Math.Max(problem.MustCut?.LongestGap ?? 0, random.Next(1, 3));
        var longEdges = new LongEdges(problem, reach, default);
        var rest = longEdges.Rest.Load(0, problem.NodeCount, default);
        var best = BruteForce.Solutions(rest).MinBy(paths => BruteForce.Price(rest, paths))!;
        var optimum = BruteForce.Price(rest, best);
        var exact = new Solution(Links.ToUser(problem.Nodes, [.. best]), optimum, optimum, SolveStatus.Optimal);
        var restored = longEdges.Restore(exact, Quick, new(Quick, default));
        Assert.That(restored.LowerBound, Is.AtMost(BruteForce.Optimum(problem) + 1e-9));
        Assert.That(restored.Objective, Is.EqualTo(problem.Price(restored.Paths)).Within(1e-9));
    });

    private static Solution InWindows(ProblemSource problem, SolverOptions options, int frames) =>
        WindowedSolver.Solve(problem, options, new(options, default), null, () => WindowTests.Borders(problem, frames));

    /// <summary>A problem that is read in parts, and tells where each ends.</summary>
    private sealed class Watched(Problem problem) : ProblemSource
    {
        public required Action<int> OnLoad { get; init; }

        internal override NodeTable Nodes => problem.Nodes;

        internal override int LongestGap => problem.LongestGap;

        internal override long ResidentBytes => problem.ResidentBytes;

        internal override long EstimateEdges(int firstNode, int endNode) => problem.EstimateEdges(firstNode, endNode);

        internal override CostCensus? TakeCensus(CancellationToken cancellation) => null;

        internal override void Identify(System.IO.Hashing.NonCryptographicHashAlgorithm hash) => problem.Identify(hash);

        internal override Problem Load(int firstNode, int endNode, CancellationToken cancellation)
        {
            OnLoad(endNode);
            return problem.Load(firstNode, endNode, cancellation);
        }
    }
}
