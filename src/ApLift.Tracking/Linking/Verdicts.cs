using ApLift.Model;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Linking;

/// <summary>The log odds that two nodes show one object.</summary>
/// <param name="Logit">By all evidence.</param>
/// <param name="ByBoxes">Without the looks, which tell who an object is but not where it has been.</param>
/// <param name="Rival">The logit of the best link that would have taken one of the two to another track.</param>
internal readonly record struct Verdict(float Logit, float ByBoxes, float Rival = LinkGraph.Hopeless)
{
    private const float LeastForFilling = -1;

    public float ByLooks => Logit - ByBoxes;

    /// <summary>A gap is filled only if the boxes alone do not speak clearly against its link.</summary>
    public bool SupportsFilling => ByBoxes >= LeastForFilling;
}

/// <summary>For each node, the latest verdict on the link that leads to it.</summary>
internal sealed class Verdicts
{
    /// <summary>The logit of a link that needs no judging.</summary>
    public const float Sure = 8;

    private readonly int[] tails;
    private readonly Verdict[] verdicts;

    public Verdicts(Scene scene)
    {
        tails = Links.Unlinked(scene.Count);
        verdicts = new Verdict[scene.Count];
        foreach (var (tail, head) in Chains.Neighbours(scene.Seeds))
        {
            if (scene.IsSureSeed(tail)) Record(tail, head, new(Sure, Sure));
        }
    }

    public bool Has(int tail, int head) => tails[head] == tail;

    /// <summary>Even odds for a link that was never judged.</summary>
    public Verdict On(int tail, int head) => Has(tail, head) ? verdicts[head] : new(0, 0);

    public void Record(int tail, int head, Verdict verdict)
    {
        tails[head] = tail;
        verdicts[head] = verdict;
    }
}
