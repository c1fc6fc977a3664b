using System.Runtime.CompilerServices;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>
/// Tracklets that lie on top of each other for as long as both exist: a detector's duplicates, or one object's detections dealt out to two
/// tracklets in turns. No path can hold both, as they overlap in time.
/// </summary>
internal sealed class Twins
{
    private const float LeastCloseness = 0.65f;

    private readonly Scene scene;
    private readonly List<int[]> tracklets;
    private readonly List<Trajectory> tracks;
    private readonly TwinLooks? looks;

    private Twins(Scene scene, List<int[]> tracklets)
    {
        this.scene = scene;
        this.tracklets = tracklets;
        tracks = tracklets.ConvertAll(nodes => new Trajectory(scene, nodes));
        looks = scene.Looks is null ? null : new(scene, tracklets);
    }

    /// <summary>Below this, not even the best looks make twins.</summary>
    private float LeastOverlap => looks is null ? LeastCloseness : LeastCloseness - TwinLooks.MostBonus;

    /// <summary>Merges each tracklet into the longer one that it follows most closely, if any. The result comes by first node.</summary>
    public static List<int[]> Merge(Scene scene, List<int[]> tracklets)
    {
        var twins = new Twins(scene, tracklets);
        var families = twins.Families(twins.FindHosts());
        var merged = families.Select(family => scene.BestOfEachFrame(family.SelectMany(member => tracklets[member]).Order()));
        return [.. merged.OrderBy(nodes => nodes[0])];
    }

    /// <summary>For each tracklet, its closest twin among the longer ones, or else itself.</summary>
    [MethodImpl(Hot.Loop)]
    private int[] FindHosts()
    {
        var owner = Chains.Owners(tracklets, scene.Count);
        var host = Enumerable.Range(0, tracks.Count).Select(own => (Tracklet: own, Closeness: LeastCloseness)).ToArray();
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
                var (shorter, longer) = RankOf(own).CompareTo(RankOf(other)) < 0 ? (own, other) : (other, own);
                var closeness = Closeness(own, other);
                if (closeness > host[shorter].Closeness) host[shorter] = (longer, closeness);
            }
        }
        return Array.ConvertAll(host, found => found.Tracklet);
    }

    /// <summary>
    /// Each tracklet joins its host's family, the longest first. Where one box parts into two objects, both may start on the host, so one
    /// that outlasts its host must also be a twin of the others that it meets.
    /// </summary>
    private List<List<int>> Families(int[] host)
    {
        var families = new List<List<int>>();
        var familyOf = new List<int>[tracks.Count];
        foreach (var own in Enumerable.Range(0, tracks.Count).OrderByDescending(RankOf))
        {
            var joins = host[own] != own && Fits(own);
            familyOf[own] = joins ? familyOf[host[own]] : [];
            familyOf[own].Add(own);
            if (!joins) families.Add(familyOf[own]);
        }
        return families;

        bool Fits(int own)
        {
            var (first, last) = (tracks[own].FirstFrame, tracks[own].LastFrame);
            if (tracks[host[own]].FirstFrame <= first && last <= tracks[host[own]].LastFrame) return true;
            var met = familyOf[host[own]].Where(other => tracks[other].LastFrame >= first && last >= tracks[other].FirstFrame);
            return met.All(other => Closeness(own, other) > LeastCloseness);
        }
    }

    private (int Length, int Index) RankOf(int tracklet) => (tracklets[tracklet].Length, tracklet);

    /// <summary>Looks are asked only if they could make twins, as each answer keeps two means in memory.</summary>
    private float Closeness(int first, int second)
    {
        var overlap = MeanOverlap(tracks[first], tracks[second]);
        return looks is null || overlap < LeastOverlap ? overlap : overlap + looks.BonusOf(first, second);
    }

    /// <summary>Over the frames that both span.</summary>
    private float MeanOverlap(Trajectory a, Trajectory b)
    {
        var lead = (b.FirstFrame - a.FirstFrame) / scene.Step;
        var first = Math.Max(0, lead);
        var end = Math.Min(a.Count, lead + b.Count);
        var total = 0f;
        for (var i = first; i < end; i++) total += Rects.Overlap(a.Boxes[i], b.Boxes[i - lead]);
        return total / Math.Max(1, end - first);
    }
}
