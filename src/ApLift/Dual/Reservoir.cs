using System.Numerics.Tensors;
using ApLift.Model;

namespace ApLift.Dual;

/// <summary>
/// Each variable's cost that no subproblem holds. Subproblems take cost from here and put messages back, and know nothing of each other.
/// Variables are numbered in one row: nodes, base edges, lifted edges, and the must-cut pairs that are in use.
/// </summary>
internal sealed class Reservoir
{
    private readonly Problem problem;
    private readonly Scope scope;

    public Reservoir(Problem problem, Scope scope)
    {
        (this.problem, this.scope, Active) = (problem, scope, scope.Active(problem.NodeCount));
        FirstBase = problem.NodeCount;
        FirstLifted = FirstBase + problem.Base.Count;
        Pairs = new MustCutPairs(problem, FirstLifted + problem.Lifted.Count, scope.Owned, Active);
        Cost = GC.AllocateUninitializedArray<float>(Pairs.EndVariable);
        Exact = GC.AllocateUninitializedArray<double>(Cost.Length);
        LoadOriginalCosts();
        RemoveDrift();
    }

    /// <summary>The nodes that have subproblems.</summary>
    public NodeRange Active { get; }

    public int FirstBase { get; }

    public int FirstLifted { get; }

    public MustCutPairs Pairs { get; }

    public float[] Cost { get; }

    /// <summary>Scratch for the proof: each variable's original cost less what the subproblems hold, in doubles.</summary>
    public double[] Exact { get; }

    private (EdgeList Edges, int FirstVariable)[] EdgeKinds => [(problem.Base, FirstBase), (problem.Lifted, FirstLifted)];

    /// <summary>Writes to <see cref="Exact"/> the costs that this dual must account for.</summary>
    public void LoadOriginalCosts()
    {
        problem.Nodes.Cost.CopyTo(Exact, 0);
        problem.Base.Cost.AsSpan(0, problem.Base.Count).CopyTo(Exact.AsSpan(FirstBase));
        problem.Lifted.Cost.AsSpan(0, problem.Lifted.Count).CopyTo(Exact.AsSpan(FirstLifted));
        Pairs.WriteOriginalCosts(Exact);
        if (scope.Before is not null) EnterContext(new NodeRange(0, Active.First), Active.First, scope.Before);
        if (scope.After is not null) EnterContext(new NodeRange(Active.End, problem.NodeCount), Active.End, scope.After);
    }

    /// <summary>Takes the floats from the doubles again, which gives back whatever rounding lost.</summary>
    public void RemoveDrift() => TensorPrimitives.ConvertTruncating<double, float>(Exact, Cost);

    /// <summary>The variables of the nodes in a range and of the stored edges among them.</summary>
    public IEnumerable<Range> VariablesWithin(NodeRange nodes)
    {
        yield return nodes.First..nodes.End;
        foreach (var (edges, first) in EdgeKinds)
        {
            for (var tail = nodes.First; tail < nodes.End; tail++)
                yield return (first + edges.Start[tail])..(first + edges.FirstAtOrAbove(tail, nodes.End));
        }
    }

    /// <summary>Moves the exact costs of the edges across a border out, for the next window. Rounding down keeps its bound true.</summary>
    public float[] HandOver(int border)
    {
        var costs = new float[VariablesAcross(border).Sum(range => range.End.Value - range.Start.Value)];
        var count = 0;
        foreach (var range in VariablesAcross(border))
        {
            foreach (var cost in Exact.AsSpan(range)) costs[count++] = (float)cost > cost ? MathF.BitDecrement((float)cost) : (float)cost;
            Exact.AsSpan(range).Clear();
        }
        return costs;
    }

    /// <summary>The edges from before a node to it or past it, in an order on which both windows agree.</summary>
    private IEnumerable<Range> VariablesAcross(int border)
    {
        foreach (var (edges, first) in EdgeKinds)
        {
            for (var tail = 0; tail < border; tail++)
                yield return (first + edges.FirstAtOrAbove(tail, border))..(first + edges.Start[tail + 1]);
        }
    }

    private void EnterContext(NodeRange context, int border, float[] handedOver)
    {
        foreach (var range in VariablesWithin(context)) Exact.AsSpan(range).Clear();
        var count = 0;
        foreach (var range in VariablesAcross(border))
        {
            foreach (ref var cost in Exact.AsSpan(range)) cost = handedOver[count++];
        }
        if (count != handedOver.Length) throw new InvalidOperationException("Two windows disagree on the edges across their border.");
    }
}
