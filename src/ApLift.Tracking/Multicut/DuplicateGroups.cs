using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Multicut;

/// <summary>
/// The nodes, with those of one frame that lie on top of each other as one. The networks price all but one box of such a group as no object
/// at all, so a group's edge is the cheapest of its boxes' edges. Groups are numbered by frame.
/// </summary>
internal sealed class DuplicateGroups
{
    public const float LeastOverlap = 0.7f;

    private readonly List<int[]> groups;
    private readonly int[] groupOf;

    public DuplicateGroups(Scene scene)
    {
        groups = [.. Enumerable.Range(0, scene.Count).GroupBy(node => BestOnTopOf(scene, node)).Select(group => group.ToArray())];
        groupOf = Chains.Owners(groups, scene.Count);
        Frames = [.. groups.Select(nodes => scene.Frame[nodes[0]])];
    }

    public int[] Frames { get; }

    public int[] NodesOf(int group) => groups[group];

    /// <summary>Turns edges between nodes into edges between groups.</summary>
    public IEnumerable<MulticutEdge> Between(IEnumerable<MulticutEdge> edges)
    {
        var cheapest = new Dictionary<(int, int), MulticutEdge>();
        foreach (var edge in edges.Select(edge => edge with { First = groupOf[edge.First], Second = groupOf[edge.Second] }))
        {
            if (edge.First == edge.Second) continue;
            var ends = (Math.Min(edge.First, edge.Second), Math.Max(edge.First, edge.Second));
            if (groups[edge.First].Length == 1 && groups[edge.Second].Length == 1) yield return edge;
            else if (!cheapest.TryGetValue(ends, out var known) || edge.Cost < known.Cost) cheapest[ends] = edge;
        }
        foreach (var edge in cheapest.Values) yield return edge;
    }

    private static int BestOnTopOf(Scene scene, int node)
    {
        while (!scene.Sequence.HasPoints && scene.Contacts[node] is (var other, > LeastOverlap) && IsBetter(other)) node = other;
        return node;

        bool IsBetter(int other) => (scene.Confidence[other].Y, other).CompareTo((scene.Confidence[node].Y, node)) > 0;
    }
}
