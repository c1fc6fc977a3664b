using System.Runtime.CompilerServices;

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

    [MethodImpl(Hot.Inline)]
    public bool Covers(int gap) => gap > 1 && gap <= LongestGap && (gap <= DenseGap || (gap - DenseGap) % Stride == 0);

    [MethodImpl(Hot.Inline)]
    public double CostAt(int gap) => Covers(gap) ? Penalty : 0;

    /// <summary>The covered pairs between two sets of ascending frames, the first wholly before the second.</summary>
    [MethodImpl(Hot.Loop)]
    public int CountPairs(ReadOnlySpan<int> earlier, ReadOnlySpan<int> later)
    {
        if (earlier.IsEmpty || later.IsEmpty) return 0;
        var count = 0;
        if (!IsDense)
        {
            foreach (var from in earlier)
            {
                for (var i = 0; i < later.Length && later[i] - from <= LongestGap; i++) count += Covers(later[i] - from) ? 1 : 0;
            }
            return count;
        }
        if (earlier.Length < later.Length)
        {
            foreach (var from in earlier) count += Sorted.CountBelow(later, (int)Math.Min((long)from + LongestGap + 1, int.MaxValue));
        }
        else
        {
            foreach (var to in later)
                count += earlier.Length - Sorted.CountBelow(earlier, (int)Math.Max((long)to - LongestGap, int.MinValue));
        }
        return later[0] - earlier[^1] == 1 ? count - 1 : count;
    }
}
