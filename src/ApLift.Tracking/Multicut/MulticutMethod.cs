using ApLift.Model;
using ApLift.Tracking.Pairs;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Multicut;

/// <summary>Lifted multicut on the pair costs of the problem over detections. A cluster is a track if it costs less than 0.</summary>
internal sealed class MulticutMethod() : AddedMethod("multicut")
{
    /// <summary>Edges up to this long are regular.</summary>
    private const double RegularSeconds = 0.5;

    /// <summary>The loaded edge, its two arcs, and two entries in the contraction's tables.</summary>
    private const long BytesPerEdge = 160;

    private const long BytesPerNode = 500;

    public static MulticutMethod Instance { get; } = new();

    public static Clustering Cluster(MulticutGraph graph, Func<bool> isInterrupted)
    {
        var clusters = new Clustering(graph, GreedyContraction.Cluster(graph, isInterrupted));
        new KernighanLin(graph, clusters).Improve(isInterrupted);
        return clusters;
    }

    internal override Solution Solve(ProblemSource source, SolverOptions options, StopRule stop, Action<IterationRecord>? progress)
    {
        if (source is not DetectionProblem { Scene: var scene })
            throw new InputException("method: multicut clusters boxes, and so is only for tracking; choose message-passing, exact or flow");
        RequireMemory(source, options, (BytesPerNode * source.NodeCount) + (BytesPerEdge * source.EstimateEdges(0, source.NodeCount)));
        if (stop.Until(over => source.Load(0, source.NodeCount, over)) is not { } problem) return OneStep.CutShort(source.Nodes, stop);

        var groups = new DuplicateGroups(scene);
        var edges = Neighbours(scene).Concat(Pairs(problem, scene.Frames(RegularSeconds, leastSteps: 2)));
        var graph = new MulticutGraph(groups.Frames, groups.Between(edges), penalty: 1, problem.MustCut?.LongestGap ?? 0);
        var clusters = Cluster(graph, () => stop.IsOver);
        var tracks = Enumerable.Range(0, clusters.Count).Select(TrackOf)
            .Where(track => track.Cost < 0).OrderBy(track => track.Nodes[0]).ToList();
        return OneStep.Result([.. tracks.Select(track => track.Nodes)], tracks.Sum(track => track.Cost), null, stop, progress);

        (int[] Nodes, double Cost) TrackOf(int cluster)
        {
            int[] nodes = [.. clusters[cluster].SelectMany(groups.NodesOf).Order()];
            var nodeCosts = clusters[cluster].Sum(group => groups.NodesOf(group).Min(node => problem.Nodes.Cost[node]));
            return (nodes, clusters.CostOf(cluster) + nodeCosts);
        }
    }

    /// <summary>Two boxes of one frame are the more surely two objects, the less they overlap.</summary>
    private static IEnumerable<MulticutEdge> Neighbours(Scene scene)
    {
        for (var node = 0; node < scene.Count; node++)
        {
            for (int other = node + 1, end = scene.Overlapping(scene.Slice[node], scene.Boxes[node]).End; other < end; other++)
            {
                var overlap = Rects.Overlap(scene.Boxes[node], scene.Boxes[other]);
                if (overlap > 0 && !scene.Sequence.HasPoints && scene.Classes.Agree(node, other))
                    yield return new(node, other, 1 - (overlap / DuplicateGroups.LeastOverlap), IsRegular: true);
            }
        }
    }

    /// <summary>A pair that is both a base and a lifted edge has its cost on the latter.</summary>
    private static IEnumerable<MulticutEdge> Pairs(Problem problem, int regularGap)
    {
        var frame = problem.Nodes.Frame;
        foreach (var edges in (EdgeList[])[problem.Lifted, problem.Base])
        {
            for (var tail = 0; tail < problem.NodeCount; tail++)
            {
                for (var edge = edges.Start[tail]; edge < edges.Start[tail + 1]; edge++)
                {
                    var head = edges.Head[edge];
                    if (edges == problem.Lifted || problem.Lifted.Find(tail, head) < 0)
                        yield return new(tail, head, edges.Cost[edge], frame[head] - frame[tail] <= regularGap);
                }
            }
        }
    }
}
