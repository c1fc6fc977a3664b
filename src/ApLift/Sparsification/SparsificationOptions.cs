using System.Runtime.CompilerServices;

namespace ApLift;

/// <summary>
/// How candidate pairs become base and lifted edges. The gap of a pair is its difference in frames. Each option names its key in the
/// parameter files of LPMP and LifT, whose default it has.
/// </summary>
public sealed record SparsificationOptions
{
    /// <summary>INPUT_COST: what each path pays to start.</summary>
    public double StartCost { get; init; }

    /// <summary>OUTPUT_COST: what each path pays to end.</summary>
    public double EndCost { get; init; }

    /// <summary>MIN_TIME_FRAME: no path uses an earlier frame.</summary>
    public int FirstFrame { get; init; } = int.MinValue;

    /// <summary>MAX_TIMEGAP, where 0 stands for all: no path uses a later frame.</summary>
    public int LastFrame { get; init; } = int.MaxValue;

    /// <summary>KNN_K: a base edge is among this many cheapest of its gap, both at its tail and at its head.</summary>
    public int Neighbours { get; init; } = 3;

    /// <summary>KNN_GAP: up to this gap, a base edge may have any cost.</summary>
    public int NeighbourGap { get; init; } = 3;

    /// <summary>BASE_THRESHOLD: the highest cost of a longer base edge.</summary>
    public double BaseThreshold { get; init; }

    /// <summary>MAX_TIMEGAP_BASE: the longest base edge.</summary>
    public int LongestBaseGap { get; init; } = 60;

    /// <summary>MAX_TIMEGAP_LIFTED: the longest lifted edge past the dense gap, and the longest must-cut pair.</summary>
    public int LongestLiftedGap { get; init; } = 60;

    /// <summary>MAX_TIMEGAP_COMPLETE: a pair is dropped if its gap exceeds this and both other longest gaps.</summary>
    public int LongestPairGap { get; init; }

    /// <summary>DENSE_TIMEGAP_LIFTED: every gap from 2 to this one has lifted edges.</summary>
    public int DenseLiftedGap { get; init; } = 20;

    /// <summary>LONGER_LIFTED_INTERVAL: past the dense gap, one gap in this many has lifted edges.</summary>
    public int LiftedStride { get; init; } = 4;

    /// <summary>NEGATIVE_THRESHOLD_LIFTED: a cost below this is decisive enough for a lifted edge.</summary>
    public double NegativeThreshold { get; init; } = -1;

    /// <summary>POSITIVE_THRESHOLD_LIFTED: a cost above this is decisive enough for a lifted edge.</summary>
    public double PositiveThreshold { get; init; } = 1;

    /// <summary>
    /// USE_ADAPTIVE_THRESHOLDS: the two thresholds are the shares of the negative and the other costs that are not decisive.
    /// </summary>
    public bool ThresholdsAreShares { get; init; }

    /// <summary>ALL_BASE_TO_ZERO: base edges that skip frames cost nothing, and their lifted edges carry the cost.</summary>
    public bool FreeLongBaseEdges { get; init; } = true;

    /// <summary>COVER_BASE_WITH_LIFTED: a long base edge without a lifted edge gets one; else it keeps its cost.</summary>
    public bool CoverBaseWithLifted { get; init; } = true;

    /// <summary>
    /// MISSING_AS_MUST_CUT: two nodes that are no candidate pair, at a gap that has lifted edges, pay a penalty on one path.
    /// </summary>
    public bool MissingAsMustCut { get; init; }

    /// <summary>MUST_CUT_PENALTY: that penalty.</summary>
    public double MustCutPenalty { get; init; } = 100;

    /// <summary>Whether a pair between these frames is looked at.</summary>
    [MethodImpl(Hot.Inline)]
    internal bool Keeps(int tailFrame, int headFrame) => tailFrame >= FirstFrame && headFrame <= LastFrame
        && headFrame - tailFrame <= Math.Max(LongestPairGap, Math.Max(LongestBaseGap, LongestLiftedGap));
}
