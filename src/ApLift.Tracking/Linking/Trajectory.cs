using ApLift.Model;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>A track with a box at every step from its first node to its last: the node's, or one on the line between two nodes.</summary>
internal sealed class Trajectory
{
    private readonly Scene scene;

    public Trajectory(Scene scene, int[] nodes)
    {
        this.scene = scene;
        Nodes = nodes;
        var count = StepsOf(scene, nodes);
        Boxes = new Rect[count];
        Before = new int[count];
        for (int i = 0, before = 0; i < count; i++)
        {
            if (before + 1 < nodes.Length && scene.Frame[nodes[before + 1]] == FrameAt(i)) before++;
            Before[i] = before;
            var (tail, head) = Around(i);
            var share = tail == head ? 0 : (float)(FrameAt(i) - scene.Frame[tail]) / (scene.Frame[head] - scene.Frame[tail]);
            Boxes[i] = Rect.Lerp(scene.Boxes[tail], scene.Boxes[head], share);
        }
    }

    public int[] Nodes { get; }

    public Rect[] Boxes { get; }

    /// <summary>For each step, the place in <see cref="Nodes"/> of its node, or else of the one before it.</summary>
    public int[] Before { get; }

    public int Count => Boxes.Length;

    public int FirstFrame => scene.Frame[Nodes[0]];

    public int LastFrame => scene.Frame[Nodes[^1]];

    public static int StepsOf(Scene scene, int[] nodes) => ((scene.Frame[nodes[^1]] - scene.Frame[nodes[0]]) / scene.Step) + 1;

    public int FrameAt(int i) => FirstFrame + (i * scene.Step);

    /// <summary>The step's node, or <see cref="Links.None"/> in a gap.</summary>
    public int NodeAt(int i) => scene.Frame[Nodes[Before[i]]] == FrameAt(i) ? Nodes[Before[i]] : Links.None;

    /// <summary>The nodes on the two sides of a step's gap; twice its own if it has one.</summary>
    public (int Tail, int Head) Around(int i) => (Nodes[Before[i]], Nodes[Before[i] + (NodeAt(i) == Links.None ? 1 : 0)]);

    /// <summary>The seconds from a step to the nearest node.</summary>
    public float Unseen(int i) =>
        scene.Seconds(Math.Min(FrameAt(i) - scene.Frame[Around(i).Tail], scene.Frame[Around(i).Head] - FrameAt(i)));

    /// <summary>What the other nodes do to a step's box.</summary>
    public (float Covered, float Overlap, int Node) SurroundingsAt(int i) =>
        scene.Surroundings(SliceAt(i), Boxes[i], like: Nodes[Before[i]], except: NodeAt(i));

    /// <summary>The step's slice, or else the next one.</summary>
    public int SliceAt(int i) => NodeAt(i) == Links.None ? scene.SliceFrom(FrameAt(i)) : scene.Slice[NodeAt(i)];
}
