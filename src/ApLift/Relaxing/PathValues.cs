using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Relaxing;

/// <summary>A solution as values of the columns, and the way back from the point to a solution.</summary>
internal sealed class PathValues
{
    private const int None = Links.None;

    private readonly Relaxation relaxation;
    private readonly Columns columns;
    private readonly Graph graph;
    private readonly int[] next;

    /// <summary>The first node of each node's path.</summary>
    private readonly int[] pathOf;

    public PathValues(Relaxation relaxation, int[] links)
    {
        this.relaxation = relaxation;
        columns = relaxation.Columns;
        graph = columns.Graph;
        next = new int[graph.NodeCount];
        pathOf = new int[graph.NodeCount];
        Read(links);
    }

    /// <summary>What the paths cost under the columns' costs. A window's may hold a forbidden end for now, which counts as 0.</summary>
    public double Price { get; private set; }

    [MethodImpl(Hot.Inline)]
    public bool IsOn(int column)
    {
        var (tail, head) = columns.Ends[column];
        if (pathOf[tail] == None) return false;
        if (column >= columns.FirstPair) return pathOf[tail] == pathOf[head];
        if (column >= columns.FirstStep) return next[tail] == head;
        if (column == columns.Stop(graph.Forward, tail)) return next[tail] == None;
        return column == tail || pathOf[tail] == tail;
    }

    /// <summary>Takes other paths. Each pair on them that has a cost gets a column, so that the columns price them in full.</summary>
    [MethodImpl(Hot.Loop)]
    public void Read(int[] links)
    {
        links.CopyTo(next, 0);
        Array.Fill(pathOf, None);
        foreach (var path in Links.ToPaths(graph.Nodes, next))
        {
            foreach (var tail in path)
            {
                pathOf[tail] = path[0];
                for (var head = next[tail]; head != None && columns.IsInSight(tail, head); head = next[head])
                {
                    if (columns.Prices.OfPair(tail, head) > 0) columns.Pair(tail, head);
                }
            }
        }
        relaxation.AdoptNewColumns();
        Reprice();
    }

    [MethodImpl(Hot.Loop)]
    public void Reprice()
    {
        var price = new CompensatedSum();
        for (var column = 0; column < columns.Count; column++)
        {
            if (IsOn(column)) price.Add(Links.AllowedPart(columns.Costs[column]));
        }
        Price = price.Value;
    }

    /// <summary>The paths, changed to the steps that are more on than off at the point. They may end where none may.</summary>
    /// <param name="tails">The nodes that take their step from the point. The others keep theirs, where it is still to be had.</param>
    /// <param name="mayChange">Whether the link between a tail and a head, which may be none, may be made or broken.</param>
    public int[] Rounded(IEnumerable<int> tails, Func<int, int, bool> mayChange)
    {
        int[] links = [.. next];
        var previous = Links.Predecessors(links);
        foreach (var tail in tails)
        {
            var head = LikelyHead(tail);
            var rival = head == None ? None : previous[head];
            if (head == links[tail] || !mayChange(tail, head) || !mayChange(tail, links[tail])) continue;
            if (rival != None && !mayChange(rival, head)) continue;
            if (rival != None) Links.Apply([new(rival, None)], links, previous);
            Links.Apply([new(tail, head)], links, previous);
        }
        return links;
    }

    private int LikelyHead(int tail)
    {
        var steps = graph.Problem.Base;
        for (var edge = steps.Start[tail]; edge < steps.Start[tail + 1]; edge++)
        {
            if (relaxation.Point[columns.FirstStep + edge] > 0.5) return steps.Head[edge];
        }
        return None;
    }
}
