using ApLift.Model;

namespace ApLift.Exact.Reduction;

/// <summary>Gathers the edges of one tail after another, each by ascending head.</summary>
internal sealed class EdgeRows
{
    private readonly List<int> starts = [0], heads = [];
    private readonly List<double> costs = [];

    public int Count => heads.Count;

    public void Add(int head, double cost)
    {
        heads.Add(head);
        costs.Add(cost);
    }

    public void EndRow() => starts.Add(heads.Count);

    public EdgeList ToEdgeList() => new([.. starts], [.. heads], [.. costs]);
}
