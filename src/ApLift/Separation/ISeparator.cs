using ApLift.Dual;
using ApLift.Model;

namespace ApLift.Separation;

/// <summary>Finds violated subproblems of one kind, a node at a time.</summary>
internal interface ISeparator
{
    /// <summary>Roughly the edges read so far: a clock that is the same in every run.</summary>
    long Work { get; }

    /// <summary>What a subproblem must add to the bound to be worth its messages.</summary>
    static float LeastGain(Graph graph) => (float)(0.01 * graph.TypicalCost);

    void Separate(int node, List<Subproblem> found);
}
