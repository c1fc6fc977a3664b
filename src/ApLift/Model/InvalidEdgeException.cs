namespace ApLift.Model;

/// <summary>A fault of one edge, which a reader can trace back to a line of its file.</summary>
internal sealed class InvalidEdgeException(bool isLifted, int row, Edge edge, string cause)
    : InputException($"{(isLifted ? "lifted" : "base")} edge in row {row} ({edge.Tail} -> {edge.Head}): {cause}")
{
    /// <summary>How many edges of its kind were added before it.</summary>
    public int Row => row;

    public Edge Edge => edge;

    public string Cause => cause;
}
