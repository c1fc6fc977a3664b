using System.Runtime.CompilerServices;

namespace ApLift.Exact.Programs;

/// <summary>
/// Triangles in any order of time, with a set S of one frame's nodes in place of one corner. For the anchor u and a node v,
/// y(u,v) + y(v,S) is at most x(v) + y(u,S), since v's path holds at most one node of S. They are what message passing gains most from.
/// </summary>
internal sealed class FanInequalities(Formulation program, Point point, Anchor anchor)
{
    /// <summary>The worst frame for each v.</summary>
    public List<Violation> Find()
    {
        var found = new List<Violation>();
        foreach (var centre in program.Directions.SelectMany(direction => point.Pairs(direction, anchor.Node)))
        {
            var later = WorstFrame(point.Pairs(program.Graph.Forward, centre.Node));
            var earlier = WorstFrame(point.Pairs(program.Graph.Backward, centre.Node));
            var (excess, frame) = later.Excess > earlier.Excess ? later : earlier;
            var amount = point[centre.Column] + excess - point[centre.Node];
            if (amount > Violation.Least) found.Add(new(amount, () => Write(centre, [.. frame.Where(pair => Excess(pair) > 0)])));
        }
        return found;
    }

    [MethodImpl(Hot.Loop)]
    private (double Excess, ArraySegment<Link> Frame) WorstFrame(Link[] pairs)
    {
        var (level, worst) = (program.Graph.Level, (Excess: 0.0, Frame: ArraySegment<Link>.Empty));
        for (int first = 0, end = 0; first < pairs.Length; first = end)
        {
            var (excess, own) = (0.0, level[pairs[first].Node]);
            for (; end < pairs.Length && level[pairs[end].Node] == own; end++) excess += Math.Max(0, Excess(pairs[end]));
            if (excess > worst.Excess) worst = (excess, new(pairs, first, end - first));
        }
        return worst;
    }

    private double Excess(Link pair) => point[pair.Column] - anchor.ValueWith(pair.Node);

    private Row Write(Link centre, Link[] fan) => Row.Of(
        [centre.Column, .. fan.Select(pair => pair.Column)],
        [centre.Node, .. fan.Select(pair => pair.Node).Where(anchor.Reaches).Select(anchor.ColumnWith)]);
}
