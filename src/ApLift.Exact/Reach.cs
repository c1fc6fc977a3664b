using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Exact;

/// <summary>The nodes that base edges lead to from one node, in one direction of time.</summary>
internal sealed class Reach(int[] frame, Adjacency steps, int sign)
{
    private readonly bool[] isReached = new bool[frame.Length];

    /// <summary>Nearest first, without the origin.</summary>
    public List<int> Nodes { get; } = [];

    public bool Contains(int node) => isReached[node];

    /// <summary>Searches up to <paramref name="gap"/> frames from the origin.</summary>
    [MethodImpl(Hot.Loop)]
    public void From(int origin, long gap)
    {
        foreach (var node in Nodes) isReached[node] = false;
        Nodes.Clear();
        for (var i = -1; i < Nodes.Count; i++)
        {
            foreach (var node in steps.Of(i < 0 ? origin : Nodes[i]))
            {
                if (sign * (frame[node] - frame[origin]) > gap) break;
                if (!isReached[node]) Nodes.Add(node);
                isReached[node] = true;
            }
        }
        Nodes.Sort();
        if (sign < 0) Nodes.Reverse();
    }
}
