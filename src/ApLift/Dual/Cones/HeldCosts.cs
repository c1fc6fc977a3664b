using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Dual.Cones;

/// <summary>
/// The costs that the subproblems of one direction hold for one kind of edge, and their way to and from a lane of a table.
/// </summary>
internal sealed unsafe class HeldCosts(Adjacency edges, int firstVariable)
{
    /// <summary>One for each entry of the adjacency.</summary>
    public float[] Cost { get; } = new float[edges.Count];

    [MethodImpl(Hot.Inline)]
    public int VariableAt(int entry) => firstVariable + edges.EdgeAt(entry);

    /// <summary>Adds the reservoir to the centre's costs and writes them to its lane. <see cref="Give"/> must follow.</summary>
    [MethodImpl(Hot.Loop)]
    public void Take(int centre, float[] reservoir, int[] offsetOf, float* lane)
    {
        fixed (float* held = Cost, all = reservoir)
        fixed (int* neighbour = edges.Neighbour, edge = edges.Edge, offset = offsetOf)
        {
            var free = all + firstVariable;
            nint entry = edges.Start[centre], end = edges.Start[centre + 1];
            if (edge is null)
            {
                for (; entry < end; entry++) lane[offset[neighbour[entry]]] = held[entry] += free[entry];
            }
            for (; entry < end; entry++) lane[offset[neighbour[entry]]] = held[entry] += free[edge[entry]];
        }
    }

    /// <summary>Moves the messages in the centre's lane from its costs to the reservoir.</summary>
    [MethodImpl(Hot.Loop)]
    public void Give(int centre, float[] reservoir, int[] offsetOf, float* lane)
    {
        fixed (float* held = Cost, all = reservoir)
        fixed (int* neighbour = edges.Neighbour, edge = edges.Edge, offset = offsetOf)
        {
            var free = all + firstVariable;
            nint entry = edges.Start[centre], end = edges.Start[centre + 1];
            if (edge is null)
            {
                for (; entry < end; entry++) held[entry] -= free[entry] = lane[offset[neighbour[entry]]];
            }
            for (; entry < end; entry++) held[entry] -= free[edge[entry]] = lane[offset[neighbour[entry]]];
        }
    }

    [MethodImpl(Hot.Loop)]
    public void Absorb(NodeRange centres, float[] reservoir, float share)
    {
        for (int entry = edges.Start[centres.First], end = edges.Start[centres.End]; entry < end; entry++)
        {
            ref var free = ref reservoir[VariableAt(entry)];
            Cost[entry] += share * free;
            free *= 1 - share;
        }
    }

    [MethodImpl(Hot.Loop)]
    public void SubtractFrom(NodeRange centres, double[] exact)
    {
        for (int entry = edges.Start[centres.First], end = edges.Start[centres.End]; entry < end; entry++)
            exact[VariableAt(entry)] -= Cost[entry];
    }

    /// <summary>
    /// Writes the centre's costs to its lane, each with a share of the variable's exact rest, which is reduced by that share.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Borrow(int centre, double[] exact, double share, int[] offsetOf, double* lane)
    {
        fixed (float* held = Cost)
        fixed (double* all = exact)
        fixed (int* neighbour = edges.Neighbour, edge = edges.Edge, offset = offsetOf)
        {
            var rests = all + firstVariable;
            for (nint entry = edges.Start[centre], end = edges.Start[centre + 1]; entry < end; entry++)
            {
                var rest = rests + (edge is null ? entry : edge[entry]);
                var borrowed = share * *rest;
                *rest -= borrowed;
                lane[offset[neighbour[entry]]] = held[entry] + borrowed;
            }
        }
    }
}
