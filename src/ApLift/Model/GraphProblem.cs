using QuikGraph;

namespace ApLift;

/// <summary>Makes problems from QuikGraph graphs.</summary>
public static class GraphProblem
{
    /// <summary>
    /// Starts a problem whose base edges are the graph's edges. Node i is the i-th of the graph's <c>Vertices</c>, in the builder and in
    /// the solution. Frames and node, start and end costs can still be set on the builder.
    /// </summary>
    /// <param name="graph">An acyclic graph.</param>
    /// <param name="cost">The cost of an edge.</param>
    /// <param name="isLifted">Picks the edges that are lifted edges instead.</param>
    public static ProblemBuilder ToProblemBuilder<TVertex, TEdge>(
        this IVertexAndEdgeListGraph<TVertex, TEdge> graph, Func<TEdge, double> cost, Func<TEdge, bool>? isLifted = null)
        where TVertex : notnull
        where TEdge : IEdge<TVertex>
    {
        var number = graph.Vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index);
        var builder = new ProblemBuilder(number.Count);
        foreach (var given in graph.Edges)
        {
            var edge = new Edge(number[given.Source], number[given.Target], cost(given));
            if (isLifted?.Invoke(given) == true) builder.AddLiftedEdges(edge);
            else builder.AddBaseEdges(edge);
        }
        return builder;
    }
}
