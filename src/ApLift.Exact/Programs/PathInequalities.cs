using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Exact.Programs;

/// <summary>
/// The inequalities along a path P of base edges and pairs, from a node v toward the anchor. The most violated P is a shortest path, found
/// for all v in one sweep away from the anchor. The sweep leaves out the base edges between nodes of P that are not neighbours on it,
/// and the rows have them. A violation must be written before the next sweep.
/// </summary>
internal sealed class PathInequalities(Formulation program, Point point, Anchor anchor)
{
    /// <summary>Among equally violated paths, the one with the fewest links makes the shortest row.</summary>
    private const double LinkPenalty = 1e-7;

    private const int AtCut = -1, AtPair = -2;

    private readonly double[] distance = new double[program.Graph.NodeCount];
    private readonly Link[] onward = new Link[program.Graph.NodeCount];

    /// <summary>Lifted path inequalities (10): P's links, less its inner nodes, are at most the pair of its ends.</summary>
    [MethodImpl(Hot.Loop)]
    public List<Violation> FindPaths(Direction away, Direction toward)
    {
        var (found, reach) = (new List<Violation>(), anchor.Toward(away));
        distance[anchor.Node] = 0;
        foreach (var node in reach.Nodes)
        {
            var shortest = Shorten(node, toward, reach, mayArrive: true, double.PositiveInfinity);
            distance[node] = shortest + point[node];
            if (-shortest - anchor.ValueWith(node) is > Violation.Least and var amount) found.Add(PathViolation(amount, node, toward));
        }
        return found;
    }

    /// <summary>
    /// Lifted path-induced cut inequalities (11, 12), or going backward (16, 17): the pair of v and the anchor is at most the flow that
    /// leaves P and can still reach the anchor, less the pairs that bring it back. P's last node may give its own pair with the anchor.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public List<Violation> FindCuts(Direction away, Direction toward)
    {
        var (found, reach) = (new List<Violation>(), anchor.Toward(away));
        foreach (var node in reach.Nodes)
        {
            var (leaving, pair) = (0.0, anchor.ValueWith(node));
            foreach (var step in point.Steps(toward, node)) leaving += LeadsToAnchor(step.Node, reach) ? point[step.Column] : 0;
            onward[node] = new(AtCut, 0);
            var cut = leaving + Shorten(node, toward, reach, mayArrive: false, 0);
            if (pair <= cut + Violation.Least) (distance[node], onward[node]) = (pair, new(AtPair, 0));
            else distance[node] = cut;
            if (double.IsFinite(pair) && onward[node].Node != AtPair) found.Add(CutViolation(pair - cut, node, toward, reach));
        }
        return found;
    }

    /// <summary>Lowers <paramref name="shortest"/> to the least distance over a node's links, each counting minus its value.</summary>
    [MethodImpl(Hot.Loop)]
    private double Shorten(int node, Direction toward, Reach reach, bool mayArrive, double shortest)
    {
        foreach (var links in (ReadOnlySpan<Link[]>)[point.Steps(toward, node), point.Pairs(toward, node)])
        {
            foreach (var link in links)
            {
                if (!reach.Contains(link.Node) && !(mayArrive && link.Node == anchor.Node)) continue;
                var length = distance[link.Node] - point[link.Column] + LinkPenalty;
                if (length < shortest) (shortest, onward[node]) = (length, link);
            }
        }
        return shortest;
    }

    private bool LeadsToAnchor(int node, Reach reach) => node == anchor.Node || reach.Contains(node);

    private List<int> PathFrom(int first)
    {
        List<int> path = [first];
        while (path[^1] != anchor.Node && onward[path[^1]].Node >= 0) path.Add(onward[path[^1]].Node);
        return path;
    }

    private Violation PathViolation(double amount, int first, Direction toward) => new(amount, () =>
    {
        var path = PathFrom(first);
        var links = path[..^1].SelectMany(node => program.Steps(toward, node)
            .Where(chord => chord.Node != onward[node].Node && path.Contains(chord.Node)).Append(onward[node]));
        return Row.Of(links.Select(link => link.Column), [anchor.ColumnWith(first), .. path[1..^1]]);
    });

    private Violation CutViolation(double amount, int first, Direction toward, Reach reach) => new(amount, () =>
    {
        var path = PathFrom(first);
        List<int> left = [anchor.ColumnWith(first)], right = [];
        foreach (var node in path)
        {
            if (onward[node].Node == AtPair)
            {
                right.Add(anchor.ColumnWith(node));
                break;
            }
            if (onward[node].Node != AtCut) left.Add(onward[node].Column);
            var isCut = program.Steps(toward, node).ToLookup(
                step => step.Node == onward[node].Node || (LeadsToAnchor(step.Node, reach) && !path.Contains(step.Node)),
                step => step.Column);
            // By flow conservation, the cut edges are the node less its other edges, which may be fewer.
            var isShorter = isCut[false].Count() + 2 < isCut[true].Count();
            if (isShorter) left.AddRange([program.StopColumn(toward, node), .. isCut[false]]);
            right.AddRange(isShorter ? [node] : isCut[true]);
        }
        return Row.Of(left, right);
    });
}
