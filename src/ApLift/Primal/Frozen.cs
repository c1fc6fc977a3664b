using ApLift.Model;

namespace ApLift.Primal;

/// <summary>What earlier windows have settled. A link may be made or broken only if one of its ends is free.</summary>
/// <param name="Free">The nodes that are being solved.</param>
/// <param name="Next">Feasible links to start from, among them all the settled ones.</param>
/// <param name="IsAttached">The nodes with a link to a node outside the problem, which therefore cannot go unused.</param>
internal sealed record Frozen(NodeRange Free, int[] Next, bool[] IsAttached)
{
    public static Frozen Nothing(int nodeCount) => new(new NodeRange(0, nodeCount), Links.Unlinked(nodeCount), new bool[nodeCount]);

    /// <summary>Whether the link between a node and another, which may be <see cref="Links.None"/>, may be made or broken.</summary>
    public bool MayChange(int node, int other) => other == Links.None || Free.Contains(node) || Free.Contains(other);
}
