using ApLift.Tracking;
using ApLift.Video.Frames;

namespace ApLift.Video.Fitting;

/// <summary>Where boxes lie on a video.</summary>
/// <param name="ScaleX">The video's pixels to a unit of the boxes.</param>
/// <param name="ScaleY">The same, downward.</param>
/// <param name="PointSide">In pixels, the square that stands for a point.</param>
internal sealed record Placement(double ScaleX, double ScaleY, double PointSide)
{
    /// <summary>Boxes that end before this are shares of the image.</summary>
    private const double LargestShare = 1.5;

    /// <summary>Of the boxes. A detector may put a few beyond the border, but more than these belong to another video.</summary>
    private const double MostOutside = 0.05;

    /// <summary>By how much the ratio of width to height may change in resizing, as sides are rounded.</summary>
    private const double ShapeTolerance = 0.02;

    /// <summary>So many points' squares fit along the shorter side.</summary>
    private const double PointsPerSide = 30;

    /// <param name="name">The video's.</param>
    /// <param name="format">The video's.</param>
    /// <param name="boxes">All of them.</param>
    /// <param name="imageSize">The size of the images in which they were found, if it is known.</param>
    /// <param name="notice">Hears what was assumed.</param>
    /// <exception cref="InputException">The boxes do not fit the video.</exception>
    public static Placement Of(
        string name, VideoFormat format, IReadOnlyList<Box> boxes, (int Width, int Height)? imageSize, Action<string>? notice)
    {
        var placement = new Placement(1, 1, Math.Min(format.Width, format.Height) / PointsPerSide);
        if (boxes.Count == 0) return placement;
        var right = boxes.Max(box => box.Left + box.Width);
        var bottom = boxes.Max(box => box.Top + box.Height);
        if (Math.Max(right, bottom) < LargestShare) return placement with { ScaleX = format.Width, ScaleY = format.Height };

        var video = $"{name}: the video is {format.Width}x{format.Height}";
        if (imageSize is var (width, height) && (width != format.Width || height != format.Height))
        {
            placement = placement with { ScaleX = (double)format.Width / width, ScaleY = (double)format.Height / height };
            if (Math.Abs((placement.ScaleX / placement.ScaleY) - 1) > ShapeTolerance)
                throw new InputException($"{video}, but the boxes belong to images of another shape, {width}x{height}");
            notice?.Invoke($"{video}, but the boxes belong to images of {width}x{height}; it is taken for a resized copy");
        }

        var frame = new Box(0, 0, format.Width, format.Height);
        var outside = boxes.Count(box => placement.InPixels(box).Overlap(frame) == 0);
        var lie = outside == 1 ? "lies" : "lie";
        var finding = FormattableString.Invariant(
            $"{video}, but {outside} of {Plural.Of(boxes.Count, "box")} {lie} outside it; they reach x = {right:F0} and y = {bottom:F0}");
        if (outside > Math.Max(1, MostOutside * boxes.Count) || outside == boxes.Count)
            throw new InputException($"{finding}; if it is a resized copy, give the original's size with --image-size");
        if (outside > 0) notice?.Invoke($"{finding}; those are tracked without the video");
        return placement;
    }

    public Box Scaled(Box box) => new(box.Left * ScaleX, box.Top * ScaleY, box.Width * ScaleX, box.Height * ScaleY);

    /// <summary>The pixels that show a box's or a point's object.</summary>
    public Box InPixels(Box box)
    {
        var scaled = Scaled(box);
        return box.Width > 0 ? scaled : new(scaled.Left - (PointSide / 2), scaled.Top - (PointSide / 2), PointSide, PointSide);
    }
}
