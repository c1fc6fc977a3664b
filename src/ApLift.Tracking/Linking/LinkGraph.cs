using System.Runtime.CompilerServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>That one tracklet goes on as a later one.</summary>
/// <param name="From">The earlier tracklet.</param>
/// <param name="To">The later tracklet.</param>
/// <param name="Logit">The log odds that they show the same object.</param>
/// <param name="ByLooks">The part of the logit that the looks gave.</param>
internal record struct Link(int From, int To, float Logit = 0, float ByLooks = 0)
{
    public readonly Verdict Verdict => new(Logit, Logit - ByLooks);
}

/// <summary>
/// Tracklets, and the links that might join them. The tracklets are pieces of the tracks so far, and an end is described by its whole
/// track: so a piece of one node, between two doubtful links, still has a velocity.
/// </summary>
internal sealed class LinkGraph
{
    /// <summary>A link that is less likely than this on its own is not worth a second look.</summary>
    public const float Hopeless = -5;

    /// <summary>The nodes behind an end that vote on its class.</summary>
    private const int ClassVoters = 15;

    private int[] firstLink = [];

    /// <param name="scene">The nodes.</param>
    /// <param name="tracks">Disjoint chains of nodes.</param>
    /// <param name="tracklets">Pieces of the tracks, by their first node.</param>
    /// <param name="longestGap">Of a link, in frames.</param>
    public LinkGraph(Scene scene, List<int[]> tracks, List<int[]> tracklets, int longestGap)
    {
        Scene = scene;
        Tracks = new(scene, tracks);
        Tracklets = tracklets;
        LongestGap = Math.Min(longestGap, scene.LongestGap);
        Habits = new(scene, Tracks);
        Doors = new(scene, Tracks);
        Starts = [.. tracklets.Select(nodes => EndAt(nodes[0], inward: 1))];
        Ends = [.. tracklets.Select(nodes => EndAt(nodes[^1], inward: -1))];
        StartClasses = [.. tracklets.Select(nodes => scene.Classes.Vote(Tracks.Stretch(nodes[0], inward: 1, ClassVoters)))];
        EndClasses = [.. tracklets.Select(nodes => scene.Classes.Vote(Tracks.Stretch(nodes[^1], inward: -1, ClassVoters)))];
        Links = new Candidates(this).Find();
    }

    public Scene Scene { get; }

    public ChainIndex Tracks { get; }

    public List<int[]> Tracklets { get; }

    public int LongestGap { get; }

    public Habits Habits { get; }

    public Doors Doors { get; }

    public TrackEnd[] Starts { get; }

    public TrackEnd[] Ends { get; }

    public ClassVote[] StartClasses { get; }

    public ClassVote[] EndClasses { get; }

    /// <summary>By their earlier and then their later tracklet.</summary>
    public Link[] Links { get; private set; }

    public Edges Edges => new(
        Array.ConvertAll(Links, link => link.From), Array.ConvertAll(Links, link => link.To), Tracklets.Count,
        Array.ConvertAll(Links, IsTurned));

    /// <summary>Whether a link's later end has more nodes behind it. Its features start from the end that has.</summary>
    public bool IsTurned(Link link) => Starts[link.To].Support > Ends[link.From].Support;

    public int FirstFrame(int tracklet) => Scene.Frame[Starts[tracklet].Node];

    public int LastFrame(int tracklet) => Scene.Frame[Ends[tracklet].Node];

    public int GapOf(Link link) => FirstFrame(link.To) - LastFrame(link.From);

    /// <summary>The nodes behind the end that has fewer.</summary>
    public int SupportOf(Link link) => Math.Min(Ends[link.From].Support, Starts[link.To].Support);

    public float ClassLogitOf(int from, int to) => Scene.Classes.LogitOf(EndClasses[from], StartClasses[to]);

    public ReadOnlySpan<Link> LinksFrom(int tracklet) => Links.AsSpan(firstLink[tracklet]..firstLink[tracklet + 1]);

    /// <summary>A link that the graph does not have is hopeless.</summary>
    [MethodImpl(Hot.Inline)]
    public Link Between(int from, int to)
    {
        foreach (var link in LinksFrom(from))
        {
            if (link.To == to) return link;
        }
        return new(from, to, Hopeless);
    }

    /// <summary>Gives the links these logits, and forgets the hopeless ones.</summary>
    public void Keep(float[] logits) => Keep(Links.Select((link, i) => link with { Logit = logits[i] }));

    public void Keep(IEnumerable<Link> links)
    {
        Links = [.. links.Where(link => link.Logit > Hopeless)];
        firstLink = new int[Tracklets.Count + 1];
        foreach (var link in Links) firstLink[link.From + 1]++;
        for (var tracklet = 0; tracklet < Tracklets.Count; tracklet++) firstLink[tracklet + 1] += firstLink[tracklet];
    }

    private TrackEnd EndAt(int node, int inward) => new(Scene, Tracks.ChainOf(node), Tracks.Place[node], inward);
}
