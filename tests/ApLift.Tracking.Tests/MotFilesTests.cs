using System.Text;

namespace ApLift.Tracking.Tests;

internal sealed class MotFilesTests : FileFixture
{
    private const string Clean = "1,-1,100.5,20,30,60,0.9,-1,-1,-1\n2,-1,102,21.5,30,61,0.5,-1,-1,-1\n12,-1,300,20,40,80,0.75,-1,-1,-1\n";
    private const string Tracks = "1,1,100.5,20,30,60,1,1,0.5\n2,1,102,21.5,30,61,1,1,1\n2,2,300,20,40,80,0,7,1\n";

    private static readonly Detection[] Expected =
        [new(1, new(100.5, 20, 30, 60), 0.9), new(2, new(102, 21.5, 30, 61), 0.5), new(12, new(300, 20, 40, 80), 0.75)];

    [TestCaseSource(typeof(SavedAs), nameof(SavedAs.Kinds))]
    public void EveryTableReadsTheSameHoweverItWasSaved(string kind)
    {
        Assert.That(Read(Save(SavedAs.Bytes(kind, Clean))), Is.EqualTo(Expected));
        var (saved, clean) = (Save(SavedAs.Bytes(kind, Tracks)), Scratch.Write("clean.txt", Tracks));
        Assert.That(MotFiles.ReadTruth(saved).Boxes, Has.Count.EqualTo(3).And.EqualTo(MotFiles.ReadTruth(clean).Boxes));
        Assert.That(MotFiles.ReadResult(saved), Has.Count.EqualTo(3).And.EqualTo(MotFiles.ReadResult(clean)));
    }

    [TestCase("", "{0},-1,{1},{2},{3},{4},{5}", null)]
    [TestCase("", "{0},-1,{1},{2},{3},{4},{5},-1,-1", null)]
    [TestCase("", "{0},none,{1},{2},{3},{4},{5},person", null)]
    [TestCase("", "{0},{1},{2},{3},{4},{5}", null)]
    [TestCase("Frame,X_UL,Y_UL,W,H,PDET\n", "{0},{1},{2},{3},{4},{5}", null)]
    [TestCase("frame,id,bb_left,bb_top,bb_width,bb_height,conf,x,y,z\n", "{0},-1,{1},{2},{3},{4},{5},-1,-1,-1", null)]
    [TestCase("z,y,x,conf,bb_height,bb_width,bb_top,bb_left,id,frame\n", "-1,-1,-1,{5},{4},{3},{2},{1},-1,{0}", null)]
    [TestCase("Confidence,xmin,ymin,xmax,ymax,Frame ID\n", "{5},{1},{2},{6},{7},{0}", null)]
    [TestCase("img,id,cx,y,w,h,det_score\n", "{0},-1,{8},{2},{3},{4},{5}", null)]
    [TestCase("image,frame,x,y,w,h,score\n", "a.jpg,{0},{1},{2},{3},{4},{5}", null)]
    [TestCase("a,b,c,d,e,f,g\n", "{0},-1,{1},{2},{3},{4},{5}", null)]
    [TestCase("", "{0},-1,{1},{2},{6},{7},{5}", "frame,-,x1,y1,x2,y2,score")]
    [TestCase("", "{5},{0},{8},{2},{3},{4}", "score, frame, cx, top, w, h")]
    public void ColumnsComeFromTheUserTheHeaderOrTheirNumber(string header, string row, string? columns)
    {
        var rows = Expected.Select(d => string.Format(null, row, d.Frame, d.Box.Left, d.Box.Top, d.Box.Width, d.Box.Height, d.Score,
            d.Box.Left + d.Box.Width, d.Box.Top + d.Box.Height, d.Box.CentreX));
        Assert.That(Read(Scratch.Write("det.txt", header + string.Join('\n', rows)), columns), Is.EqualTo(Expected));
    }

    [TestCase("1,-1,100,20,30,60")]
    [TestCase("1,100,20,30,60")]
    public void WithoutScoresAllAreOne(string row) =>
        Assert.That(Read(Scratch.Write("det.txt", row)), Is.EqualTo(new Detection[] { new(1, new(100, 20, 30, 60)) }));

    [TestCase("{0},-1,100,50,140,170,0.9", "if these are corners")]
    [TestCase("{0},100,50,40,120,0.9,0", "times as long as they are wide")]
    [TestCase("-1,{0},100,50,40,120,0.9", "all detections are in frame -1")]
    [TestCase("{0},1,-1,100,50,40,120,0.9", "every left is -1")]
    [TestCase("1,{0},100,50,40,120,0.9\n2,{0},300,50,40,120,0.9", "seem to be swapped")]
    [TestCase("{0},-1,100,5,50,25,40,5,120,5,0,9", "with decimal commas")]
    public void WarnsOfColumnsThatLookMisread(string row, string warning)
    {
        Read(Scratch.Write("det.txt", string.Join('\n', Enumerable.Range(1, 9).Select(frame => string.Format(null, row, frame)))));
        Assert.That(Notices, Has.One.Contains(warning));
    }

    [TestCase("nr,id,x,y,w,h,score", null, "(unknown: 'nr'), so the columns are read as frame,id,left")]
    [TestCase("frame,id,x,y,w,h,certainty", null, "names no score (unknown: 'certainty')")]
    [TestCase("", "frame,x,y,w,h,score", "every left is -1")]
    public void WarnsOfNamesThatDoNotFit(string header, string? columns, string warning)
    {
        Read(Scratch.Write("det.txt", $"{header}\n{Clean}{Clean}"), columns);
        Assert.That(Notices, Has.One.Contains(warning));
    }

    [TestCase(1, "but for 1 above 1")]
    [TestCase(50, "leaves out 150 of 200")]
    public void AStrayScoreMakesNoPercentages(int large, string notice)
    {
        var sequence = new Sequence([.. Enumerable.Range(0, 200).Select(i => Expected[0] with { Score = i < large ? 60 : i / 200.0 })], 30);
        Assert.That(Scenes.ScoreReading.Of(sequence).Notice(sequence), Does.Contain(notice));
    }

    [TestCase("nr,id,cx,cy,w,h,score\n" + Clean, "does not name a frame and a whole box (unknown: 'nr')")]
    [TestCase("3,-1,1,2,0,0,1", "det.txt:1: the width 0 is not positive, and 1 of 1 boxes have no area")]
    [TestCase("1,10,20,30,40,0.9,car", "the score 'car' is not a number; the columns were read as frame,id,left")]
    [TestCase(Clean + "3,-1,NaN,2,3,4,1,-1,-1,-1", "det.txt:4: the left 'NaN'")]
    [TestCase(Clean + "3,-1,1,2,3,4,inf,-1,-1,-1", "det.txt:4: the score 'inf'")]
    [TestCase(Clean + "3,-1,1e9,2,3,4,1,-1,-1,-1", "det.txt:4: the left 1000000000 is beyond the limit")]
    [TestCase(Clean + "3.5,-1,1,2,3,4,1,-1,-1,-1", "det.txt:4: the frame '3.5' is not a whole number")]
    [TestCase(Clean + "3e9,-1,1,2,3,4,1,-1,-1,-1", "det.txt:4: the frame '3e9' is not between")]
    [TestCase(Clean + "3,-1,1,2,3", "det.txt:4: the row '3,-1,1,2,3' has 5 values")]
    [TestCase("3,-1,1,2,3,4\n" + Clean, "but line 1 has 6")]
    [TestCase("1,2,3\n", "det.txt:1: expected frame,left,top,width,height")]
    [TestCase("1,5,10,20,30,60\n2,6,10,20,30,70\n", "say which with --columns")]
    [TestCase("this is a letter\n", "no row of numbers")]
    public void RefusesABadRowWithItsPlace(string text, string cause) => AssertRefused(() => Read(Scratch.Write("det.txt", text)), cause);

    [TestCase("frame,x,y,w,colour", "'colour' is none of")]
    [TestCase("frame,x,y,w", "lacks the frame or a part of the box")]
    public void RefusesBadColumns(string columns, string cause) =>
        AssertRefused(() => Read(Scratch.Write("det.txt", Clean), columns), cause);

    [TestCase("")]
    [TestCase("frame,id,x,y,w,h,score\n")]
    public void AFileWithoutRowsHasNoDetections(string text) => Assert.That(Read(Scratch.Write("det.txt", text)), Is.Empty);

    [TestCase("[Sequence]\nframeRate=10\n", 10)]
    [TestCase("\uFEFF[sequence]\r\nFrameRate = 29,97 \r\n", 29.97)]
    [TestCase("[Sequence]\nname=x\n", 30)]
    [TestCase(null, 30)]
    public void TheRateComesFromSeqinfoOrIsAssumedAloud(string? info, double rate)
    {
        var file = Scratch.Write("walk/det/det.txt", Clean);
        if (info is not null) Scratch.Write("walk/seqinfo.ini", info);
        Assert.That(MotFiles.ReadSequence(file).FramesPerSecond, Is.EqualTo(rate));
        Assert.That(MotFiles.ReadSequence(Scratch["walk"], new() { Notice = Notices.Add }).FramesPerSecond, Is.EqualTo(rate));
        Assert.That(Notices.Count(notice => notice.Contains("30 is assumed")), Is.EqualTo(rate == 30 ? 1 : 0));
        Assert.That(MotFiles.ReadSequence(file, new() { FramesPerSecond = 1 }).FramesPerSecond, Is.EqualTo(1));
    }

    [TestCase("0", "seqinfo.ini:1: the frame rate 0")]
    [TestCase("fast", "'fast' is not a number")]
    public void RefusesABadRate(string rate, string cause)
    {
        Scratch.Write("seqinfo.ini", $"frameRate={rate}");
        AssertRefused(() => MotFiles.ReadSequence(Scratch.Write("det.txt", Clean)), cause);
    }

    [TestCase("walk", "1,1,1,1,5,5,1,-1,-1,-1", Benchmark.Mot15)]
    [TestCase("walk", "1,1,1,1,5,5,1,4,5.5,0\n2,1,1,1,5,5,1,4.5,5.5,0", Benchmark.Mot15)]
    [TestCase("walk", "1,1,1,1,5,5", Benchmark.Mot15)]
    [TestCase("walk", "1,1,1,1,5,5,1,1,1", Benchmark.Mot17)]
    [TestCase("MOT20-01", "1,1,1,1,5,5,1,1,1", Benchmark.Mot20)]
    public void GroundTruthSuggestsItsRules(string folder, string text, Benchmark benchmark)
    {
        var truth = MotFiles.ReadTruth(Scratch.Write($"{folder}/gt/gt.txt", text));
        Assert.That((truth.Benchmark, truth.Boxes[0]), Is.EqualTo((benchmark, new TrueBox(1, 1, new(1, 1, 5, 5)))));
    }

    [Test]
    public void RefusesAnIdTwiceInAFrame()
    {
        var file = Scratch.Write("twice.txt", Tracks + "2,1,5,5,5,5,1,1,1");
        AssertRefused(() => MotFiles.ReadResult(file), "twice.txt:4: id 1 appears twice in frame 2");
        AssertRefused(() => MotFiles.ReadTruth(file), "twice.txt:4: id 1 appears twice in frame 2");
    }

    [Test]
    public void AResultKeepsThePlacesThatItsBoxesNeed()
    {
        MotFiles.WriteResult([new(0, 1, new(-0.001, 2.126, 30, 60), 0.5), new(3, 2, new(0.123456789, 0.5, 0.02, 0.1), -1)],
            Scratch["out.txt"]);
        Assert.That(File.ReadAllText(Scratch["out.txt"]),
            Is.EqualTo("0,1,0,2.13,30,60,0.5,-1,-1,-1\n3,2,0.12346,0.5,0.02,0.1,-1,-1,-1,-1\n"));
    }

    [Test]
    public void WhateverDetectionsAreReadCanBeTracked() => Fuzzer.Run(Encoding.UTF8.GetBytes(new Street(8, 2).DetectionsText), 400, bytes =>
    {
        var boxes = Tracker.Track(MotFiles.ReadSequence(Save(bytes))).Boxes;
        Assert.That(boxes.All(box => box.Box is { Width: > 0, Height: > 0 } && double.IsFinite(box.Box.CentreX + box.Box.CentreY)));
    });

    [Test]
    public void WhateverTracksAreReadCanBeScored() => Fuzzer.Run(Encoding.UTF8.GetBytes(Tracks), 1000, bytes =>
        Assert.That(Scores.Evaluate(MotFiles.ReadTruth(Save(bytes)).Boxes, MotFiles.ReadResult(Save(bytes))).Hota, Is.InRange(0, 100)));

    [Test]
    public void SeqinfoSurvivesFuzzing() => Fuzzer.Run("[Sequence]\nname=a\nframeRate=25\n"u8.ToArray(), 300, bytes =>
    {
        File.WriteAllBytes(Scratch["seqinfo.ini"], bytes);
        Assert.That(MotFiles.ReadSequence(Scratch.Write("det.txt", Clean)).FramesPerSecond, Is.InRange(0.01, 1000));
    });

    private IReadOnlyList<Detection> Read(string path, string? columns = null) =>
        MotFiles.ReadSequence(path, new() { FramesPerSecond = 25, Columns = columns, Notice = Notices.Add }).Detections;

    private string Save(byte[] bytes)
    {
        File.WriteAllBytes(Scratch["saved.txt"], bytes);
        return Scratch["saved.txt"];
    }
}
