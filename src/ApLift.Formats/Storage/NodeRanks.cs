using ApLift.Model;

namespace ApLift.Formats;

internal static class NodeRanks
{
    /// <summary>The solver's number of each of the user's nodes.</summary>
    public static int[] Of(NodeTable nodes)
    {
        var rank = new int[nodes.Count];
        for (var node = 0; node < rank.Length; node++) rank[nodes.ToUser(node)] = node;
        return rank;
    }
}
