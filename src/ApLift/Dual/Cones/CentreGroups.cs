using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Dual.Cones;

/// <summary>
/// Groups the nodes by sixteen so that their cones overlap, which fills the lanes. Detections of one object in successive frames have
/// nearly the same cone, so a group follows the most attractive short edges.
/// </summary>
internal static class CentreGroups
{
    /// <summary>How far a group looks ahead of a member, in levels.</summary>
    private const int Reach = 6;

    [MethodImpl(Hot.Loop)]
    public static List<int[]> Of(Graph graph, NodeRange centres)
    {
        var (groups, group) = (new List<int[]>(), new List<int>());
        var isTaken = new bool[graph.NodeCount];
        var firstFree = centres.First;
        for (var placed = 0; placed < centres.Count; placed++)
        {
            var node = -1;
            for (var member = group.Count - 1; member >= 0 && node < 0; member--)
                node = BestFreeSuccessor(graph, group[member], isTaken, centres.End);
            while (isTaken[firstFree]) firstFree++;
            if (node < 0) node = firstFree;
            isTaken[node] = true;
            group.Add(node);
            if (group.Count < ConeBlock.Width && placed + 1 < centres.Count) continue;
            groups.Add([.. group]);
            group.Clear();
        }
        return groups;
    }

    [MethodImpl(Hot.Loop)]
    private static int BestFreeSuccessor(Graph graph, int node, bool[] isTaken, int endNode)
    {
        var (edges, lifted) = (graph.Problem.Base, graph.Problem.Lifted);
        var end = Math.Min(endNode, graph.LevelStart[Math.Min(graph.Level[node] + Reach + 1, graph.LevelStart.Length - 1)]);
        var (best, bestCost) = (-1, double.PositiveInfinity);
        for (var edge = edges.Start[node]; edge < edges.Start[node + 1] && edges.Head[edge] < end; edge++)
        {
            var head = edges.Head[edge];
            if (bestCost < 0 && graph.Level[head] > graph.Level[best]) break;
            if (isTaken[head]) continue;
            var cost = edges.Cost[edge] + (lifted.Find(node, head) is >= 0 and var twin ? lifted.Cost[twin] : 0);
            if (cost < bestCost) (best, bestCost) = (head, cost);
        }
        return best;
    }
}
