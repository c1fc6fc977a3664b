using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Tracking.Learning;

/// <summary>
/// The ways that messages take in a graph. Node v has two ends: edges arrive at 2v and leave from 2v + 1. An edge's first end is the one
/// that its features start from, so a video that is played backward has the same wiring. A triangle is two edges uv and vw, its legs, and
/// the edge uw, its span; it is listed once for each leg.
/// </summary>
internal sealed class Wiring
{
    public Wiring(Edges edges)
    {
        FirstEnds = new int[edges.Count];
        SecondEnds = new int[edges.Count];
        for (var edge = 0; edge < edges.Count; edge++)
        {
            var leaving = (2 * edges.Tails[edge]) + 1;
            var arriving = 2 * edges.Heads[edge];
            FirstEnds[edge] = edges.IsTurned[edge] ? arriving : leaving;
            SecondEnds[edge] = edges.IsTurned[edge] ? leaving : arriving;
        }
        Opposites = [.. Enumerable.Range(0, 2 * edges.NodeCount).Select(end => end ^ 1)];
        (Legs, OtherLegs, Spans) = FindTriangles(edges);
    }

    public int[] FirstEnds { get; }

    public int[] SecondEnds { get; }

    /// <summary>For each end, the other one of its node.</summary>
    public int[] Opposites { get; }

    public int[] Legs { get; }

    public int[] OtherLegs { get; }

    public int[] Spans { get; }

    [MethodImpl(Hot.Loop)]
    private static (int[] Legs, int[] OtherLegs, int[] Spans) FindTriangles(Edges edges)
    {
        // The edges that leave a node form a linked list.
        var firstEdge = Links.Unlinked(edges.NodeCount);
        var nextEdge = new int[edges.Count];
        for (var edge = edges.Count - 1; edge >= 0; edge--)
        {
            nextEdge[edge] = firstEdge[edges.Tails[edge]];
            firstEdge[edges.Tails[edge]] = edge;
        }
        List<int> legs = [], otherLegs = [], spans = [];
        var latestEdgeTo = Links.Unlinked(edges.NodeCount);
        for (var node = 0; node < edges.NodeCount; node++)
        {
            for (var edge = firstEdge[node]; edge != Links.None; edge = nextEdge[edge]) latestEdgeTo[edges.Heads[edge]] = edge;
            for (var first = firstEdge[node]; first != Links.None; first = nextEdge[first])
            {
                for (var second = firstEdge[edges.Heads[first]]; second != Links.None; second = nextEdge[second])
                {
                    var span = latestEdgeTo[edges.Heads[second]];
                    if (span == Links.None || edges.Tails[span] != node) continue;
                    legs.AddRange(first, second);
                    otherLegs.AddRange(second, first);
                    spans.AddRange(span, span);
                }
            }
        }
        return ([.. legs], [.. otherLegs], [.. spans]);
    }
}
