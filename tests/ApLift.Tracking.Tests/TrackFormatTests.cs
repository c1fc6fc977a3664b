using System.Text.Json;
using System.Xml.Linq;
using ApLift.Formats;
using ApLift.Tracking.Files;

namespace ApLift.Tracking.Tests;

internal sealed class TrackFormatTests : FileFixture
{
    private static readonly Box Here = new(10, 20, 30, 40);

    [TestCase("tracks.json", null, "coco")]
    [TestCase("tracks.XML", null, "cvat")]
    [TestCase("tracks.csv", "car", "csv")]
    [TestCase("tracks.csv", null, null)]
    [TestCase("tracks.txt", "car", null)]
    public void ANameThatPromisesAnotherFormatGetsANotice(string name, string? kind, string? advised)
    {
        var sequence = new Sequence([new(1, Here)], 25);
        TrackWriter.Write(OutputFile.Reserve(Scratch[name]), TrackFormat.Mot, sequence, [new(1, 1, Here) { Class = kind }], Notices.Add);
        Assert.That(Notices.SingleOrDefault()?.Split("--format ")[1], Is.EqualTo(advised));
    }

    [Test]
    public void CsvLeadsBackToTheInputsRowsAndTimes()
    {
        var sequence = Read("time_s,left,top,width,height\n0.5,1,1,0,0\n0.5,10,20,30,40\n0.6,1,1,1,1\n0.7,10,20,30,40\n");
        TrackedBox[] boxes = [new(1, 1, Here, 0.9, 0), new(2, 1, Here, 0.8), new(3, 1, Here, 0.8, 2) { LinkConfidence = 0.75 }];
        Assert.That(Write(sequence, [.. boxes.Select(box => box with { Class = "car" })], TrackFormat.Csv), Is.EqualTo("""
            frame,id,left,top,width,height,score,class,row,link_confidence
            0.5,1,10,20,30,40,0.9,car,1,
            0.6,1,10,20,30,40,0.8,car,,
            0.7,1,10,20,30,40,0.8,car,3,0.75

            """));
    }

    [Test]
    public void PointsHaveATableOfTheirOwn()
    {
        var sequence = Read("frame,x,y\n4,0.125,3\n");
        TrackedBox[] boxes = [new(4, 1, sequence.Detections[0].Box, 1, 0)];
        Assert.That(Write(sequence, boxes, null), Is.EqualTo("frame,id,x,y,row,link_confidence\n4,1,0.125,3,0,\n"));
        Assert.That(MotFiles.ReadResult(Scratch["out"])[0].Box, Is.EqualTo(Box.Point(0.125, 3)));
        Assert.That(() => Write(sequence, boxes, TrackFormat.Mot), Throws.TypeOf<InputException>().With.Message.Contains("choose csv"));
    }

    [TestCase("=SUM(1,2)", "\"'=SUM(1,2)\"")]
    [TestCase("'@home", "''@home")]
    [TestCase("<b> & \"é\"\n#2", "\"<b> & \"\"é\"\"\n#2\"")]
    public void AClassStaysTextInEveryFormat(string name, string cell)
    {
        var sequence = new Sequence([new(1, Here)], 25);
        TrackedBox[] boxes = [new(1, 1, Here, 1, 0) { Class = name }];
        Assert.That(Write(sequence, boxes, TrackFormat.Csv), Does.Contain($",{cell},"));
        Assert.That(MotFiles.ReadResult(Scratch["out"])[0].Class, Is.EqualTo(name));
        Assert.That(XDocument.Parse(Write(sequence, boxes, TrackFormat.Cvat)).Descendants("track").Single().Attribute("label")!.Value,
            Is.EqualTo(name));
        using var coco = JsonDocument.Parse(Write(sequence, boxes, TrackFormat.Coco));
        Assert.That(coco.RootElement.GetProperty("categories")[0].GetProperty("name").GetString(), Is.EqualTo(name));
    }

    [Test]
    public void CocoKeepsTheInputsImagesAndCategories()
    {
        var sequence = Read(Traffic.Coco());
        var boxes = sequence.Detections
            .Select((found, i) => new TrackedBox(found.Frame, 1 + (i % 3), found.Box, 0.5, i) { Class = found.Class }).ToList();
        using var coco = JsonDocument.Parse(Write(sequence, boxes, TrackFormat.Coco));
        Assert.That(coco.RootElement.GetProperty("images")[0].GetRawText(),
            Is.EqualTo("""{"id":99,"file_name":"v2/1.png","width":1024,"height":512,"frame_id":1}"""));
        Assert.That(coco.RootElement.GetProperty("annotations")[0].GetRawText(), Is.EqualTo(
            """{"id":1,"image_id":99,"category_id":9,"bbox":[100,64,32,80],"area":2560,"iscrowd":0,"segmentation":[],"""
            + "\"score\":0.5,\"track_id\":1,\"row\":0}"));
        Assert.That(MotFiles.ReadResult(Scratch["out"]), Is.EqualTo(boxes.Select(box => box with { Detection = -1 })));
    }

    [Test]
    public void CvatCountsFromZeroAndEndsEachStretchOutside()
    {
        var sequence = new Sequence([.. Enumerable.Range(1, 6).Select(frame => new Detection(frame, Here))], 25);
        var xml = XDocument.Parse(Write(sequence, [new(1, 1, Here, 1, 0), new(2, 1, Here), new(6, 1, Here, 1, 5)], TrackFormat.Cvat));
        string[] names = ["frame", "outside", "occluded", "keyframe", "xtl", "ytl", "xbr", "ybr"];
        Assert.That(xml.Descendants("box").Select(box => string.Join(' ', names.Select(name => box.Attribute(name)!.Value))),
            Is.EqualTo(new[] { "0 0 0 1 10 20 40 60", "1 0 1 1 10 20 40 60", "2 1 1 1 10 20 40 60", "5 0 0 1 10 20 40 60" }));
    }

    private Sequence Read(string text) => MotFiles.ReadSequence(Scratch.Write("found.txt", text));

    private string Write(Sequence sequence, IReadOnlyList<TrackedBox> boxes, TrackFormat? format)
    {
        MotFiles.WriteTracks(sequence, boxes, Scratch["out"], format);
        return File.ReadAllText(Scratch["out"]);
    }
}
