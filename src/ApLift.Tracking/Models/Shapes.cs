namespace ApLift.Tracking.Models;

/// <summary>The numbers of inputs and outputs of a model's networks. The model file's version fixes them.</summary>
internal static class Shapes
{
    public const int LinkAlone = 162;
    public const int LinkInContext = LinkAlone + 72;
    public const int LooksAlone = 16;
    public const int LooksInContext = LooksAlone + 52;
    public const int Pair = 56;
    public const int PairRanges = 3;
    public const int PairLooks = 11;
    public const int Presence = 56;
    public const int Blend = 64;
    public const int BlendEstimates = 8;
    public const int Doubt = 32;
}
