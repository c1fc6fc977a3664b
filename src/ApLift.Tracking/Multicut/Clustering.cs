using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace ApLift.Tracking.Multicut;

/// <summary>Nodes in numbered clusters, some of which may be empty.</summary>
internal sealed class Clustering
{
    private readonly MulticutGraph graph;
    private readonly List<List<int>> members = [];
    private readonly int[] label;

    public Clustering(MulticutGraph graph, IEnumerable<List<int>> clusters)
    {
        (this.graph, label) = (graph, new int[graph.NodeCount]);
        foreach (var cluster in clusters) Assign(Unused(), cluster);
    }

    public int Count => members.Count;

    /// <summary>Ascending.</summary>
    public List<int> this[int cluster] => members[cluster];

    public int LabelOf(int node) => label[node];

    /// <summary>The number of an empty cluster.</summary>
    public int Unused()
    {
        if (members is not [.., []]) members.Add([]);
        return members.Count - 1;
    }

    /// <summary>The nodes must be ascending, and be taken from their old clusters by another call.</summary>
    public void Assign(int cluster, List<int> nodes)
    {
        members[cluster] = nodes;
        foreach (var node in nodes) label[node] = cluster;
    }

    public void Move(int node, int cluster)
    {
        members[label[node]].RemoveAt(members[label[node]].BinarySearch(node));
        members[cluster].Insert(~members[cluster].BinarySearch(node), node);
        label[node] = cluster;
    }

    /// <summary>The cost of the pairs of a node with the other nodes of a cluster.</summary>
    [MethodImpl(Hot.Loop)]
    public double CostWith(int node, int cluster)
    {
        var cost = graph.Penalty(node, members[cluster].AsSpan()) - (label[node] == cluster ? graph.Penalty(node, node) : 0);
        foreach (var arc in graph.ArcsOf(node)) cost += label[arc.Node] == cluster ? arc.Excess : 0;
        return cost;
    }

    public double CostOf(int cluster) => members[cluster].Sum(node => CostWith(node, cluster)) / 2;

    /// <summary>The parts of a cluster that regular edges connect, each ascending.</summary>
    [MethodImpl(Hot.Loop)]
    public List<List<int>> ConnectedParts(int cluster)
    {
        var (parts, unseen) = (new List<List<int>>(), members[cluster].ToHashSet());
        foreach (var first in members[cluster])
        {
            if (!unseen.Remove(first)) continue;
            List<int> part = [first];
            for (var i = 0; i < part.Count; i++)
            {
                foreach (var arc in graph.ArcsOf(part[i]))
                {
                    if (arc.IsRegular && label[arc.Node] == cluster && unseen.Remove(arc.Node)) part.Add(arc.Node);
                }
            }
            part.Sort();
            parts.Add(part);
        }
        return parts;
    }
}
