using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Sparsification;

/// <summary>
/// Finds the base edges: allowed pairs that are among the K cheapest of their gap at both ends. It takes the tails of one frame at a time.
/// The rivals of a pair at its tail then stand next to it, and its rivals at its head are all pairs into that head.
/// </summary>
internal sealed class MutualNeighbours(int[] frame, EdgeList pairs, SparsificationOptions options)
{
    private const int None = -1;

    private readonly bool[] isBase = new bool[pairs.Count];
    private readonly int[] firstInto = Links.Unlinked(frame.Length);
    private int[] nextInto = [], rivals = [];
    private double[] cheapest = [];

    /// <summary>Whether each pair is a base edge.</summary>
    public bool[] Find(out int count)
    {
        for (int first = 0, end = 0; first < frame.Length && options.Neighbours > 0; first = end)
        {
            while (end < frame.Length && frame[end] == frame[first]) end++;
            var size = pairs.Start[end] - pairs.Start[first];
            if (size > rivals.Length) (nextInto, rivals) = (new int[size + (size / 4)], new int[size + (size / 4)]);
            RankAtTails(first, end);
            RankAtHeads(pairs.Start[first], pairs.Start[end]);
        }
        count = System.Runtime.InteropServices.MemoryMarshal.AsBytes(isBase.AsSpan()).Count((byte)1);
        return isBase;
    }

    /// <summary>Goes backward, so that both kinds of rivals are listed by ascending node number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RankAtTails(int first, int end)
    {
        var (heads, costs, offset, found) = (pairs.Head, pairs.Cost, pairs.Start[first], rivals);
        for (var tail = end - 1; tail >= first; tail--)
        {
            for (int pair = pairs.Start[tail + 1] - 1, rowStart = pairs.Start[tail]; pair >= rowStart;)
            {
                var (headFrame, slot) = (frame[heads[pair]], found.Length);
                var gap = headFrame - frame[tail];
                var highest = gap > options.LongestBaseGap ? double.NaN : gap > options.NeighbourGap ? options.BaseThreshold : double.MaxValue;
                for (; pair >= rowStart && frame[heads[pair]] == headFrame; pair--)
                {
                    if (!(costs[pair] <= highest)) continue;
                    (isBase[pair], found[--slot]) = (true, pair);
                    (nextInto[pair - offset], firstInto[heads[pair]]) = (firstInto[heads[pair]], pair);
                }
                if (found.Length - slot > options.Neighbours) KeepCheapest(found.AsSpan(slot));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RankAtHeads(int firstPair, int endPair)
    {
        foreach (var head in pairs.Head.AsSpan(firstPair..endPair))
        {
            if (firstInto[head] == None) continue;
            var count = 0;
            for (var pair = firstInto[head]; pair != None; pair = nextInto[pair - firstPair]) rivals[count++] = pair;
            firstInto[head] = None;
            if (count > options.Neighbours) KeepCheapest(rivals.AsSpan(0, count));
        }
    }

    /// <summary>Strikes out all but the K cheapest of more than K pairs. Ties go to the earlier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepCheapest(ReadOnlySpan<int> group)
    {
        if (cheapest.Length == 0) cheapest = new double[options.Neighbours];
        var (heap, costs) = (cheapest, pairs.Cost);
        for (var slot = heap.Length - 1; slot >= 0; slot--) SiftDown(heap, slot, costs[group[slot]]);
        foreach (var pair in group[heap.Length..])
        {
            if (costs[pair] < heap[0]) SiftDown(heap, 0, costs[pair]);
        }
        var (last, ties) = (heap[0], 0);
        foreach (var cost in heap) ties += cost == last ? 1 : 0;
        foreach (var pair in group) isBase[pair] &= (costs[pair] < last) | (costs[pair] == last && ties-- > 0);
    }

    /// <summary>Puts a cost at or below a slot of a heap whose root is its largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SiftDown(double[] heap, int slot, double cost)
    {
        for (var child = (2 * slot) + 1; child < heap.Length; slot = child, child = (2 * slot) + 1)
        {
            if (child + 1 < heap.Length) child += heap[child + 1] > heap[child] ? 1 : 0;
            if (heap[child] <= cost) break;
            heap[slot] = heap[child];
        }
        heap[slot] = cost;
    }
}
