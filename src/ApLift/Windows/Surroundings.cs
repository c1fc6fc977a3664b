using ApLift.Model;
using ApLift.Primal;

namespace ApLift.Windows;

/// <summary>
/// What the finished windows hand to one window, in its own node numbers. On each side of the owned nodes lies either a look-ahead, which
/// is solved along and then given up, or a context, whose subproblems belong to a finished window.
/// </summary>
/// <param name="Owned">The nodes whose subproblems enter the whole bound.</param>
/// <param name="Before">What a context before the owned nodes has left of the costs of the edges into them; null for a look-ahead.</param>
/// <param name="After">The same for a context after them.</param>
/// <param name="Next">The links so far.</param>
/// <param name="IsAttached">The nodes with a link that leaves the window.</param>
internal sealed record Surroundings(NodeRange Owned, float[]? Before, float[]? After, int[] Next, bool[] IsAttached)
{
    /// <summary>The owned nodes and the look-ahead.</summary>
    public NodeRange Active => new(Before is null ? 0 : Owned.First, After is null ? Next.Length : Owned.End);

    public bool IsWhole => Owned.Count == Next.Length && Before is null && After is null;

    public bool HasLookAhead => Active != Owned;

    public StartLinks Start => new(Active, Next, IsAttached);

    /// <summary>The links that may not change, and beside them as many of the caller's as fit; null without any.</summary>
    /// <param name="given">Each node's successor in the whole problem.</param>
    /// <param name="loaded">The window's nodes there.</param>
    public int[]? Suggesting(int[]? given, NodeRange loaded)
    {
        if (given is null) return null;
        var start = Start;
        int[] links = [.. Next.Select((head, tail) => start.MayChange(tail, head) ? Links.None : head)];
        var previous = Links.Predecessors(links);
        for (var tail = 0; tail < links.Length; tail++)
        {
            var head = given[loaded.First + tail] - loaded.First;
            if (head <= tail || head >= links.Length || links[tail] != Links.None || previous[head] != Links.None) continue;
            if (start.MayChange(tail, head)) links[tail] = head;
        }
        return links;
    }
}
