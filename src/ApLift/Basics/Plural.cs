namespace ApLift;

/// <summary>Counts in messages.</summary>
internal static class Plural
{
    /// <summary>Such as "1 box" and "2 boxes".</summary>
    public static string Of(long count, string noun)
    {
        if (count == 1) return $"1 {noun}";
        return noun is [.., 's' or 'x'] ? $"{count} {noun}es" : $"{count} {noun}s";
    }
}
