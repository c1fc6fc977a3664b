using ApLift.Basics;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// The disjoint paths problem of one level. Its nodes are the tracklets. A link whose logit exceeds the level's least is an edge, and gains
/// that excess. The graph network has already weighed the leaps over a tracklet, and lifted edges for them gain nothing. So the problem is
/// an assignment of successors, and its solution is optimal.
/// </summary>
internal static class LevelProblem
{
    /// <summary>Chains of tracklets that hold each one once.</summary>
    public static (List<int[]> Paths, double Objective) Solve(LinkGraph graph, float leastLogit)
    {
        var assignment = new SparseAssignment();
        for (var from = 0; from < graph.Tracklets.Count; from++)
        {
            assignment.AddRow();
            foreach (var link in graph.LinksFrom(from))
            {
                if (link.Logit > leastLogit) assignment.AddArc(link.To, leastLogit - link.Logit);
            }
        }
        var objective = assignment.Solve(graph.Tracklets.Count);
        return (Chains.Follow([.. Enumerable.Range(0, graph.Tracklets.Count).Select(assignment.ColumnOf)]), objective);
    }
}
