using System.Runtime.CompilerServices;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// Tracklets that lie on top of each other for as long as both exist: a detector's duplicates, or one object's detections dealt out to two
/// tracklets in turns. No path can hold both, as they overlap in time.
/// </summary>
internal static class Twins
{
    private const float LeastOverlap = 0.65f;

    /// <summary>Merges each tracklet into the longer one that it follows most closely, if any. The result comes by first node.</summary>
    [MethodImpl(Hot.Loop)]
    public static List<int[]> Merge(Scene scene, List<int[]> tracklets)
    {
        var tracks = tracklets.ConvertAll(nodes => new Trajectory(scene, nodes));
        var owner = Chains.Owners(tracklets, scene.Count);
        var host = Enumerable.Range(0, tracks.Count).Select(own => (Tracklet: own, Overlap: LeastOverlap)).ToArray();
        var classes = tracklets.ConvertAll(nodes => scene.Classes.Vote(nodes));
        var met = new HashSet<int>();
        for (var own = 0; own < tracks.Count; own++)
        {
            met.Clear();
            for (var i = 0; i < tracks[own].Count; i++)
            {
                var (_, overlap, node) = tracks[own].SurroundingsAt(i);
                if (overlap < LeastOverlap || owner[node] < 0 || owner[node] == own || !met.Add(owner[node])) continue;
                var other = owner[node];
                if (!scene.Classes.Agree(classes[own], classes[other])) continue;
                var isShorter = (tracklets[own].Length, own).CompareTo((tracklets[other].Length, other)) < 0;
                var shorter = isShorter ? own : other;
                var longer = isShorter ? other : own;
                if (MeanOverlap(scene, tracks[own], tracks[other]) is var mean && mean > host[shorter].Overlap)
                    host[shorter] = (longer, mean);
            }
        }
        var families = Families(scene, tracks, Array.ConvertAll(host, found => found.Tracklet));
        var merged = families.Select(family => scene.BestOfEachFrame(family.SelectMany(track => track.Nodes).Order()));
        return [.. merged.OrderBy(nodes => nodes[0])];
    }

    /// <summary>
    /// Each tracklet joins its host's family, the longest first. Where one box parts into two objects, both may start on the host, so one
    /// that outlasts its host must also be a twin of the others that it meets.
    /// </summary>
    private static List<List<Trajectory>> Families(Scene scene, List<Trajectory> tracks, int[] host)
    {
        var families = new List<List<Trajectory>>();
        var familyOf = new List<Trajectory>[tracks.Count];
        foreach (var own in Enumerable.Range(0, tracks.Count).OrderByDescending(own => (tracks[own].Nodes.Length, own)))
        {
            var joins = host[own] != own && Fits(tracks[own], tracks[host[own]], familyOf[host[own]]);
            familyOf[own] = joins ? familyOf[host[own]] : [];
            familyOf[own].Add(tracks[own]);
            if (!joins) families.Add(familyOf[own]);
        }
        return families;

        bool Fits(Trajectory track, Trajectory itsHost, List<Trajectory> family)
        {
            if (itsHost.FirstFrame <= track.FirstFrame && track.LastFrame <= itsHost.LastFrame) return true;
            var met = family.Where(other => other.LastFrame >= track.FirstFrame && track.LastFrame >= other.FirstFrame);
            return met.All(other => MeanOverlap(scene, track, other) > LeastOverlap);
        }
    }

    /// <summary>Over the frames that both span.</summary>
    private static float MeanOverlap(Scene scene, Trajectory a, Trajectory b)
    {
        var lead = (b.FirstFrame - a.FirstFrame) / scene.Step;
        var first = Math.Max(0, lead);
        var end = Math.Min(a.Count, lead + b.Count);
        var total = 0f;
        for (var i = first; i < end; i++) total += Rects.Overlap(a.Boxes[i], b.Boxes[i - lead]);
        return total / Math.Max(1, end - first);
    }
}
