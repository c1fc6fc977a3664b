using ApLift.Model;

namespace ApLift.Dual;

/// <summary>
/// The part of a window's problem that its dual answers for. On each side of the owned nodes lies either a look-ahead, which is solved
/// along and then given up, or a context, whose subproblems belong to a finished window that has handed over the rest of the crossing
/// costs.
/// </summary>
/// <param name="Owned">The nodes whose subproblems enter the whole bound.</param>
/// <param name="Before">The costs of the edges into the owned nodes if a context lies before them, else null.</param>
/// <param name="After">The costs of the edges out of the owned nodes if a context lies after them, else null.</param>
internal sealed record Scope(NodeRange Owned, float[]? Before = null, float[]? After = null)
{
    public static Scope Whole(int nodeCount) => new(new NodeRange(0, nodeCount));

    /// <summary>The nodes that have subproblems: the owned ones and the look-ahead.</summary>
    public NodeRange Active(int nodeCount) => new(Before is null ? 0 : Owned.First, After is null ? nodeCount : Owned.End);
}
