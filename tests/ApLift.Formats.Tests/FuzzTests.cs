using System.Text;
using ApLift.Tests;

namespace ApLift.Formats.Tests;

/// <summary>Whatever is read must also be solved and priced, so that nothing faulty gets past the readers.</summary>
public class FuzzTests
{
    private const string Index = "INPUT_GRAPH=problemDesc\nINPUT_FRAMES=problemDesc_frames\nINPUT_PARAMS=params.ini\n";
    private const string Parameters = "[SOLVER]\nKNN_K=1\nKNN_GAP=2\nMAX_TIMEGAP=9\nMIN_TIME_FRAME=1\nDENSE_TIMEGAP_LIFTED=1\n"
        + "LONGER_LIFTED_INTERVAL=1\nMAX_TIMEGAP_LIFTED=5\nUSE_ADAPTIVE_THRESHOLDS=0\nPOSITIVE_THRESHOLD_LIFTED=0.5\n"
        + "MISSING_AS_MUST_CUT=1\nMUST_CUT_PENALTY=3\nINPUT_COST=1\n";

    private static readonly SolverOptions Options = new() { Iterations = 2, MemoryLimit = 1L << 30 };

    [TestCase("problemDesc", Instances.Graph, "", TestName = "Graph")]
    [TestCase("problemDesc_frames", Instances.Frames, "", TestName = "Frames")]
    [TestCase("params.ini", Parameters, "", TestName = "Parameters")]
    [TestCase("index", Index, "index", TestName = "Index")]
    [TestCase("problem.ldp", LdpTests.Clean, "problem.ldp", TestName = "Ldp")]
    [TestCase("problem", "ldp 1 4\nv 3 - 1 2 3\nb 3 2 -1.5\nb 2 1 -1\nb 0 1 2\nl 3 1 -1e-3\n", "problem", TestName = "LdpWithoutFrames")]
    [TestCase("paths", "0 1 3\n2\n", "", TestName = "Paths")]
    public void TextGivesAResultOrOneError(string name, string valid, string instance) =>
        Fuzz(name, Encoding.UTF8.GetBytes(valid), instance);

    [TestCase("gzip")]
    [TestCase("UTF-16")]
    public void OtherBytesGiveAResultOrOneError(string kind) => Fuzz("problemDesc", SavedAs.Bytes(kind, Instances.Graph), "");

    private static void Fuzz(string name, byte[] valid, string instance)
    {
        using var scratch = new ScratchFolder();
        Instances.Write(scratch, parameters: Parameters);
        Fuzzer.Run(valid, 200, bytes =>
        {
            File.Delete(scratch[name]);
            File.WriteAllBytes(scratch[name], bytes);
            var problem = (Problem)InstanceReader.Read(scratch[instance], Options);
            if (name == "paths") Assert.That(double.IsFinite(PathsFile.Price(problem, scratch[name])));
            var solution = Solver.Solve(problem, Options);
            Assert.That(
                problem.Price(solution.Paths),
                Is.EqualTo(solution.Objective).Within(1e-6).Percent.Or.EqualTo(solution.Objective).Within(1e-9));
        });
    }
}
