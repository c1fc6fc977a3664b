namespace ApLift.Model;

/// <summary>
/// Lifted edges that are not stored: every pair of nodes without a lifted edge of its own, whose gap in frames is covered, is a lifted edge
/// of cost <paramref name="Penalty"/>. A stored lifted edge of cost 0 exempts a pair.
/// </summary>
/// <param name="Penalty">Finite. The cones prune only where it is positive.</param>
/// <param name="LongestGap">No longer gap is covered.</param>
/// <param name="DenseGap">All gaps from 2 to this one are covered.</param>
/// <param name="Stride">Past the dense gap, its distance to a covered gap is a multiple of this.</param>
internal sealed record MustCut(double Penalty, int LongestGap, int DenseGap = int.MaxValue, int Stride = 1)
{
    /// <summary>Whether every gap from 2 to the longest is covered.</summary>
    public bool IsDense => DenseGap >= LongestGap || Stride == 1;

    public bool Covers(int gap) => gap > 1 && gap <= LongestGap && (gap <= DenseGap || (gap - DenseGap) % Stride == 0);

    public double CostAt(int gap) => Covers(gap) ? Penalty : 0;
}
