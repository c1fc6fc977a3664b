using ApLift.Dual;

namespace ApLift.Separation;

/// <summary>Finds violated subproblems of one kind, a node at a time.</summary>
internal interface ISeparator
{
    /// <summary>Roughly the edges read so far: a clock that is the same in every run.</summary>
    long Work { get; }

    void Separate(int node, List<Subproblem> found);
}
