using ApLift.Controls;
using ApLift.Model;

namespace ApLift.Tests;

/// <summary>Rules on problems too large to enumerate, and what the user is told of them.</summary>
public class HardRuleTests
{
    private const int Objects = 5;

    private static readonly double[] Magnitudes = [1e3, 1e9, double.PositiveInfinity];
    private static readonly SolverOptions Quick = new() { Iterations = 20, SeparateEvery = 5 };

    [Test]
    public void TheMagnitudeOfARuleDoesNotChangeThePaths([Values("forced", "all-used", "forbidden")] string family)
    {
        var solutions = Array.ConvertAll(Magnitudes, big => Solver.Solve(Ruled(family, big), Quick));
        Assert.That(solutions.Select(solution => solution.Paths), Is.All.EqualTo(solutions[^1].Paths));
        var rests = solutions.Select(solution => solution.Objective - solution.SplitOff);
        Assert.That(rests, Is.All.EqualTo(solutions[^1].Objective).Within(1e-3));
        Assert.That(solutions.Select(solution => solution.RelativeGap), Is.All.EqualTo(solutions[^1].RelativeGap).Within(1e-6));
        Assert.That(solutions.Select(solution => solution.Status), Is.All.EqualTo(SolveStatus.IterationLimit));
    }

    [Test]
    public void HugeRewardsOnNodesHideNoLink()
    {
        var problem = new ProblemBuilder(3).SetNodeCosts([-1e9, -1e9, -1e9]).SetStartCosts([1, 1, 1]).SetEndCosts([1, 1, 1])
            .AddBaseEdges(new(0, 1, -100), new(1, 2, -100)).AddLiftedEdges(new Edge(0, 2, -100)).Build();
        var solution = Solver.Solve(problem);
        Assert.That(solution.Paths, Is.EqualTo(new[] { new[] { 0, 1, 2 } }));
        Assert.That((solution.Status, solution.Objective, solution.SplitOff), Is.EqualTo((SolveStatus.Optimal, -3e9 - 298, -3e9)));
    }

    [Test]
    public void TheGapThatIsAskedForIsOfTheRest()
    {
        var rows = new List<IterationRecord>();
        var solution = Solver.Solve(Ruled("all-used", 1e9), new() { Gap = 0.2 }, rows.Add);
        Assert.That(solution.Status, Is.EqualTo(SolveStatus.GapReached));
        Assert.That(solution.Gap, Is.InRange(1, 0.2 * Math.Abs(solution.Objective - solution.SplitOff)));
        Assert.That(rows[^1].RelativeGap, Is.EqualTo(solution.RelativeGap).Within(1e-5));
        Assert.That(solution.History.Select(row => row.LowerBound), Is.Ordered.And.All.AtMost(solution.Objective));
    }

    [Test]
    public void RulesAreKeptWithoutTimeOrSightOfLiftedEdges([Values("forced", "all-used", "forbidden")] string family)
    {
        var problem = Ruled(family, double.PositiveInfinity);
        foreach (var options in new SolverOptions[] { new() { TimeLimit = TimeSpan.Zero }, new() { Method = Method.Flow } })
        {
            var solution = Solver.Solve(problem, options);
            Assert.That(solution.Objective, Is.EqualTo(problem.Price(solution.Paths)).Within(1e-9));
        }
    }

    [Test]
    public void AnEdgeThatMustBeOnIsRoutedAcrossTheWholeSequence()
    {
        var lanes = Scenes.Lanes(80);
        var problem = Rebuilt(lanes).AddLiftedEdges(new Edge(0, lanes.NodeCount - 1, double.NegativeInfinity)).Build();
        var solution = Solver.Solve(problem, Quick);
        Assert.That(solution.Paths[0], Does.Contain(0).And.Contain(lanes.NodeCount - 1));
        Assert.That(solution.Objective, Is.LessThan(0.9 * Solver.Solve(Rebuilt(lanes).Build(), Quick).Objective));
    }

    [TestCase(double.NegativeInfinity, SolveStatus.Infeasible, "no paths can keep to all infinite costs; the best attempt breaks 1 rule")]
    [TestCase(-1e9, SolveStatus.Optimal, "the paths break 1 rule: the base edge 0 -> 1, which costs -1000000000 and is off")]
    public void RulesThatConflictAreNamed(double cost, SolveStatus status, string notice)
    {
        var notices = new List<string>();
        var problem = new ProblemBuilder(4).AddBaseEdges(new(0, 1, cost), new(0, 2, cost), new(3, 1, -2)).Build();
        Assert.That(Solver.Solve(problem, new() { Notice = notices.Add }).Status, Is.EqualTo(status));
        Assert.That(notices, Has.One.Items.And.One.Contains(notice));
    }

    [Test]
    public void AHugeMustCutPenaltyIsARule()
    {
        var lanes = Scenes.Lanes(30);
        var solutions = Array.ConvertAll([1e4, 1e12], penalty =>
            Solver.Solve(new Problem(lanes.Nodes, lanes.Base, lanes.Lifted, lanes.MustCut! with { Penalty = penalty }), Quick));
        Assert.That((solutions[0].Objective, solutions[0].LowerBound), Is.EqualTo((solutions[1].Objective, solutions[1].LowerBound)));
    }

    [Test]
    public void DearEndsAndTinyTieBreakersMakeNoRules()
    {
        var lanes = Scenes.Lanes(200);
        var dear = Rebuilt(lanes).SetStartCosts([.. Enumerable.Repeat(400.0, lanes.NodeCount)]).Build();
        var tieBreakers = Rebuilt(lanes, baseCost: edge => 1e-9 * (1 + (edge.Head % 7))).Build();
        foreach (var problem in new[] { dear, tieBreakers })
            Assert.That(RuleTiers.Of(CostCensus.Of(problem, default), problem.Nodes), Is.Null);
    }

    [Test]
    public void ACheckpointKeepsEveryRound()
    {
        using var scratch = new ScratchFolder();
        var notices = new List<string>();
        var options = Quick with { Checkpoint = scratch.Root, MaxPaths = 4, Margins = true, Notice = notices.Add };
        var first = Solver.Solve(Ruled("forbidden", 1e9), options);
        var again = Solver.Solve(Ruled("forbidden", 1e9), options);
        Assert.That(again.Margins, Is.EqualTo(first.Margins));
        Assert.That(notices, Has.One.Items.And.One.Contains("taken from the checkpoint"));
    }

    [TestCase(double.PositiveInfinity, "path 1: the lifted edge 0 -> 2 costs inf, so it must be off")]
    [TestCase(double.NegativeInfinity, "the base edge 2 -> 3 costs -inf, so it must be on")]
    public void PathsThatBreakAHardRuleHaveNoPriceAndAreNoStart(double cost, string message)
    {
        var problem = new ProblemBuilder(4).AddBaseEdges(new(0, 1, 0), new(1, 2, 0), new(2, 3, Math.Min(0, cost)))
            .AddLiftedEdges(new Edge(0, 2, cost)).Build();
        Assert.That(() => problem.Price([[0, 1, 2]]), Throws.InstanceOf<InputException>().With.Message.EqualTo(message));
        Assert.That(() => Solver.Solve(problem, new() { Start = [[0, 1, 2]] }),
            Throws.InstanceOf<InputException>().With.Message.EqualTo($"start: {message}"));
    }

    [Test]
    public void AnInfinitePairIsAlwaysALiftedEdgeOrRefused()
    {
        Edge[] pairs = [new(0, 1, double.PositiveInfinity), new(0, 2, 5), new(2, 3, double.NegativeInfinity), new(1, 3, -9)];
        var solution = Solver.Solve(Sparsifier.Sparsify([1, 2, 2, 3], pairs));
        Assert.That(solution.Paths, Is.EqualTo(new[] { new[] { 2, 3 } }));
        Assert.That(() => Sparsifier.Sparsify([1, 2, 2, 300], pairs), Throws.InstanceOf<InputException>().With.Message.Contains("2 -> 3"));
    }

    private static ProblemBuilder Rebuilt(Problem lanes, Func<Edge, double>? baseCost = null, Func<Edge, double>? liftedCost = null) =>
        new ProblemBuilder(lanes.NodeCount).SetFrames(lanes.Nodes.Frame).SetStartCosts(lanes.Nodes.StartCost)
            .AddBaseEdges([.. lanes.BaseEdges.Select(edge => edge with { Cost = baseCost?.Invoke(edge) ?? edge.Cost })])
            .AddLiftedEdges([.. lanes.LiftedEdges.Select(edge => edge with { Cost = liftedCost?.Invoke(edge) ?? edge.Cost })]);

    private static Problem Ruled(string family, double big)
    {
        var lanes = Scenes.Lanes(40, Objects);
        return family switch
        {
            "forced" => Rebuilt(lanes, liftedCost: edge => IsTrue(edge) && edge.Tail % 31 == 0 ? -big : edge.Cost).Build(),
            "all-used" => Rebuilt(lanes).SetNodeCosts([.. Enumerable.Repeat(-big, lanes.NodeCount)]).Build(),
            _ => Rebuilt(lanes, Forbidding, Forbidding).Build(),
        };

        bool IsTrue(Edge edge) => edge.Tail % Objects == edge.Head % Objects;
        double Forbidding(Edge edge) => !IsTrue(edge) && (edge.Tail + edge.Head) % 7 == 0 ? big : edge.Cost;
    }
}
