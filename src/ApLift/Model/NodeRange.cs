namespace ApLift.Model;

/// <summary>The nodes from <paramref name="First"/> up to, and without, <paramref name="End"/>.</summary>
internal readonly record struct NodeRange(int First, int End)
{
    public int Count => End - First;

    public bool Contains(int node) => (uint)(node - First) < (uint)(End - First);

    public NodeRange Shifted(int by) => new(First + by, End + by);
}
