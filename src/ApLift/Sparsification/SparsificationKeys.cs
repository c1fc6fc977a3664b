using ApLift.Model;

namespace ApLift.Sparsification;

/// <summary>The options under the keys of the LPMP and LifT parameter files, with their ranges.</summary>
internal static class SparsificationKeys
{
    /// <summary>Sets the option of a key in capitals; null if there is no such key.</summary>
    /// <exception cref="InputException">The value is out of the key's range.</exception>
    public static SparsificationOptions? With(this SparsificationOptions options, string key, double value) => key switch
    {
        "INPUT_COST" => options with { StartCost = value },
        "OUTPUT_COST" => options with { EndCost = value },
        "MIN_TIME_FRAME" => options with { FirstFrame = Whole(key, value) },
        "MAX_TIMEGAP" => options with { LastFrame = value == 0 ? int.MaxValue : Whole(key, value) },
        "KNN_K" => options with { Neighbours = Whole(key, value) },
        "KNN_GAP" => options with { NeighbourGap = Whole(key, value) },
        "BASE_THRESHOLD" => options with { BaseThreshold = value },
        "MAX_TIMEGAP_BASE" => options with { LongestBaseGap = Whole(key, value) },
        "MAX_TIMEGAP_LIFTED" => options with { LongestLiftedGap = Whole(key, value) },
        "MAX_TIMEGAP_COMPLETE" => options with { LongestPairGap = Whole(key, value) },
        "DENSE_TIMEGAP_LIFTED" => options with { DenseLiftedGap = Whole(key, value) },
        "LONGER_LIFTED_INTERVAL" => options with { LiftedStride = Whole(key, value) },
        "NEGATIVE_THRESHOLD_LIFTED" => options with { NegativeThreshold = value },
        "POSITIVE_THRESHOLD_LIFTED" => options with { PositiveThreshold = value },
        "USE_ADAPTIVE_THRESHOLDS" => options with { ThresholdsAreShares = Whole(key, value) != 0 },
        "ALL_BASE_TO_ZERO" => options with { FreeLongBaseEdges = Whole(key, value) != 0 },
        "COVER_BASE_WITH_LIFTED" => options with { CoverBaseWithLifted = Whole(key, value) != 0 },
        "MISSING_AS_MUST_CUT" => options with { MissingAsMustCut = Whole(key, value) != 0 },
        "MUST_CUT_PENALTY" => options with { MustCutPenalty = value },
        _ => null,
    } is { } changed ? changed.InRange() : null;

    public static bool IsKey(string key) => new SparsificationOptions().With(key, 1) is not null;

    /// <exception cref="InputException">An option is out of its range, alone or beside the others.</exception>
    public static SparsificationOptions Validated(this SparsificationOptions options)
    {
        if (options.ThresholdsAreShares)
        {
            const string Share = "a share of at most 1, which USE_ADAPTIVE_THRESHOLDS needs";
            Require("NEGATIVE_THRESHOLD_LIFTED", options.NegativeThreshold, Math.Abs(options.NegativeThreshold) <= 1, Share);
            Require("POSITIVE_THRESHOLD_LIFTED", options.PositiveThreshold, Math.Abs(options.PositiveThreshold) <= 1, Share);
        }
        return options.InRange();
    }

    private static SparsificationOptions InRange(this SparsificationOptions options)
    {
        Cost("INPUT_COST", options.StartCost);
        Cost("OUTPUT_COST", options.EndCost);
        Cost("MUST_CUT_PENALTY", options.MustCutPenalty);
        Threshold("BASE_THRESHOLD", options.BaseThreshold);
        Threshold("NEGATIVE_THRESHOLD_LIFTED", options.NegativeThreshold);
        Threshold("POSITIVE_THRESHOLD_LIFTED", options.PositiveThreshold);
        Count("KNN_K", options.Neighbours);
        Count("KNN_GAP", options.NeighbourGap);
        Count("MAX_TIMEGAP_BASE", options.LongestBaseGap);
        Count("MAX_TIMEGAP_LIFTED", options.LongestLiftedGap);
        Count("MAX_TIMEGAP_COMPLETE", options.LongestPairGap);
        Count("DENSE_TIMEGAP_LIFTED", options.DenseLiftedGap);
        Require("LONGER_LIFTED_INTERVAL", options.LiftedStride, options.LiftedStride >= 1, "at least 1");
        return options;

        static void Cost(string key, double value) => Require(key, value, Limits.IsCost(value), "a finite cost within the limit");
        static void Threshold(string key, double value) => Require(key, value, !double.IsNaN(value), "a number");
        static void Count(string key, int value) => Require(key, value, value >= 0, "at least 0");
    }

    /// <summary>The conversion saturates: files write huge numbers for "no limit".</summary>
    private static int Whole(string key, double value)
    {
        Require(key, value, Math.Floor(value) == value, "a whole number");
        return (int)value;
    }

    private static void Require(string key, double value, bool holds, string expected)
    {
        if (!holds) throw new InputException(FormattableString.Invariant($"{key}: {value} is not {expected}"));
    }
}
