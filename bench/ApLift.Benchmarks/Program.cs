using ApLift.Benchmarks;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

switch (args)
{
    case ["kernels", var folder, .. var rest]:
        Instance.Folder = Path.GetFullPath(folder);
        // A kernel takes milliseconds and changes the state that it runs on, so each call is timed on its own.
        var job = Job.Default.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(1).WithIterationCount(7)
            .WithToolchain(InProcessEmitToolchain.Instance);
        BenchmarkSwitcher.FromTypes([typeof(ReadingKernels), typeof(SolverKernels)])
            .Run(rest.Length > 0 ? rest : ["--filter", "*", "--join"], DefaultConfig.Instance.AddJob(job));
        return 0;
    case ["families", var folder]:
        Instance.Folder = folder;
        FamilyComparison.Print();
        return 0;
    case ["limits", var folder]:
        Instance.Folder = folder;
        MachineLimits.Print();
        return 0;
    default:
        Console.Error.WriteLine("""
            kernels FOLDER [BenchmarkDotNet's options]   time and allocations of each kernel
            families FOLDER                              what each family of subproblems adds to the bound, and what it costs
            limits FOLDER                                the sweep beside the machine's vector throughput and memory bandwidth
            FOLDER holds problemDesc, problemDesc_frames and params.ini.
            """);
        return 2;
}
