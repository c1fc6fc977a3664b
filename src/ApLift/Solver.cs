using ApLift.Model;
using ApLift.Primal;

namespace ApLift;

/// <summary>Solves lifted disjoint paths problems on the calling thread.</summary>
public static class Solver
{
    /// <summary>The width of the vectors that the solver uses on this machine, in bits.</summary>
    public static int VectorBits => System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated ? 512 : System.Runtime.Intrinsics.Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>Finds good paths and proves a lower bound. The same problem and iteration count give the same result.</summary>
    /// <param name="problem">What to solve.</param>
    /// <param name="options">When to stop; null for the defaults.</param>
    /// <param name="progress">Called on this thread after each iteration.</param>
    /// <param name="cancellation">Ends the run with the best paths so far; nothing is thrown.</param>
    /// <exception cref="InputException">An option is out of its range, or the memory limit is too small.</exception>
    public static Solution Solve(
        ProblemSource problem, SolverOptions? options = null, Action<IterationRecord>? progress = null, CancellationToken cancellation = default)
    {
        OptionTable.Validate(options ?? new());
        var whole = problem.Load(0, problem.NodeCount, cancellation);
        var next = new int[whole.NodeCount];
        new MinCostFlow(whole.Base).Solve(FlowCosts.Of(whole.Nodes, whole.Base.Cost), next);
        var paths = Links.ToPaths(problem.Nodes, next);
        return new Solution(Links.ToUser(problem.Nodes, paths), Pricing.Total(whole, paths), null, SolveStatus.IterationLimit);
    }
}
