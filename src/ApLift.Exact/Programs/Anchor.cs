using ApLift.Model;

namespace ApLift.Exact.Programs;

/// <summary>One node's view of a point: which nodes a path can join it to, and how far each is on its path.</summary>
internal sealed class Anchor(Formulation program, Point point)
{
    private const int Unwritten = -1, Free = -2;

    private readonly Graph graph = program.Graph;
    private readonly int[] column = new int[program.Graph.NodeCount];
    private readonly Reach[] reaches =
        [.. program.Directions.Select(direction => new Reach(program.Graph.Frame, direction.Base, direction.Sign))];

    public int Node { get; private set; }

    public void MoveTo(int node)
    {
        Node = node;
        foreach (var direction in program.Directions)
        {
            var reach = Toward(direction);
            reach.From(node, graph.Problem.LongestGap);
            foreach (var other in reach.Nodes) column[other] = Free;
            foreach (var pair in program.Pairs(direction, node)) column[pair.Node] = pair.Column;
            foreach (var other in reach.Nodes)
            {
                if (column[other] == Free && program.CostOf(node, other) > 0) column[other] = Unwritten;
            }
        }
    }

    public Reach Toward(Direction direction) => reaches[direction.Sign > 0 ? 0 : 1];

    public bool Reaches(int other) => reaches[other > Node ? 0 : 1].Contains(other);

    /// <summary>
    /// The value of the pair with another node: 0 if no path joins them. It is infinite for a pair that costs nothing, so that no row that
    /// needs it looks violated.
    /// </summary>
    public double ValueWith(int other) => Reaches(other)
        ? column[other] == Free ? double.PositiveInfinity : point[column[other]]
        : other != Node && Math.Abs(graph.Frame[other] - graph.Frame[Node]) <= graph.Problem.LongestGap ? 0 : double.PositiveInfinity;

    /// <summary>The column of the pair with a node that is reached, which is written if need be.</summary>
    public int ColumnWith(int other) => column[other] >= 0 ? column[other] : column[other] = program.AddPair(Node, other);
}
