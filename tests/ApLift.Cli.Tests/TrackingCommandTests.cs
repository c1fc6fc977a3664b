using System.Text.Json;
using ApLift.Tests;

namespace ApLift.Cli.Tests;

internal sealed class TrackingCommandTests
{
    private static readonly Street Short = new(frames: 60, people: 4);
    private ScratchFolder scratch;

    [SetUp]
    public void SetUp() => scratch = new();

    [TearDown]
    public void TearDown() => scratch.Dispose();

    [Test]
    public void TracksAFileAndScoresIt()
    {
        var tracked = Aplift.Succeed("track", scratch.Write("boxes.txt", Short.DetectionsText), "--report", scratch["run.json"],
            "--write-problem", scratch["problem.ldp"], "--html", scratch["run.html"]);
        Assert.That(tracked.Output.TrimEnd().Split('\n'), Is.All.Match(@"^\d+,\d+(,-?[\d.]+){5},-1,-1,-1$"));
        Assert.That(tracked.Errors, Does.Contain($"boxes.txt: {Short.Detections.Count} det")
            .And.Contain("30 is assumed").And.Contain("bound"));
        Assert.That(Figure("run.json", "lowerBound"), Is.LessThanOrEqualTo(Figure("run.json", "objective")));
        Assert.That(File.ReadLines(scratch["problem.ldp"]).First(), Is.EqualTo($"ldp 1 {Short.Detections.Count}"));
        Assert.That(scratch["run.html"], Does.Exist);

        var scored = Aplift.Succeed("eval", scratch.Write("gt.txt", Short.TruthText), scratch.Write("out.txt", tracked.Output), "--report",
            scratch["eval.json"]);
        Assert.That(scored.Output, Does.Match(@"^sequence +HOTA +DetA +AssA +IDF1 +MOTA +MOTP +FP +FN +IDSW +Frag +MT +ML +rules\n"));
        Assert.That(Figure("eval.json", "IDF1"), Is.GreaterThan(80));
    }

    [Test]
    public void AFolderOfSequencesGivesAFolderOfResults()
    {
        Short.Write(scratch["set/a"]);
        new Street(frames: 50, people: 3, seed: 5).Write(scratch["set/b"]);
        Aplift.AssertRefused(Aplift.Run("track", scratch["set"]), "name a folder for them with -o");
        Aplift.Succeed("track", scratch["set"], "-o", scratch["out"], "--embeddings", "det/embeddings.npy", "--time-limit", "60",
            "--iterations", "5", "--report", scratch["run.json"]);
        Assert.That(Figure("run.json", "objective"),
            Is.EqualTo(Figure("run.json", "sequences", "a", "objective") + Figure("run.json", "sequences", "b", "objective")));
        Assert.That(Aplift.Succeed("eval", scratch["set"], scratch["out"], "--report", scratch["eval.json"]).Output,
            Does.Contain("combined"));
        Assert.That(Figure("eval.json", "MT"),
            Is.Positive.And.EqualTo(Figure("eval.json", "sequences", "a", "MT") + Figure("eval.json", "sequences", "b", "MT")));
        File.Delete(scratch["out/b.txt"]);
        Aplift.AssertRefused(Aplift.Run("eval", scratch["set"], scratch["out"]), "b.txt: no such file");
        File.Delete(scratch["set/b/det/det.txt"]);
        Assert.That(Aplift.Succeed("track", scratch["set"], "-o", scratch["out"]).Errors, Does.Contain("det/det.txt is missing: b"));
    }

    [TestCase("100,50,40,120,1,3,1", "all count alike, by MOT15's rules")]
    [TestCase("100,50,40,120,0,1,1", "no true box counts")]
    [TestCase("100,50,140,170,1,1,1", "if these are corners, give the header")]
    public void EvalSaysWhyScoresMayMislead(string row, string notice)
    {
        var file = scratch.Write("boxes.txt", string.Join('\n', Enumerable.Range(1, 9).Select(frame => $"{frame},1,{row}")));
        Assert.That(Aplift.Succeed("eval", file, file).Errors, Does.Contain(notice));
    }

    [Test]
    public void ClassesGoFromAHeaderThroughCsvToScoresForEach()
    {
        var rows = Enumerable.Range(1, 30).Select(frame => $"{frame},1,{frame},50,40,90,traffic light\n{frame},2,400,{frame},90,40,car\n");
        var file = scratch.Write("both.csv", $"frame,id,left,top,width,height,class\n{string.Concat(rows)}");
        var tracked = Aplift.Succeed("track", file, "--format", "csv", "-o", scratch["out.csv"], "--report", scratch["run.json"]);
        Assert.That(tracked.Errors, Does.Contain("2 tracks of 60 boxes: 60 detections used, 0 dropped, 0 boxes filled in"));
        Assert.That(Figure("run.json", "usedDetections"), Is.EqualTo(60));
        var scored = Aplift.Succeed("eval", file, scratch["out.csv"], "--per-class", "--report", scratch["eval.json"]);
        Assert.That(scored.Output, Does.Contain("class traffic light"));
        Assert.That(Figure("eval.json", "classes", "car", "IDF1"), Is.EqualTo(100));
    }

    [Test]
    public void PointsAreTrackedAndScoredInAFolderOfSequences()
    {
        var rows = string.Concat(Enumerable.Range(1, 30).Select(frame => $"{frame},1,{frame},50\n{frame},2,400,{2 * frame}\n"));
        scratch.Write("set/fish/points.csv", $"frame,id,x,y\n{rows}");
        scratch.Write("set/fish/truth.csv", $"frame,id,x,y\n{rows}");
        Aplift.Succeed("track", scratch["set"], "-o", scratch["out"], "--objects", "2", "--max-gap", "5");
        Assert.That(File.ReadLines(scratch["out/fish.csv"]).First(), Is.EqualTo("frame,id,x,y,row,link_confidence"));
        Aplift.Succeed("eval", scratch["set"], scratch["out"], "--radius", "2", "--report", scratch["eval.json"]);
        Assert.That(Figure("eval.json", "IDF1"), Is.EqualTo(100));
    }

    [TestCase("\n")]
    [TestCase("\r\n")]
    public void FromAPipeEachFrameIsWrittenAsTheNextBegins(string ending)
    {
        string[] options = ["--method", "online", "--fps", "25"];
        var expected = Aplift.Succeed(["track", scratch.Write("boxes.txt", Short.DetectionsText), .. options]).Output.Split('\n');
        var process = Aplift.Start(new(Aplift.Executable, ["track", "-", .. options]));
        var rows = Short.DetectionsText.TrimEnd().Split('\n').OrderBy(FrameOf).ToList();
        var sent = rows.FindIndex(row => FrameOf(row) > 20) + 1;
        process.StandardInput.Write(string.Concat(rows[..sent].Select(row => row + ending)));
        var due = expected.TakeWhile(row => FrameOf(row) <= 20).ToList();
        Assert.That(due.Select(_ => process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1)).Result).ToList(),
            Is.Not.Empty.And.EqualTo(due));
        process.StandardInput.Write(string.Concat(rows[sent..].Select(row => row + ending)));
        Assert.That(Aplift.Finish(process).Output.Split('\n'), Is.EqualTo(expected.Skip(due.Count)));

        static int FrameOf(string row) => int.Parse(row.Split(',')[0], null);
    }

    [Test]
    public void HelpGivesTracksOwnDefaults() =>
        Assert.That(Aplift.Succeed("track", "--help").Output, Does.Contain("[default: 20;").And.Contain("[default: 0.01;"));

    [Test]
    public void SwitchesTurnStepsOff()
    {
        var rows = Aplift.Succeed("track", Short.Write(scratch["walk"]), "--no-smooth", "--no-interpolate", "--no-camera", "--no-lifted",
            "--no-split", "--no-long-links", "--no-drop", "--gap", "0").Output.TrimEnd().Split('\n');
        Assert.That(rows.Select(WithoutId), Is.SubsetOf(Short.DetectionsText.TrimEnd().Split('\n').Select(WithoutId)));

        static string WithoutId(string row) => string.Join(',', row.Split(',').Where((_, column) => column != 1));
    }

    [Test]
    public void TrainsAModelThatTrackTakes()
    {
        var folder = new Street(frames: 25, people: 3).Write(scratch["walk"]);
        Assert.That(Aplift.Succeed("train", folder, "-o", scratch["model"]).Errors,
            Does.Contain("stage 1 of").And.Contain("with or without embeddings"));
        Assert.That(Aplift.Succeed("track", folder, "--model", scratch["model"]).Output, Is.Not.Empty);
    }

    [Test]
    public void RefusesBadUseAndLosesNothing()
    {
        var (folder, detections) = (Short.Write(scratch["walk"]), scratch["walk/det/det.txt"]);
        Aplift.AssertRefused(Aplift.Run("track", folder, "-o", detections), "it is also an input");
        Aplift.AssertRefused(Aplift.Run("track", folder, "--fps", "fast"), "'fast' is not a number");
        Aplift.AssertRefused(Aplift.Run("track", folder, "--model", detections), "this is no model");
        Aplift.AssertRefused(Aplift.Run("track", scratch["walk/gt"]), "holds det/det.txt");
        Aplift.AssertRefused(Aplift.Run("eval", folder, detections), "id -1 appears twice in frame");
        Aplift.AssertRefused(Aplift.Run("eval", folder, detections, "--benchmark", "KITTI"), "'KITTI' is none of");
        Aplift.AssertRefused(Aplift.Run("eval", scratch.Write("empty.txt", ""), scratch["empty.txt"]), "the ground truth is empty");
        Aplift.AssertRefused(Aplift.Run("train", scratch["empty.txt"], "-o", scratch["model"]), "give a folder with");
        Assert.That(File.ReadAllText(detections), Is.EqualTo(Short.DetectionsText));
    }

    private double Figure(string report, params string[] keys)
    {
        using var json = JsonDocument.Parse(File.ReadAllText(scratch[report]));
        return keys.Aggregate(json.RootElement, (element, key) => element.GetProperty(key)).GetDouble();
    }
}
