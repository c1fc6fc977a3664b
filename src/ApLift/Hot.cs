using System.Runtime.CompilerServices;

namespace ApLift;

/// <summary>How the hot path is compiled.</summary>
internal static class Hot
{
    /// <summary>Compiled once, optimised, for the processor at hand: a run of a second has no time to warm up.</summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
