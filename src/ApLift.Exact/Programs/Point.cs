using ApLift.Model;

namespace ApLift.Exact.Programs;

/// <summary>Values of the columns, with each node's edges and pairs that are on at all. A column that came later is 0.</summary>
internal sealed class Point
{
    private const double Zero = 1e-6;

    private readonly Graph graph;
    private readonly double[] values;
    private readonly Link[][][] steps, pairs;

    public Point(Formulation program, double[] values)
    {
        (graph, this.values) = (program.Graph, values);
        (steps, pairs) = (Support(program.Steps), Support(program.Pairs));

        Link[][][] Support(Func<Direction, int, IEnumerable<Link>> linksOf) => Array.ConvertAll(
            program.Directions, side => Enumerable.Range(0, graph.NodeCount).Select(node => On(linksOf(side, node))).ToArray());

        Link[] On(IEnumerable<Link> links) => [.. links.Where(link => this[link.Column] > Zero).OrderBy(link => link.Node)];
    }

    public double this[int column] => (uint)column < values.Length ? values[column] : 0;

    public Link[] Steps(Direction direction, int node) => steps[direction.Sign > 0 ? 0 : 1][node];

    /// <summary>By ascending node.</summary>
    public Link[] Pairs(Direction direction, int node) => pairs[direction.Sign > 0 ? 0 : 1][node];

    /// <summary>Feasible links: the base edges that are clearly more on than off.</summary>
    public int[] Round()
    {
        var next = Links.Unlinked(graph.NodeCount);
        for (var tail = 0; tail < next.Length; tail++)
        {
            foreach (var step in Steps(graph.Forward, tail).Where(step => this[step.Column] > 0.51)) next[tail] = step.Node;
        }
        Links.RemoveForbidden(graph.Nodes, next);
        return next;
    }
}
