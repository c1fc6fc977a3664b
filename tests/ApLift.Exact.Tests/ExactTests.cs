using System.Diagnostics;
using ApLift.Formats;
using ApLift.Model;
using ApLift.Tests;

namespace ApLift.Exact.Tests;

public class ExactTests
{
    private static readonly SolverOptions Exact = new() { Method = Method.Exact };

    /// <summary>Far beyond what the method can prove.</summary>
    private static readonly Problem Hard = Tangles.Draw(new Random(1), frames: 40, width: 6);

    /// <summary>A start of no or one iteration leaves the most to the program and to the fixing.</summary>
    [Test]
    public void ItEqualsBruteForce([Values(null, 0, 1)] int? iterations) =>
        SmallProblems.Check(1500, (problem, _) => AssertOptimal(problem, iterations, BruteForce.Optimum(problem)));

    [Test]
    public void ItEqualsBruteForceWhereRelaxationsAreLoose([Values(0, 3)] int iterations) => SmallProblems.Check(
        20,
        (problem, _) => AssertOptimal(problem, iterations, BruteForce.Optimum(problem)),
        random => Tangles.Draw(random, frames: 5, width: 2, signal: 0));

    [Test]
    public void BranchingFindsTheSameOptimumFromAnyStart() => SmallProblems.Check(
        4,
        (problem, _) => AssertOptimal(problem, null, Solver.Solve(problem, Exact with { Iterations = 0 }).Objective),
        random => Tangles.Draw(random, frames: 6, width: 4));

    /// <summary>Large enough for parts to be reduced several times over, with must-cut pairs.</summary>
    [Test]
    public void ReducingChangesNoOptimum([Range(1, 6)] int seed)
    {
        using var folder = new ScratchFolder();
        var problem = (Problem)InstanceReader.Read(new Walkers(People: 8, Frames: 16, LongestGap: 6, seed).WriteTo(folder.Root));
        var optimum = Solver.Solve(problem, Exact with { Iterations = 0 }).Objective;
        foreach (var iterations in (int?[])[2, 6, null]) AssertOptimal(problem, iterations, optimum);
    }

    [Test]
    public void TheBoundStaysTrueWithCostsOfAllSizes([Values(0, 1)] int iterations) => SmallProblems.Check(150, (drawn, random) =>
    {
        var problem = new Problem(drawn.Nodes, Rescaled(drawn.Base), Rescaled(drawn.Lifted), drawn.MustCut);
        var (solution, optimum) = (Solver.Solve(problem, Exact with { Iterations = iterations }), BruteForce.Optimum(problem));
        Assert.That(solution.LowerBound, Is.LessThanOrEqualTo(optimum + (1e-14 * Math.Abs(optimum))));
        Assert.That(solution.Objective, Is.EqualTo(optimum).Within(1e-4).Percent);

        EdgeList Rescaled(EdgeList edges) =>
            new(edges.Start, edges.Head, [.. edges.Cost.Select(cost => cost * Math.Pow(10, random.Next(-9, 10)))]);
    });

    [Test]
    public void AnOptimumOfZeroIsProved([Values(null, 0)] int? iterations)
    {
        var problem = new ProblemBuilder(3).SetStartCosts([0.25, 0.25, 0.25])
            .AddBaseEdges(new Edge(0, 1, 0.5), new Edge(1, 2, 0.25)).AddLiftedEdges(new Edge(0, 2, -1)).Build();
        var solution = Solver.Solve(problem, Exact with { Iterations = iterations });
        Assert.That(solution is { Objective: 0, LowerBound: 0, Status: SolveStatus.Optimal });
    }

    [Test]
    public void CancellingInTheProgramKeepsWhatMessagePassingReached()
    {
        using var cancellation = new CancellationTokenSource();
        var start = Solver.Solve(Hard, new() { Iterations = 30 });
        var solution = Solver.Solve(Hard, Exact with { Iterations = 30 }, CancelInTheProgram, cancellation.Token);
        Assert.That(solution.Status, Is.EqualTo(SolveStatus.Cancelled));
        Assert.That(Hard.Price(solution.Paths), Is.EqualTo(solution.Objective).Within(1e-9).And.LessThanOrEqualTo(start.Objective + 1e-9));
        Assert.That(solution.LowerBound, Is.InRange(start.LowerBound!.Value - 1e-9, solution.Objective - 1));

        void CancelInTheProgram(IterationRecord row)
        {
            if (row.Iteration == 32) cancellation.CancelAfter(20);
        }
    }

    [Test]
    public void ATimeLimitLeavesFeasiblePathsAndATrueBound()
    {
        var solution = Solver.Solve(Hard, Exact with { Iterations = 5, TimeLimit = TimeSpan.FromSeconds(1) });
        Assert.That(solution.Status, Is.EqualTo(SolveStatus.TimeLimit));
        Assert.That(Hard.Price(solution.Paths), Is.EqualTo(solution.Objective).Within(1e-9));
        Assert.That(solution.LowerBound, Is.LessThan(Solver.Solve(Hard, new() { Iterations = 30 }).Objective));
        Assert.That(solution.GapByFrame.Sum(frame => frame.Gap), Is.EqualTo(solution.Gap).Within(1e-6));
    }

    [Test]
    public void ItStopsAtTheGapThatWasAsked() =>
        Assert.That(Solver.Solve(Hard, Exact with { Gap = 2 }) is { Status: SolveStatus.GapReached, RelativeGap: > 0 and <= 2 });

    [Test]
    public void WhatItCannotKeepIsRefused()
    {
        Assert.That(Refusal(Exact with { MemoryLimit = 70 << 20 }), Does.Contain("M would do"));
        Assert.That(Refusal(Exact with { Checkpoint = "kept" }), Does.StartWith("checkpoint"));

        static string Refusal(SolverOptions options) => Assert.Throws<InputException>(() => Solver.Solve(Hard, options))!.Message;
    }

    [Test]
    [Category(Folders.SharedData)]
    public void ItProvesTheOptimumOfTiny([Values(null, 0)] int? iterations)
    {
        using var folder = new ScratchFolder();
        using var maker = Process.Start(Folders.SharedTool("make_instance"), ["tiny", folder.Root]);
        maker.WaitForExit();
        AssertOptimal((Problem)InstanceReader.Read(folder.Root), iterations, -1506.493);
    }

    private static void AssertOptimal(Problem problem, int? iterations, double optimum)
    {
        var solution = Solver.Solve(problem, Exact with { Iterations = iterations });
        Assert.That(solution.Status, Is.EqualTo(SolveStatus.Optimal), $"{solution.Objective} {solution.LowerBound}");
        Assert.That(solution.Objective, Is.EqualTo(optimum).Within(1e-9 + (1e-6 * Math.Abs(optimum))));
        Assert.That(problem.Price(solution.Paths), Is.EqualTo(solution.Objective).Within(1e-9));
        Assert.That(solution.History.Select(row => row.LowerBound).Append(solution.LowerBound), Is.All.LessThanOrEqualTo(optimum + 1e-9));
    }
}
