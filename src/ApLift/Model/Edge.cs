namespace ApLift;

/// <summary>A directed edge and its cost. A negative cost draws its ends onto one path.</summary>
/// <param name="Tail">The earlier node.</param>
/// <param name="Head">The later node.</param>
/// <param name="Cost">What a solution pays when the edge is active.</param>
public readonly record struct Edge(int Tail, int Head, double Cost);
