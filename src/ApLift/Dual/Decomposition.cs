using System.Collections;
using ApLift.Dual.Cones;
using ApLift.Model;

namespace ApLift.Dual;

/// <summary>
/// The Lagrangean decomposition. Invariant: for each variable, the reservoir and all subproblems together hold its original cost. Every
/// solution therefore keeps its cost, and the subproblems' minima plus the negative reservoir entries are a lower bound.
/// The constructor is lines 1 to 10 of Algorithm 19 in the appendix, and <see cref="PassMessages"/> is lines 13 to 25.
/// </summary>
internal sealed class Decomposition
{
    /// <summary>Of a min-marginal, what a sweep sends back: see <see cref="MessageRule"/>.</summary>
    private const float StepShare = 0.5f, LiftedShare = 0.3f;

    /// <summary>In typical costs: the message of a variable that cannot be on. It outweighs its rivals, and swamps no float.</summary>
    private const double ImpossibleCost = 8;

    /// <summary>Before each direction's sweep.</summary>
    private const int TrianglePasses = 2;

    /// <summary>The room for triangles, which bounds their memory. A small problem gets more, since there it costs nothing.</summary>
    private const double TrianglesPerEdge = 0.5;

    private const int ExtraTrianglesPerNode = 100, NodesWithExtraTriangles = 200;

    /// <summary>Beside the searches: either end takes an edge's cost and gives a message, and its triangles read it.</summary>
    private const int ReadsPerEdge = 6;

    private BitArray? isUsed;

    /// <param name="graph">The problem.</param>
    /// <param name="scope">What the dual answers for.</param>
    /// <param name="prunesAll">Treats every cone as too large, so that tests reach that case on small problems.</param>
    /// <param name="cancellation">Ends the set-up, with an exception.</param>
    public Decomposition(Graph graph, Scope scope, bool prunesAll = false, CancellationToken cancellation = default)
    {
        Graph = graph;
        Scope = scope;
        Reservoir = new Reservoir(graph.Problem, scope);
        var groups = CentreGroups.Of(graph, Reservoir.Active);
        var ahead = new NodeOrders(graph, graph.Forward, Reservoir.Pairs.ConeShare, prunesAll).Build(groups, cancellation);
        var behind = new NodeOrders(graph, graph.Backward, Reservoir.Pairs.ConeShare, prunesAll).Build(groups, cancellation);
        var scratch = new SweepScratch(graph, ahead.Concat(behind));
        Outflow = new(graph, graph.Forward, ahead, Reservoir, scratch);
        Inflow = new(graph, graph.Backward, behind, Reservoir, scratch);
        Inflow.Absorb(0.5f);
        Focus = new(groups);
        var edges = graph.Problem.EdgeCount;
        var extraTriangles = ExtraTrianglesPerNode * Math.Min(graph.NodeCount, NodesWithExtraTriangles);
        Triangles = new(CentreGroups.AlongTracks(graph, groups, Reservoir.Active), (int)(edges * TrianglesPerEdge) + extraTriangles);
        Rule = new(StepShare, LiftedShare, (float)(ImpossibleCost * graph.TypicalCost));
    }

    public Graph Graph { get; }

    public Scope Scope { get; }

    public Reservoir Reservoir { get; }

    public InflowOutflowSubproblems Outflow { get; }

    public InflowOutflowSubproblems Inflow { get; }

    public Triangles Triangles { get; }

    /// <summary>The longer paths, the cuts and the fans.</summary>
    public List<Subproblem> Others { get; } = [];

    public MessageRule Rule { get; }

    public Focus Focus { get; }

    /// <summary>Roughly the edges that an iteration reads: a clock for the other steps that is the same in every run.</summary>
    public long IterationWork => (ReadsPerEdge * Graph.Problem.EdgeCount)
        + Outflow.Blocks.Concat(Inflow.Blocks).Sum(block => block.EdgesInRange.Sum(count => 1L + count));

    public SubproblemCounts Counts => new(
        Scope.Active.Count, Scope.Active.Count, Triangles.Count, Count<FanSubproblem>(), Count<PathSubproblem>(), Count<CutSubproblem>());

    /// <summary>One iteration. It may be interrupted anywhere, since every message keeps the invariant.</summary>
    public void PassMessages(Func<bool> isInterrupted)
    {
        Focus.NextIteration();
        foreach (var subproblem in Others) subproblem.PassMessages(Reservoir.Cost);
        foreach (var side in (ReadOnlySpan<InflowOutflowSubproblems>)[Outflow, Inflow])
        {
            PassTriangleMessages(TrianglePasses, isInterrupted);
            for (var group = 0; group < side.Blocks.Count && !isInterrupted(); group++)
            {
                if (Focus.IsDue(group)) side.PassMessages(side.Blocks[group], Rule, Hot.VectorBits);
            }
        }
    }

    public void PassTriangleMessages(int passes, Func<bool> isInterrupted)
    {
        for (var pass = 0; pass < passes && !isInterrupted(); pass++) Triangles.PassMessages(Reservoir.Cost);
    }

    /// <summary>Empties the reservoir, half into the outflows and half into the inflows.</summary>
    public void AbsorbReservoir()
    {
        Outflow.Absorb(0.5f);
        Inflow.Absorb(1);
    }

    /// <summary>Drops the subproblems that hold no cost, and the must-cut variables that only they used.</summary>
    public void DropIdle()
    {
        Triangles.DropIdle();
        Others.RemoveAll(subproblem =>
        {
            var isIdle = subproblem.IsIdle;
            if (isIdle) subproblem.GiveBack(Reservoir.Cost);
            return isIdle;
        });
        isUsed ??= new BitArray(Reservoir.Cost.Length);
        isUsed.SetAll(false);
        foreach (ref var triangle in Triangles.All)
        {
            if (triangle.Implied >= Reservoir.Pairs.FirstVariable) isUsed[triangle.Implied] = true;
        }
        foreach (var variable in Others.SelectMany(subproblem => subproblem.Variables)) isUsed[variable] = true;
        Reservoir.Pairs.ReleaseUnused(isUsed);
    }

    private int Count<T>() => Others.OfType<T>().Count();
}
