using ApLift.Model;

namespace ApLift.Exact.Programs;

/// <summary>The other end of an edge or pair, and the column that says whether it is on.</summary>
internal readonly record struct Link(int Node, int Column);

/// <summary>
/// The integer program of Hornakova et al., "Lifted Disjoint Paths with Application in Multiple Object Tracking", as far as it is written
/// out. Columns are 0 or 1: each node, its start and its end, each base edge, and pairs, which say whether two nodes are on one path.
/// A pair that costs more than 0 gets its column only once a row needs it, so the program is a relaxation at every stage.
/// </summary>
internal sealed class Formulation
{
    private readonly List<Link>[] later, earlier;
    private readonly HashSet<Row> known = [];

    /// <summary>Writes flow conservation (5), and that a node's path has at most one node in each frame (18, 19).</summary>
    public Formulation(Graph graph, Func<bool> isInterrupted)
    {
        var (problem, nodes) = (graph.Problem, graph.Nodes);
        Graph = graph;
        Costs = [.. nodes.Cost, .. nodes.StartCost, .. nodes.EndCost, .. problem.Base.Cost.AsSpan(0, problem.Base.Count)];
        (later, earlier) = ([.. nodes.Frame.Select(_ => new List<Link>())], [.. nodes.Frame.Select(_ => new List<Link>())]);
        var reach = new Reach(graph.Frame, graph.Forward.Base, 1);
        for (var tail = 0; tail < nodes.Count && !isInterrupted(); tail++)
        {
            reach.From(tail, problem.LongestGap);
            foreach (var head in reach.Nodes)
            {
                // Between neighbouring levels, the base edge is the only way to be on one path.
                if (graph.Level[head] == graph.Level[tail] + 1) Attach(tail, head, StepColumn(problem.Base.Find(tail, head)));
                else if (CostOf(tail, head) < 0) AddPair(tail, head);
            }
        }
        for (var node = 0; node < nodes.Count && !isInterrupted(); node++)
        {
            foreach (var direction in Directions)
            {
                Add(Row.Of([StopColumn(direction, node), .. Steps(direction, node).Select(step => step.Column)], [node], isEquation: true));
                foreach (var frame in Pairs(direction, node).GroupBy(pair => graph.Level[pair.Node], pair => pair.Column))
                    Add(Row.Of(frame, [node]));
            }
        }
    }

    public Graph Graph { get; }

    public Direction[] Directions => [Graph.Forward, Graph.Backward];

    /// <summary>Of each column; infinite for a forbidden start or end. A node's column is its number.</summary>
    public List<double> Costs { get; }

    /// <summary>Engines get the costs in this unit, in which their tolerances mean the same for every problem.</summary>
    public double Unit => Math.ScaleB(1, Math.ILogB(Graph.TypicalCost));

    public List<Row> Rows { get; } = [];

    /// <summary>The column that says that a path does not lead on from the node.</summary>
    public int StopColumn(Direction direction, int node) => ((direction.Sign > 0 ? 2 : 1) * Graph.NodeCount) + node;

    public IEnumerable<Link> Steps(Direction direction, int node) => Enumerable
        .Range(direction.Base.Start[node], direction.Base.Of(node).Length)
        .Select(entry => new Link(direction.Base.Neighbour[entry], StepColumn(direction.Base.EdgeAt(entry))));

    public List<Link> Pairs(Direction direction, int node) => (direction.Sign > 0 ? later : earlier)[node];

    /// <summary>What two nodes, in either order, pay for being on one path.</summary>
    public double CostOf(int node, int other) => Pricing.LiftedFrom(Graph.Problem, Math.Min(node, other), [Math.Max(node, other)]);

    /// <summary>Gives a column to a pair that has none.</summary>
    public int AddPair(int node, int other)
    {
        Costs.Add(0);
        Attach(Math.Min(node, other), Math.Max(node, other), Costs.Count - 1);
        return Costs.Count - 1;
    }

    /// <summary>Adds a row unless it is there.</summary>
    public void Add(Row row)
    {
        if (known.Add(row)) Rows.Add(row);
    }

    public void Remove(HashSet<Row> rows)
    {
        Rows.RemoveAll(rows.Contains);
        known.ExceptWith(rows);
    }

    private int StepColumn(int edge) => (3 * Graph.NodeCount) + edge;

    private void Attach(int tail, int head, int column)
    {
        Costs[column] += CostOf(tail, head);
        later[tail].Add(new(head, column));
        earlier[head].Add(new(tail, column));
    }
}
