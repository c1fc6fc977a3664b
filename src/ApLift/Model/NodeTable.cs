namespace ApLift.Model;

/// <summary>The nodes in the solver's order: by ascending frame, so that every edge leads to a higher number.</summary>
/// <param name="Frame">Ascending. In a problem without frames, the topological level.</param>
/// <param name="Cost">Paid for a node that is on a path.</param>
/// <param name="StartCost">Paid for the first node of a path; infinite where none may start.</param>
/// <param name="EndCost">Paid for the last node of a path; infinite where none may end.</param>
/// <param name="UserId">The number by which the user knows each node; null if it is the solver's own.</param>
/// <param name="HasFrames">Whether the user gave frames.</param>
internal sealed record NodeTable(
    int[] Frame, double[] Cost, double[] StartCost, double[] EndCost, int[]? UserId = null, bool HasFrames = true)
{
    private Dictionary<int, int>? nodeOfUserId;

    public int Count => Frame.Length;

    public long Bytes => 32L * Count;

    public int ToUser(int node) => UserId?[node] ?? node;

    /// <summary>The solver's number of a user's node, or -1.</summary>
    public int FromUser(int userId)
    {
        if (UserId is null) return (uint)userId < (uint)Count ? userId : -1;
        nodeOfUserId ??= Enumerable.Range(0, Count).ToDictionary(node => UserId[node]);
        return nodeOfUserId.GetValueOrDefault(userId, -1);
    }

    /// <summary>The first node of <paramref name="frame"/> or of a later one; <see cref="Count"/> if there is none.</summary>
    public int FirstFrom(long frame) => Sorted.CountBelow(Frame, (int)Math.Clamp(frame, int.MinValue, int.MaxValue));

    /// <summary>A range of the nodes, renumbered from 0 for the user too.</summary>
    public NodeTable Slice(int first, int end) =>
        new(Frame[first..end], Cost[first..end], StartCost[first..end], EndCost[first..end], null, HasFrames);
}
