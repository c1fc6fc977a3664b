using System.Runtime.CompilerServices;

namespace ApLift.Model;

internal static class Sorted
{
    /// <summary>How many of the ascending <paramref name="values"/> are below <paramref name="limit"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static int CountBelow(ReadOnlySpan<int> values, int limit)
    {
        if (values.IsEmpty) return 0;
        var low = 0;
        for (var length = values.Length; length > 1; length -= length >> 1)
        {
            // Arithmetic in place of a branch that no processor could predict.
            low += (length >> 1) & -(values[low + (length >> 1) - 1] < limit ? 1 : 0);
        }
        return values[low] < limit ? low + 1 : low;
    }
}
