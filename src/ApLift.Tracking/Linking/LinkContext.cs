using System.Numerics;
using System.Runtime.CompilerServices;
using ApLift.Model;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// Describes links that have been scored alone to the graph network: adds each one's logit, the best of those that compete with it, and
/// what lies in its gap.
/// </summary>
internal sealed class LinkContext
{
    private const int MostRivals = 6;
    private const int MostProbes = 5;

    private readonly LinkFeatures alone;
    private readonly LinkGraph graph;
    private readonly Link[] links;
    private readonly int[] leaving;
    private readonly int[] arriving;
    private readonly SideCues[] starts;
    private readonly SideCues[] ends;

    public LinkContext(LinkFeatures alone)
    {
        this.alone = alone;
        graph = alone.Graph;
        links = graph.Links;
        var order = Enumerable.Range(0, links.Length).ToArray();
        Array.Sort(Array.ConvertAll(links, link => -link.Logit), order);
        leaving = Likeliest(order, link => link.From);
        arriving = Likeliest(order, link => link.To);
        starts = Array.ConvertAll(graph.Starts, start => new SideCues(graph, start.Node, inward: 1));
        ends = Array.ConvertAll(graph.Ends, end => new SideCues(graph, end.Node, inward: -1));
    }

    public LinkFeatures Alone => alone;

    [MethodImpl(Hot.Loop)]
    public void Describe(int item, ref FeatureWriter features)
    {
        alone.Describe(item, ref features);
        var link = links[item];
        var isTurned = graph.IsTurned(link);
        features.Add(link.Logit);
        features.Add(Rivalry(link, isLeaving: !isTurned));
        features.Add(Rivalry(link, isLeaving: isTurned));
        DescribeGap(link, ref features);
        features.Add(isTurned);
        // A model of version 1 reads no further.
        var earlier = new SideFeatures.Side(in graph.Ends[link.From], in ends[link.From]);
        var later = new SideFeatures.Side(in graph.Starts[link.To], in starts[link.To]);
        SideFeatures.Describe(graph, isTurned ? later : earlier, isTurned ? earlier : later, ref features);
    }

    /// <summary>
    /// At one end of a link: the best link to a tracklet that overlaps its other end in time, the best choice that this rival has
    /// elsewhere, the best link to a tracklet inside the gap, and the best to one beyond.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private Vector4 Rivalry(Link link, bool isLeaving)
    {
        var own = isLeaving ? link.From : link.To;
        var partner = isLeaving ? link.To : link.From;
        var found = new Vector4(LinkGraph.Hopeless);
        foreach (var index in (isLeaving ? leaving : arriving).AsSpan(own * MostRivals, MostRivals))
        {
            if (index < 0) break;
            var other = isLeaving ? links[index].To : links[index].From;
            var logit = links[index].Logit;
            var isEarlier = graph.LastFrame(other) < graph.FirstFrame(partner);
            var isLater = graph.FirstFrame(other) > graph.LastFrame(partner);
            if (isLeaving ? isEarlier : isLater)
            {
                found.Z = Math.Max(found.Z, logit);
            }
            else if (isEarlier || isLater)
            {
                found.W = Math.Max(found.W, logit);
            }
            else if (other != partner && logit > found.X)
            {
                found.X = logit;
                found.Y = BestBut(index, isLeaving ? arriving : leaving, other);
            }
        }
        return found;
    }

    private float BestBut(int index, int[] likeliest, int tracklet)
    {
        var best = likeliest[tracklet * MostRivals];
        if (best == index) best = likeliest[(tracklet * MostRivals) + 1];
        return best < 0 ? LinkGraph.Hopeless : links[best].Logit;
    }

    /// <summary>An object goes unseen behind others, not in the open, and not where a box like its own was found.</summary>
    [MethodImpl(Hot.Loop)]
    private void DescribeGap(Link link, ref FeatureWriter features)
    {
        var scene = graph.Scene;
        var tail = graph.Ends[link.From].Node;
        var head = graph.Starts[link.To].Node;
        var between = scene.Slice[head] - scene.Slice[tail] - 1;
        var probes = Math.Min(between, MostProbes);
        var mean = Vector2.Zero;
        var leastCovered = 1f;
        var mostOverlap = 0f;
        for (var probe = 0; probe < probes; probe++)
        {
            var slice = scene.Slice[tail] + 1 + (((2 * probe) + 1) * between / (2 * probes));
            var share = (float)(scene.FrameOf(slice) - scene.Frame[tail]) / (scene.Frame[head] - scene.Frame[tail]);
            var (covered, overlap, _) = scene.Surroundings(slice, Rect.Lerp(scene.Boxes[tail], scene.Boxes[head], share), like: tail);
            mean += new Vector2(covered, overlap) / probes;
            leastCovered = Math.Min(leastCovered, covered);
            mostOverlap = Math.Max(mostOverlap, overlap);
        }
        features.Add(mean.X, mean.Y, leastCovered, mostOverlap);
    }

    /// <summary>For each tracklet, the indices of its likeliest links, best first and padded with -1.</summary>
    private int[] Likeliest(int[] order, Func<Link, int> endOf)
    {
        var lists = Links.Unlinked(graph.Tracklets.Count * MostRivals);
        var filled = new int[graph.Tracklets.Count];
        foreach (var index in order)
        {
            var tracklet = endOf(links[index]);
            if (filled[tracklet] < MostRivals) lists[(tracklet * MostRivals) + filled[tracklet]++] = index;
        }
        return lists;
    }
}
