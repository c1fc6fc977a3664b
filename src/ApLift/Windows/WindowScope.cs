using System.Collections;
using ApLift.Dual;
using ApLift.Model;

namespace ApLift.Windows;

/// <summary>
/// A window's share of the whole dual. Invariant: each subproblem belongs to the window that owns its node, and each cost that crosses a
/// border is spent by the first of its two windows, which hands the rest to the second. So every cost counts once, and the bounds add up.
/// </summary>
internal sealed class WindowScope(Problem problem, Surroundings around) : Scope(around.Active)
{
    private readonly (EdgeList Edges, int FirstVariable)[] edgeKinds =
        [(problem.Base, problem.NodeCount), (problem.Lifted, problem.NodeCount + problem.Base.Count)];

    public override void Restrict(Span<double> costs)
    {
        if (around.Before is not null) EnterContext(costs, new NodeRange(0, Active.First), Active.First, around.Before);
        if (around.After is not null) EnterContext(costs, new NodeRange(Active.End, problem.NodeCount), Active.End, around.After);
    }

    /// <summary>A pair across a border has half in each window, so that the two never spend the same cost.</summary>
    public override double ShareOfPair(int tail, int head)
    {
        if (around.Owned.Contains(tail) != around.Owned.Contains(head)) return 0.5;
        return Active.Contains(tail) && Active.Contains(head) ? 1 : 0;
    }

    /// <summary>
    /// Ends the window: gives up the look-ahead, and returns the owned nodes' share of the whole bound with what they leave of the costs
    /// that cross to it. The dual is of no use afterward.
    /// </summary>
    public (double Bound, float[]? Before, float[]? After) Close(Decomposition dual, Certificate certificate)
    {
        var givenUp = LookAheadVariables(dual.Reservoir);
        DropSubproblemsOn(givenUp, dual);
        dual.AbsorbReservoir();

        certificate.MinimiseHeldCosts(around.Owned);
        var rest = dual.Reservoir.Exact;
        foreach (var range in givenUp) rest.AsSpan(range).Clear();
        var before = around.Before is null ? HandOver(rest, around.Owned.First) : null;
        var after = around.After is null ? HandOver(rest, around.Owned.End) : null;
        return (certificate.Total(around.Owned), before, after);
    }

    private static void DropSubproblemsOn(List<Range> variables, Decomposition dual)
    {
        var isGivenUp = new BitArray(dual.Reservoir.Cost.Length);
        foreach (var range in variables)
        {
            for (var variable = range.Start.Value; variable < range.End.Value; variable++) isGivenUp[variable] = true;
        }
        foreach (ref var triangle in dual.Triangles.All)
        {
            if (isGivenUp[triangle.First] || isGivenUp[triangle.Second] || isGivenUp[triangle.Implied]) triangle.Multiplier = 0;
        }
        dual.Others.RemoveAll(subproblem => subproblem.Variables.Any(isGivenUp.Get));
    }

    private static float RoundedDown(double cost) => (float)cost > cost ? MathF.BitDecrement((float)cost) : (float)cost;

    private List<Range> LookAheadVariables(Reservoir reservoir)
    {
        NodeRange[] lookAheads = [new(Active.First, around.Owned.First), new(around.Owned.End, Active.End)];
        var pairs = reservoir.Pairs.InUse.Where(pair => lookAheads.Any(nodes => nodes.Contains(pair.Tail) && nodes.Contains(pair.Head)));
        return [.. lookAheads.SelectMany(VariablesWithin), .. pairs.Select(pair => pair.Variable..(pair.Variable + 1))];
    }

    /// <summary>Moves the costs of the edges across a border out, for the next window. Rounding down keeps its bound true.</summary>
    public float[] HandOver(double[] costs, int border)
    {
        var handedOver = new float[VariablesAcross(border).Sum(range => range.End.Value - range.Start.Value)];
        var count = 0;
        foreach (var range in VariablesAcross(border))
        {
            foreach (var cost in costs.AsSpan(range)) handedOver[count++] = RoundedDown(cost);
            costs.AsSpan(range).Clear();
        }
        return handedOver;
    }

    private void EnterContext(Span<double> costs, NodeRange context, int border, float[] handedOver)
    {
        foreach (var range in VariablesWithin(context)) costs[range].Clear();
        var count = 0;
        foreach (var range in VariablesAcross(border))
        {
            foreach (ref var cost in costs[range]) cost = handedOver[count++];
        }
        if (count != handedOver.Length) throw new InvalidOperationException("Two windows disagree on the edges across their border.");
    }

    /// <summary>The variables of the nodes in a range and of the stored edges among them.</summary>
    private IEnumerable<Range> VariablesWithin(NodeRange nodes)
    {
        yield return nodes.First..nodes.End;
        foreach (var (edges, first) in edgeKinds)
        {
            for (var tail = nodes.First; tail < nodes.End; tail++)
                yield return (first + edges.Start[tail])..(first + edges.FirstAtOrAbove(tail, nodes.End));
        }
    }

    /// <summary>The edges from before a node to it or past it, in an order on which both windows agree.</summary>
    private IEnumerable<Range> VariablesAcross(int border)
    {
        foreach (var (edges, first) in edgeKinds)
        {
            for (var tail = 0; tail < border; tail++)
                yield return (first + edges.FirstAtOrAbove(tail, border))..(first + edges.Start[tail + 1]);
        }
    }
}
