using System.Numerics;

namespace ApLift.Tracking.Scenes;

/// <summary>Where nearly all boxes end. That is taken for the end of the view, so that its size need not be known.</summary>
internal readonly struct Borders
{
    private const double Outliers = 0.002;

    private readonly Vector2 start, end;

    public Borders(Rect[] boxes)
    {
        start = new(Edge(box => box.X - (box.Width / 2), Outliers), Edge(box => box.Y - (box.Height / 2), Outliers));
        end = new(Edge(box => box.X + (box.Width / 2), 1 - Outliers), Edge(box => box.Bottom, 1 - Outliers));

        float Edge(Converter<Rect, float> side, double share) => Statistics.Quantile(Array.ConvertAll(boxes, side), share);
    }

    /// <summary>How far a box is from the nearest, in its own widths or heights.</summary>
    public float DistanceOf(Rect box)
    {
        var room = Vector2.Min(box.Centre - start, end - box.Centre) / box.Size;
        return Math.Min(room.X, room.Y) - 0.5f;
    }
}
