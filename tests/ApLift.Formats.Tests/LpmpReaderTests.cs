using System.Text;
using ApLift.Tests;
using static ApLift.Formats.Tests.Instances;

namespace ApLift.Formats.Tests;

public class LpmpReaderTests
{
    private static readonly string Clean = Contents(Read());

    [Test]
    public void ACleanInstanceHasItsCosts() => Assert.That(Read().Price([[0, 1, 3]]), Is.EqualTo(1 - 0.5 - 2.5 - 3 - 4));

    [TestCaseSource(typeof(SavedAs), nameof(SavedAs.Kinds))]
    public void EveryWayOfSavingGivesTheSameProblem(string kind)
    {
        using var scratch = new ScratchFolder();
        Write(scratch);
        File.WriteAllBytes(scratch["problemDesc"], SavedAs.Bytes(kind, Graph));
        File.WriteAllBytes(scratch["problemDesc_frames"], SavedAs.Bytes(kind, Frames));
        Assert.That(Contents(InstanceReader.Read(scratch.Root)), Is.EqualTo(Clean));
    }

    [TestCase("4\n1,-0.5\n0,1,-2.5\n0,2,-1\n1,3,-3\n2,3,0.25\n0,3,-4\n", Frames, TestName = "NoEmptyLine")]
    [TestCase("4\n1,-0.5\n\n0,3,-4\n2,3,0.25\n1,3,-3\n0,2,-1\n0,1,-2.5\n", "3,3\n1,2\n0,1\n2,2\n", TestName = "RowsInAnyOrder")]
    [TestCase("nodes\n4\nnode,cost\n1,-0.5\n\ntail,head,cost\n0,1,-2.5\n0,2,-1\n1,3,-3\n2,3,0.25\n0,3,-4\n", "node,frame\n" + Frames,
        TestName = "Headers")]
    [TestCase(Graph, "1 0\n2 1\n2 2\n3 3\n", TestName = "FrameBeforeNode")]
    [TestCase(Graph, "0,1 \n1,2 \n2,2 \n3,3 \n", TestName = "SpacesAtLineEnds")]
    public void OtherLayoutsGiveTheSameProblem(string graph, string frames) =>
        Assert.That(Contents(Read(graph, frames)), Is.EqualTo(Clean));

    [TestCase(0)]
    [TestCase(372)]
    [TestCase(999_999_998)]
    public void FramesMayStartAnywhere(int first) => Assert.That(
        Solver.Solve(Read(frames: $"0,{first}\n1,{first + 1}\n2,{first + 1}\n3,{first + 2}\n")).Paths,
        Is.EqualTo(new[] { new[] { 0, 1, 3 } }));

    [Test]
    public void APauseLongerThanTheLongestGapEndsThePaths() =>
        Assert.That(Solver.Solve(Read(frames: "0,1\n1,2\n2,2\n3,1000000000\n")).Paths, Is.EqualTo(new[] { new[] { 0, 1 } }));

    [Test]
    public void NodesNeedNotBeInOrderOfTime() =>
        Assert.That(Read("3\n\n2,0,-1\n0,1,-2\n2,1,-4\n", "0,2\n1,3\n2,1\n").Price([[2, 0, 1]]), Is.EqualTo(1 - 7));

    [TestCase("4\n\n0,1,1\n3,1,1\n", Frames, "problemDesc:4: the pair 3 -> 1 leads from frame 3 to frame 2, not forward in time")]
    [TestCase("4\n\n1,2,1\n", Frames, "problemDesc:3: the pair 1 -> 2 leads from frame 2 to frame 2")]
    [TestCase("4\n\n0,1,1\n0,2,1\n\n0,1,2\n", Frames, "problemDesc:6: the pair 0 -> 1 is given twice, first on line 3")]
    [TestCase("4\n\n0,1,1\n0,4,1\n", Frames, "problemDesc:4: the head '4' does not exist; the problem has 4 nodes")]
    [TestCase("4\n\n0,1,1\n0,2,nan\n", Frames, "problemDesc:4: the cost 'nan' is not a finite number")]
    [TestCase("4\n\n0,1,1\n0,2,1e16\n", Frames, "problemDesc:4: the cost '1e16' is beyond the limit")]
    [TestCase("4\n2,nan\n\n", Frames, "problemDesc:2: the node cost 'nan' is not a finite number")]
    [TestCase("4\n2,1\n2,3\n\n", Frames, "problemDesc:3: the node '2' has a cost already")]
    [TestCase("4\n\n0,1,1\n0,2", Frames, "problemDesc:4: expected tail,head,cost")]
    [TestCase("4\n\n0,1\n0,2,1\n", Frames, "problemDesc:3: expected tail,head,cost")]
    [TestCase("4\n\n0,1\n", Frames, "problemDesc:3: expected tail,head,cost")]
    [TestCase("0,1,1\n", Frames, "problemDesc:1: expected the node count")]
    [TestCase("", Frames, "the node count is missing")]
    [TestCase("2000000000\n\n0,1,1\n", Frames, "problemDesc:1: the node count '2000000000' is not between 0 and 50000000")]
    [TestCase("5\n\n", Frames, "problemDesc_frames: it has 4 rows, but the graph file declares 5 nodes")]
    [TestCase("3\n\n", Frames, "problemDesc_frames:4: there are more rows than the 3 nodes")]
    [TestCase(Graph, "1,1\n2,2\n3,2\n4,3\n", "problemDesc_frames:4: the node '4' does not exist; the problem has 4 nodes, numbered")]
    [TestCase(Graph, "0,1\n1,2\n1,2\n3,3\n", "problemDesc_frames:3: the node '1' is given twice")]
    [TestCase(Graph, "0,1\n1,2\n2,2\n3,2000000000\n", "problemDesc_frames:4: the frame '2000000000' is not between")]
    public void FaultsNameFileLineAndCause(string graph, string frames, string message) =>
        AssertRefused(() => Read(graph, frames), message);

    [TestCase("INPUT_COST=7\n[SOLVER]\n INPUT_COST = 5 # earlier\nINPUT_COST=1\nSPARSIFY=1\n[OTHER]\nOUTPUT_COST=9\n")]
    [TestCase("\uFEFF[solver]\r\n; a remark\r\ninput_cost = \"1,0\"\r\nALL_BASE_TO_ZERO=true\r\nMAX_TIMEGAP=0\r\nKNN_GAP=4294967295")]
    public void ParametersMayBeWrittenFreely(string parameters) =>
        Assert.That(Contents(Read(parameters: parameters, notice: Assert.Fail)), Is.EqualTo(Clean));

    [Test]
    public void KeysOfOtherSolversShareOneNotice()
    {
        var notices = new List<string>();
        Read(parameters: "[SOLVER]\nGUROBI_REL_GAP=0\nSMALL_INTERVALS=x\nKNN_K=2\n", notice: notices.Add);
        Assert.That(notices, Has.One.Items.And.One.EndsWith(": GUROBI_REL_GAP, SMALL_INTERVALS"));
    }

    [TestCase("[SOLVER]\nKNN_K=three\n", "params.ini:2: KNN_K: 'three' is not a number")]
    [TestCase("[SOLVER]\nKNN_K=2.5\n", "params.ini:2: KNN_K: 2.5 is not a whole number")]
    [TestCase("[SOLVER]\nLONGER_LIFTED_INTERVAL=0\n", "params.ini:2: LONGER_LIFTED_INTERVAL: 0 is not at least 1")]
    [TestCase("[SOLVER]\nKNN_K 3\n", "params.ini:2: 'KNN_K 3' is not KEY=value")]
    [TestCase("KNN_K=3\n", "params.ini:1: KNN_K counts only below a [SOLVER] line")]
    [TestCase("[SOLVER]\nUSE_ADAPTIVE_THRESHOLDS=1\nPOSITIVE_THRESHOLD_LIFTED=30\n", "POSITIVE_THRESHOLD_LIFTED: 30 is not a share")]
    public void FaultyParametersAreNamed(string parameters, string message) => AssertRefused(() => Read(parameters: parameters), message);

    [TestCase("INPUT_GRAPH=problemDesc\nINPUT_FRAMES=problemDesc_frames\nINPUT_PARAMS=params.ini\n", 0)]
    [TestCase(Parameters + "INPUT_GRAPH=problemDesc\n", 1)]
    public void IndexAndLifTFilesFindGzippedFilesBesideThem(string text, int noticeCount)
    {
        using var scratch = new ScratchFolder();
        Write(scratch);
        File.Delete(scratch["problemDesc"]);
        File.WriteAllBytes(scratch["problemDesc.gz"], SavedAs.Gzip(Encoding.UTF8.GetBytes(Graph)));
        var notices = new List<string>();
        Assert.That(Contents(InstanceReader.Read(scratch.Write("input.txt", text), new() { Notice = notices.Add })), Is.EqualTo(Clean));
        Assert.That(notices, Has.Count.EqualTo(noticeCount).And.All.Contains("LifT sparsifies a little differently"));
    }

    [TestCase("problemDesc", "give their folder")]
    [TestCase("params.ini", "it has no INPUT_GRAPH line")]
    [TestCase("nothing", "no such file")]
    public void AFileThatIsNoInstanceIsExplained(string name, string message)
    {
        using var scratch = new ScratchFolder();
        Write(scratch);
        AssertRefused(() => InstanceReader.Read(scratch[name]), message);
    }
}
