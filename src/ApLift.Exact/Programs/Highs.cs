using System.Runtime.InteropServices;

namespace ApLift.Exact.Programs;

/// <summary>The C interface of the HiGHS in OR-Tools, whose own wrapper can neither resume it from a basis nor interrupt it.</summary>
internal static unsafe partial class Highs
{
    public const int Failed = 4, Optimal = 7, Infeasible = 8;
    public const int SimplexInterrupt = 1;

    private const string Library = "highs";

    static Highs() => NativeLibrary.SetDllImportResolver(typeof(Highs).Assembly, (_, assembly, search) => NativeLibrary.Load(
        OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1", assembly, search));

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint model);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint model, string name, string value);

    /// <summary>The callback's fourth argument starts with a flag that interrupts the run.</summary>
    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(nint model, delegate* unmanaged<int, nint, nint, int*, nint, void> callback, nint state);

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint model, int kind);

    [LibraryImport(Library, EntryPoint = "Highs_addCols")]
    public static partial int AddColumns(
        nint model, int count, double[] costs, double[] least, double[] most, int termCount, int[] starts, int[] rows, double[] factors);

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        nint model, int count, double[] least, double[] most, int termCount, int[] starts, int[] columns, double[] factors);

    [LibraryImport(Library, EntryPoint = "Highs_changeColBounds")]
    public static partial int SetRange(nint model, int column, double least, double most);

    [LibraryImport(Library, EntryPoint = "Highs_deleteRowsBySet")]
    public static partial int DeleteRows(nint model, int count, int[] rows);

    [LibraryImport(Library, EntryPoint = "Highs_getDualRay")]
    public static partial int GetDualRay(nint model, out int hasRay, [Out] double[] multipliers);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint model);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int Status(nint model);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint model, [Out] double[] values, [Out] double[]? reducedCosts, [Out] double[]? sums, [Out] double[] multipliers);
}
