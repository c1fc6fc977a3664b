using ApLift.Dual;
using ApLift.Exact.Proving;
using ApLift.Model;
using ApLift.Primal;
using ApLift.Relaxing;

namespace ApLift.Exact.Tests;

/// <summary>Sets up the exact method's parts without a start, and writes solutions as their points.</summary>
internal static class Programs
{
    private static readonly StopRule Never = new(new(), default);

    public static CuttingPlanes PlanesOf(Problem problem, long bytes = long.MaxValue / 2) =>
        new(new Graph(problem), Scope.Whole(problem.NodeCount), Links.Unlinked(problem.NodeCount), new(Never, bytes), default);

    public static Proof ProofOf(Problem problem) => new(PlanesOf(problem), StartLinks.None(problem.NodeCount), Never);

    public static double[] PointOf(Columns columns, int[][] paths)
    {
        var point = new double[columns.Count];
        foreach (var path in paths)
        {
            point[columns.Stop(columns.Graph.Backward, path[0])] = 1;
            point[columns.Stop(columns.Graph.Forward, path[^1])] = 1;
            foreach (var (tail, head) in path.Zip(path.Skip(1))) point[columns.FirstStep + columns.Graph.Problem.Base.Find(tail, head)] = 1;
            foreach (var node in path)
            {
                point[node] = 1;
                foreach (var pair in columns.PairsOf(node)) point[pair.Column] = path.Contains(pair.Node) ? 1 : 0;
            }
        }
        return point;
    }

    public static List<(double Excess, double Multiplier, bool IsEquation)> RowsAt(Relaxation relaxation, double[] point)
    {
        var rows = new List<(double, double, bool)>();
        foreach (var block in relaxation.Blocks)
        {
            foreach (var row in block) rows.Add((row.ExcessAt(point), block.Multipliers[row.Index], row.Index < RowBlock.Equations));
        }
        return rows;
    }
}
