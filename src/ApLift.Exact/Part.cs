using ApLift.Model;

namespace ApLift.Exact;

/// <summary>A piece of the problem that can be solved on its own, with its best links and its bound.</summary>
/// <param name="problem">Over chains.</param>
/// <param name="chains">For each node, the whole problem's nodes that it stands for, in the order of their path.</param>
/// <param name="next">Feasible links.</param>
internal sealed class Part(Problem problem, int[][] chains, int[] next)
{
    public Problem Problem => problem;

    public int[][] Chains => chains;

    public int[] Next { get; private set; } = next;

    public double Objective { get; private set; } = Price(problem, next);

    public double Bound { get; private set; } = double.NegativeInfinity;

    public double Gap => problem.Base.Count == 0 ? 0 : Math.Max(0, Objective - Bound);

    public long Size => problem.NodeCount + problem.EstimateEdges(0, problem.NodeCount);

    /// <summary>In the whole problem's nodes.</summary>
    public IEnumerable<int[]> Paths => Links.ToPaths(problem.Nodes, Next).Select(path => path.SelectMany(node => chains[node]).ToArray());

    public static Part Whole(Problem problem, int[] next) =>
        new(problem, [.. Enumerable.Range(0, problem.NodeCount).Select(node => new[] { node })], next);

    /// <summary>Keeps a copy of the links if they are better.</summary>
    public void Offer(int[] links)
    {
        if (!links.SequenceEqual(Next) && Price(problem, links) is var objective && objective < Objective)
            (Next, Objective) = ([.. links], objective);
    }

    public void Prove(double? bound)
    {
        if (bound > Bound) Bound = bound.Value;
    }

    private static double Price(Problem problem, int[] links) => Pricing.Total(problem, Links.ToPaths(problem.Nodes, links));
}
