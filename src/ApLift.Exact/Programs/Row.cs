namespace ApLift.Exact.Programs;

/// <summary>A sum of terms that is at most 0, or exactly 0. Two rows with the same terms are equal.</summary>
/// <param name="Terms">By ascending column.</param>
/// <param name="IsEquation">Whether the sum is exactly 0.</param>
internal sealed record Row((int Column, int Factor)[] Terms, bool IsEquation)
{
    /// <summary>The sum of the left columns is at most that of the right ones. Columns may repeat.</summary>
    public static Row Of(IEnumerable<int> left, IEnumerable<int> right, bool isEquation = false)
    {
        var factors = new Dictionary<int, int>();
        foreach (var column in left) factors[column] = factors.GetValueOrDefault(column) + 1;
        foreach (var column in right) factors[column] = factors.GetValueOrDefault(column) - 1;
        return new([.. factors.Where(term => term.Value != 0).Select(term => (term.Key, term.Value)).Order()], isEquation);
    }

    public double SumAt(Point point) => Terms.Sum(term => term.Factor * point[term.Column]);

    public bool Equals(Row? other) => other is not null && Terms.SequenceEqual(other.Terms);

    public override int GetHashCode() => Terms.Aggregate(0, HashCode.Combine);
}
