using System.Runtime.InteropServices;
using System.Text;
using ApLift.Formats;
using ApLift.Sparsification;
using static ApLift.Native.Boundary;

namespace ApLift.Native;

/// <summary>What the Python module aplift.lpmp needs beyond the C interface. These exports are not in the header, and may change.</summary>
internal static unsafe class LpmpExports
{
    [UnmanagedCallersOnly(EntryPoint = "aplift_lpmp_is_rule")]
    public static Error IsRule(byte* key, int* isRule) => Guard(() => *isRule = SparsificationKeys.IsKey(Text(key, "the key")) ? 1 : 0);

    /// <summary>KEY=value lines.</summary>
    [UnmanagedCallersOnly(EntryPoint = "aplift_lpmp_read_parameters")]
    public static Error ReadParameters(byte* path, nint* text) => Produce(text, () => NativeBytes.Allocate<byte>(Encoding.UTF8.GetBytes(
        string.Concat(SeparateFiles.ReadParameters(Text(path, "the path")).Select(setting => $"{setting.Key}={setting.Value}\n")))));

    [UnmanagedCallersOnly(EntryPoint = "aplift_lpmp_read_frames")]
    public static Error ReadFrames(nint job, byte* path, nint* frames) =>
        Produce(frames, () => NativeBytes.Allocate<int>(SeparateFiles.ReadFrames(Text(path, "the path"), Job.At(job))));

    [UnmanagedCallersOnly(EntryPoint = "aplift_lpmp_read_graph")]
    public static Error ReadGraph(nint job, byte* path, int firstNode, int nodeCount, double* nodeCosts, nint* pairs) =>
        Produce(pairs, () => NativeBytes.Allocate(
            SeparateFiles.ReadGraph(Text(path, "the path"), firstNode, new(nodeCosts, nodeCount), Job.At(job))));

    [UnmanagedCallersOnly(EntryPoint = "aplift_lpmp_sparsify_apart")]
    public static Error SparsifyApart(nint job, NativeNodes* nodes, NativeEdges* baseEdges, NativeEdges* liftedEdges, nint* problem) =>
        Produce(problem, () => Handles.New(TwoGraphs.Sparsify(nodes->FrameSpan, nodes->CostSpan,
            NativeEdges.ToArray(baseEdges, "base edges"), NativeEdges.ToArray(liftedEdges, "lifted edges"), Job.At(job).Sparsification)));

    [UnmanagedCallersOnly(EntryPoint = "aplift_lpmp_seam")]
    public static Error MakeSeam(nint whole, NativePaths* before, NativePaths* after, int firstFree, int endFree, nint* seam) =>
        Produce(seam, () => Handles.New(
            new Seam((Problem)ProblemExports.At(whole), before->ToArrays(), firstFree, endFree, after->ToArrays()).Contract()));
}
