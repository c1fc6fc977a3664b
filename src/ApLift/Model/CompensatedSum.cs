namespace ApLift.Model;

/// <summary>Neumaier's sum: large terms that cancel do not swallow the small ones.</summary>
internal struct CompensatedSum
{
    private double sum, lost;

    public readonly double Value => double.IsFinite(sum) ? sum + lost : sum;

    public void Add(double term)
    {
        var next = sum + term;
        lost += Math.Abs(sum) >= Math.Abs(term) ? sum - next + term : term - next + sum;
        sum = next;
    }
}
