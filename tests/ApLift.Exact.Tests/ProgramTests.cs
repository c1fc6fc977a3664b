using ApLift.Exact.Programs;
using ApLift.Model;
using ApLift.Tests;

namespace ApLift.Exact.Tests;

public class ProgramTests
{
    private static readonly SolverOptions Unlimited = new();

    [Test]
    public void NoRowCutsOffASolution() => SmallProblems.Check(150, (problem, random) =>
    {
        var program = new Formulation(new Graph(problem), () => false);
        for (var round = 0; round < 4; round++)
            Violations.AddWorst(program, new(program, [.. program.Costs.Select(_ => random.Next(2) * random.NextDouble())]), () => false);
        foreach (var point in BruteForce.Solutions(problem).Select(paths => PointOf(program, paths)))
            Assert.That(program.Rows.TrueForAll(row => row.IsEquation ? row.SumAt(point) == 0 : row.SumAt(point) <= 0));
    });

    [Test]
    public void AnyWrongPairViolatesARow() => SmallProblems.Check(600, (problem, random) =>
    {
        var (program, solutions) = (new Formulation(new Graph(problem), () => false), BruteForce.Solutions(problem).ToList());
        var (right, firstPair) = (PointOf(program, solutions[random.Next(solutions.Count)]), (3 * problem.NodeCount) + problem.Base.Count);
        for (var wrong = firstPair; wrong < program.Costs.Count && program.Costs[wrong] < 0; wrong++)
        {
            var point = new Point(program, [.. program.Costs.Select((_, column) => column == wrong ? 1 - right[column] : right[column])]);
            Violations.AddWorst(program, point, () => false);
            Assert.That(program.Rows.Exists(row => row.SumAt(point) > 0));
        }
    });

    [Test]
    public void AnyMultipliersGiveATrueBound() => SmallProblems.Check(300, (problem, random) =>
    {
        var program = new Formulation(new Graph(problem), () => false);
        var bound = DualBound.Of(program, [], program.Rows.Select(_ => random.NextDouble() - 0.7));
        Assert.That(bound, Is.LessThanOrEqualTo(BruteForce.Optimum(problem)));
    });

    [Test]
    public void ABranchWithoutSolutionsIsClosed()
    {
        var program = new Formulation(new Graph(Tangles.Draw(new Random(1), 4, 2)), () => false);
        using var relaxation = new Relaxation(program, new(Unlimited, new(Unlimited, default)));
        var (point, bound) = relaxation.Solve([new(0, 0), new(program.StopColumn(program.Graph.Forward, 0), 1)]);
        Assert.That((point, bound > 1e6), Is.EqualTo(((Point?)null, true)));
        Assert.That(relaxation.Solve([]).Point, Is.Not.Null);
    }

    [Test]
    public void WholeNumbersProveTheOptimumOnTheirOwn() => SmallProblems.Check(100, (problem, _) =>
    {
        var (part, optimum) = (Part.Whole(problem, Links.Unlinked(problem.NodeCount)), BruteForce.Optimum(problem));
        WholeNumberProof.Run(new(new Graph(problem), () => false), part, new(Unlimited, new(Unlimited, default)));
        Assert.That(new[] { part.Objective, part.Bound }, Is.All.EqualTo(optimum).Within(1e-9));
    });

    private static Point PointOf(Formulation program, int[][] paths)
    {
        var (values, forward) = (new double[program.Costs.Count], program.Graph.Forward);
        foreach (var path in paths)
        {
            values[program.StopColumn(program.Graph.Backward, path[0])] = values[program.StopColumn(forward, path[^1])] = 1;
            foreach (var (i, node) in path.Index())
            {
                var steps = program.Steps(forward, node).Where(step => i + 1 < path.Length && step.Node == path[i + 1]);
                var pairs = program.Pairs(forward, node).Where(pair => path.Contains(pair.Node));
                foreach (var link in steps.Concat(pairs)) values[link.Column] = 1;
                values[node] = 1;
            }
        }
        return new(program, values);
    }
}
