using ApLift.Tracking;

namespace ApLift.Cli;

/// <summary>The boxes of the player, measured in the longer side of the rectangle that holds them all.</summary>
/// <param name="Boxes">Left, top, width and height of each box, in 65,535ths.</param>
/// <param name="Width">Of that rectangle.</param>
/// <param name="Height">Of that rectangle.</param>
/// <param name="FramesPerSecond">The speed of playing.</param>
internal sealed record PageScene(ushort[] Boxes, double Width, double Height, double FramesPerSecond)
{
    /// <summary>Goes through <paramref name="boxes"/> twice.</summary>
    public static PageScene Of(IEnumerable<Box> boxes, int count, double framesPerSecond)
    {
        var (left, top, right, bottom) = (double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        foreach (var box in boxes)
        {
            (left, top) = (Math.Min(left, box.Left), Math.Min(top, box.Top));
            (right, bottom) = (Math.Max(right, box.Left + box.Width), Math.Max(bottom, box.Top + box.Height));
        }
        var (side, units, at) = (Math.Max(right - left, bottom - top), new ushort[4 * count], 0);
        if (count == 0 || !double.IsNormal(side)) return new(units, 1, 1, framesPerSecond);
        foreach (var box in boxes)
        {
            foreach (var length in (ReadOnlySpan<double>)[box.Left - left, box.Top - top, box.Width, box.Height])
                units[at++] = (ushort)Math.Round(length / side * ushort.MaxValue);
        }
        return new(units, (right - left) / side, (bottom - top) / side, framesPerSecond);
    }
}
