using System.Numerics;
using System.Runtime.CompilerServices;

namespace ApLift.Tracking.Scenes;

/// <summary>
/// Where lasting tracks start and end. If many end in one place, such as a door or the far end of a road, then one that ends there has
/// left, and one that starts where many do is new.
/// </summary>
internal sealed class Doors
{
    private const int LastingNodes = 8;
    private const int MostTracks = 100;

    private readonly Scene scene;
    private readonly int[] starts;
    private readonly int[] ends;

    public Doors(Scene scene, ChainIndex tracks)
    {
        this.scene = scene;
        var lasting = tracks.All.FindAll(nodes => nodes.Length >= LastingNodes);
        var sample = Statistics.EvenSample(lasting.Count, MostTracks).Select(track => lasting[track]).ToList();
        starts = [.. sample.Select(nodes => nodes[0]).Where(node => scene.Slice[node] > 0)];
        ends = [.. sample.Select(nodes => nodes[^1]).Where(node => scene.Slice[node] < scene.SliceCount - 1)];
        var inTheOpen = starts.Concat(ends).Count(node => scene.Clearance(scene.Slice[node], scene.Boxes[node]) > 0.5f);
        var seconds = 1 + (scene.StepSeconds * sample.Sum(nodes => nodes.Length));
        LossRate = inTheOpen / (2 * seconds);
        ExitRate = (starts.Length + ends.Length - inTheOpen) / (2 * seconds);
    }

    /// <summary>How often in a second a track ends in the open: high where the detector loses objects for long.</summary>
    public float LossRate { get; }

    /// <summary>The same at the image's borders: 0 in a closed arena.</summary>
    public float ExitRate { get; }

    /// <summary>About how many other tracks start near a node, or end there if inward is negative (X), and their share (Y).</summary>
    public Vector2 Near(int node, int inward)
    {
        var count = CountNear(node, inward, other => scene.Boxes[other]);
        return new(count, count / ((inward < 0 ? ends : starts).Length + 1));
    }

    /// <summary>That count at a place that does not drift: in the image, or in a steady world if it is higher there.</summary>
    public float NearFixedPlace(int node, int inward)
    {
        var inImage = CountNear(node, inward, other => scene.Camera.InSlice(scene.Slice[other], scene.Boxes[other]));
        return scene.HasSteadyWorld ? Math.Max(inImage, Near(node, inward).X) : inImage;
    }

    [MethodImpl(Hot.Loop)]
    private float CountNear(int node, int inward, Func<int, Rect> boxOf)
    {
        var box = boxOf(node);
        var count = 0f;
        foreach (var other in inward < 0 ? ends : starts)
        {
            var nearness = 1 / (1 + (2 * Rects.Change(box, boxOf(other)).LengthSquared()));
            if (other != node) count += nearness * nearness;
        }
        return count;
    }
}
