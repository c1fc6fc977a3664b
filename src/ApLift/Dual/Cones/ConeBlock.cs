namespace ApLift.Dual.Cones;

/// <summary>Up to sixteen centres, one in each lane, and the union of their cones.</summary>
/// <param name="Centres">The nodes whose subproblems these are.</param>
/// <param name="Rows">The nodes of the cones, in the order in which a path meets them.</param>
/// <param name="EdgesInRange">For each row, how many of its base edges end no later than the last row.</param>
/// <param name="IsPruned">Whether must-cut nodes were left out, for which a detour then stands.</param>
internal sealed record ConeBlock(int[] Centres, int[] Rows, int[] EdgesInRange, bool IsPruned)
{
    public const int Width = 16;
}
