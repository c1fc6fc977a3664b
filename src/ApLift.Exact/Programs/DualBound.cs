using ApLift.Model;

namespace ApLift.Exact.Programs;

/// <summary>A column that a branch holds at 0 or 1.</summary>
internal readonly record struct Decision(int Column, int Value);

/// <summary>
/// A bound that trusts no engine. Any multipliers of the right sign give one: no row's sum is above 0, so taking multiples of the rows from
/// the costs makes no solution dearer, and each column then gains at most its own reduced cost.
/// </summary>
internal static class DualBound
{
    /// <summary>Of the terms' magnitudes, for the rounding of doubles.</summary>
    private const double RoundingMargin = 1e-15;

    public static double Of(Formulation program, Decision[] decisions, IEnumerable<double> multipliers)
    {
        var (sums, magnitudes) = (new CompensatedSum[program.Costs.Count], new double[program.Costs.Count]);
        foreach (var (row, multiplier) in program.Rows.Zip(multipliers).Where(row => row.Second < 0 || row.First.IsEquation))
        {
            foreach (var (column, factor) in row.Terms)
            {
                sums[column].Add(factor * multiplier);
                magnitudes[column] += Math.Abs(factor * multiplier);
            }
        }
        var (total, held) = (new CompensatedSum(), decisions.ToDictionary(decision => decision.Column, decision => decision.Value));
        foreach (var (column, cost) in program.Costs.Index().Where(column => double.IsFinite(column.Item)))
        {
            var reduced = cost - sums[column].Value - (RoundingMargin * (Math.Abs(cost) + magnitudes[column]));
            total.Add(held.TryGetValue(column, out var value) ? value * reduced : Math.Min(0, reduced));
        }
        return double.IsFinite(total.Value) ? total.Value - (RoundingMargin * Math.Abs(total.Value)) : double.NegativeInfinity;
    }
}
