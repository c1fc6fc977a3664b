using System.Text;
using System.Text.RegularExpressions;

namespace ApLift.Tracking.Tests;

/// <summary>The files that detectors and their users write.</summary>
internal sealed class DetectorFilesTests : FileFixture
{
    private const string Corners = "{1},{2},{7},{8},{5}";

    private static readonly List<Detection> ByNumber =
        Traffic.Detections.ConvertAll(found => found with { Class = $"{Traffic.NumberOf(found)}" });

    [TestCase("frame,x1,y1,x2,y2,confidence,class", "{0}," + Corners + ",{6}")]
    [TestCase("frame,x1,y1,x2,y2,confidence,class,time", "{0}," + Corners + ",{6},2024-05-01 10:00:00")]
    [TestCase("video,note,a,b,c,d,frame,x1,y1,x2,y2,confidence,class", "My Video.mp4,\"a;\n b\",w,x,y,z,{0}," + Corners + ",{6}")]
    [TestCase("x_min,y_min,x_max,y_max,confidence,class_id,tracker_id,class_name,frame_index", Corners + ",{9},,{6},{0}")]
    [TestCase(",xmin,ymin,xmax,ymax,confidence,class,name,frame", "5," + Corners + ",{9},{6},{0}")]
    [TestCase("image,x1,y1,x2,y2,confidence,label", "cam2/frame_{0}.jpg," + Corners + ",{6}")]
    [TestCase("filename,x1,y1,x2,y2,confidence,label", "2024-05-01_10-00-{0:D2}.jpg," + Corners + ",{6}")]
    [TestCase("file,time_ms,x1,y1,x2,y2,confidence,label", "a.mp4,{12}," + Corners + ",{6}")]
    [TestCase("Time (s),x1,y1,x2,y2,confidence,label", "{12}e-3," + Corners + ",{6}")]
    [TestCase("timestamp,x1,y1,x2,y2,confidence,label", "2024-05-01T10:00:00.{12}Z," + Corners + ",{6}")]
    public void EveryTableGivesTheSameDetections(string header, string row) =>
        Assert.That(Read(Traffic.Table(header, row)).Detections, Is.EqualTo(Traffic.Detections));

    [Test]
    public void JsonGivesTheSameDetections()
    {
        Assert.That(Read(Traffic.Coco()).Detections, Is.EqualTo(Traffic.Detections));
        Assert.That(Read(Records("\"image_id\":{0},\"category_id\":{9},\"bbox\":[{1},{2},{3},{4}]")).Detections, Is.EqualTo(ByNumber));
        Assert.That(Read(Records("\"image_id\":\"f_{0}\",\"category_id\":{9}.0,\"bbox\":[{1},{2},{3},{4}]")).Detections,
            Is.EqualTo(ByNumber));
        Assert.That(Read(Records("\"frame\":{0},\"name\":\"{6}\",\"box\":{{\"x1\":{1},\"y1\":{2},\"x2\":{7},\"y2\":{8}}}")).Detections,
            Is.EqualTo(Traffic.Detections));

        static string Records(string keys) => $"[\n{string.Join(",\n", Traffic.Rows("{{\"score\":{5}," + keys + "}}"))}]";
    }

    [Test]
    public void AFolderOfLabelsIsReadInTheOrderOfItsFrames()
    {
        var labels = Traffic.WriteLabels(Scratch);
        Assert.That(MotFiles.ReadSequence(labels, new() { ImageSize = (1024, 512) }).Detections, Is.EqualTo(ByNumber));
        Scratch.Write("run/labels/classes.txt", "person\nbicycle\ncar\n");
        var shares = MotFiles.ReadSequence(Scratch["run"], new() { Notice = Notices.Add }).Detections;
        Assert.That(shares.Take(3).Select(found => found.Class), Is.EqualTo(new[] { "9", "car", "person" }));
        Assert.That(Notices, Has.One.Contains("give --image-size"));
        Scratch.Write("run/labels/cam2_13.txt", "0 0.1 0.1 0.2 0.1 0.2 0.2 0.1 0.2");
        AssertRefused(() => MotFiles.ReadSequence(labels), "cam2_13.txt:1: a YOLO label is");
        Scratch.Write("run/labels/cam3_1.txt", "");
        AssertRefused(() => MotFiles.ReadSequence(labels), "seem to belong to different videos");
    }

    [Test]
    public void YolosRowsInOneFileAreNotTakenForCorners()
    {
        AssertRefused(() => Read(string.Join('\n', Traffic.Detections.Select(Traffic.Label))), "look like YOLO's labels");
        var withFrames = string.Join('\n', Traffic.Detections.Select(found => $"{found.Frame} {Traffic.Label(found)}"));
        Read(withFrames);
        Assert.That(Read(withFrames, new() { Columns = Advice(), ImageSize = (1024, 512) }).Detections, Is.EqualTo(ByNumber));
    }

    [TestCase("", "{0}," + Corners)]
    [TestCase("", "{0},-1," + Corners)]
    [TestCase("frame,x,y,w,h,conf", "{0},{10},{11},{3},{4},{5}")]
    [TestCase("", "{0},-1,{1},{2},{3},{4},{5},{9},-1,-1")]
    [TestCase("", "{12},-1,{1},{2},{3},{4},{5}")]
    public void AdviceWorksWhenPasted(string header, string row)
    {
        Read(Traffic.Table(header, row));
        Assert.That(Read(Traffic.Table(header, row), new() { Columns = Advice() }).Detections.Select(found => (found.Frame, found.Box)),
            Is.EqualTo(Traffic.Detections.Select(found => (found.Frame, found.Box))));
    }

    [TestCase("frame,x1,y1,x2,y2,score,class", "{0}," + Corners + ",{6}", "3 classes ('traffic light', 'car', 'person') are used")]
    [TestCase("frame,x1,y1,x2,y2,score,Angle", "{0}," + Corners + ",30", "'Angle' is not used")]
    [TestCase("frame,x,y,class\n1,1,1,Car", "{0},{1},{2},{6}", "'Car' and 'car' count as two classes")]
    [TestCase("time,x1,y1,x2,y2,score", "{12}," + Corners, "is read as milliseconds")]
    [TestCase("frame,x,y,breite,hoehe", "{0},{1},{2},{3},{4}", "names no size (unknown: 'breite', 'hoehe'), so the rows are points")]
    public void ANoticeSaysWhatWasAssumed(string header, string row, string notice)
    {
        Read(Traffic.Table(header, row));
        Assert.That(Notices, Has.One.Contains(notice));
    }

    [TestCase("frame,x1,y1,x2,y2,score,Video", "{0}," + Corners + ",{9}", ":3: the column 'Video' holds both '9' and '2'")]
    [TestCase("frame,x1,y1,x2,y2,score,source", "{0}," + Corners + ",{9}.mp4", "the column 'source' holds both '9.mp4' and '2.mp4'")]
    [TestCase("image,x1,y1,x2,y2,score", "clip{9}_{0}.jpg," + Corners, "seem to belong to different videos")]
    [TestCase("z,y,x,frame", "{9},{2},{1},{0}", "the column 'z' holds both '9' and '2', but points are tracked in the plane")]
    [TestCase("frame,x1,y1,x2,y2,score,note", "{0}," + Corners + ",\"open\"\"", ":2: a quote opens here")]
    [TestCase("x,y,frame\n#DIV/0!,2,1", "{1},{2},{0}", ":2: the x '#DIV/0!' is not a number")]
    [TestCase("[", "{{\"image_id\":{0},\"bbox\":[1,2,3,4]}},", "the JSON is damaged or cut off")]
    public void WhatWouldBeMixedUpIsRefused(string header, string row, string cause) =>
        AssertRefused(() => Read(Traffic.Table(header, row)), cause);

    [Test]
    public void ABoxWithoutAnAreaIsLeftOutAndTheRowsKeepTheirPlaces()
    {
        var sequence = Read("frame,left,top,width,height\n1,5,5,9,9\n1,5,5,0,9\n2,,,,\n3,5,5,9,9\n4,5,5,9,9\n");
        Assert.That(Enumerable.Range(0, sequence.Detections.Count).Select(sequence.RowOf), Is.EqualTo(new[] { 0, 3, 4 }));
        Assert.That(Notices, Has.One.Contains(":3: the width 0 is not positive, so the row is left out; rows without an area: 2 of 5"));
    }

    [Test]
    public void TrackpysTableIsPoints()
    {
        var sequence = Read(Traffic.Table("y,x,mass,size,ecc,signal,raw_mass,ep,frame", "{2},{1},399.1,2.17,0.08,13.5,9270,0.1,{0}"));
        Assert.That(sequence.HasPoints);
        Assert.That(sequence.Detections[0], Is.EqualTo(new Detection(1, Box.Point(100, 64))));
        Assert.That(Notices, Is.Empty);
    }

    [Test]
    public void TimesGiveTheRateAndTheFramesThatExist()
    {
        var timed = Read("time_ms,x,y\n1000,1,1\n1040,1,1\n1080,1,1\n1200,1,1\n");
        Assert.That(timed.FramesPerSecond, Is.EqualTo(25).Within(1e-9));
        Assert.That(timed.FrameTimes!.Keys, Is.EqualTo(new[] { 1, 2, 3, 6 }));
        Assert.That(timed.FrameTimes[6], Is.EqualTo(0.2).Within(1e-9));
        Assert.That(Read("frame,time_s,x,y\n1,0,1,1\n6,0.5,1,1\n", new()).FramesPerSecond, Is.EqualTo(10));
    }

    [Test]
    public void WhateverIsReadIsValidAndCanBeWritten()
    {
        string[] samples =
        [
            Traffic.Coco(),
            Traffic.Table("image,x1,y1,x2,y2,score,label,video", "f_{0}.jpg," + Corners + ",\"{6}\",a.mp4"),
            Traffic.Table("time,x,y", "{12},{1},{2}"),
            Traffic.Table("time,x,y", "10:00:{0:D2},{1},{2}"),
        ];
        foreach (var sample in samples) Fuzzer.Run(Encoding.UTF8.GetBytes(sample), 250, bytes => Check("fuzzed.txt", "fuzzed.txt", bytes));
        Traffic.WriteLabels(Scratch);
        Fuzzer.Run(File.ReadAllBytes(Scratch["run/labels/cam2_2.txt"]), 150, bytes => Check("run/labels/cam2_2.txt", "run", bytes));

        void Check(string file, string path, byte[] bytes)
        {
            File.WriteAllBytes(Scratch[file], bytes);
            Notices.Clear();
            var sequence = MotFiles.ReadSequence(Scratch[path], new() { Notice = Notices.Add });
            Assert.That(string.Concat(Notices).Any(char.IsControl), Is.False);
            sequence.Validate();
            var boxes = sequence.Detections.Select((found, i) => new TrackedBox(found.Frame, i, found.Box, 1, i) { Class = found.Class });
            MotFiles.WriteTracks(sequence, [.. boxes], Scratch["out"], sequence.HasPoints ? TrackFormat.Cvat : TrackFormat.Coco);
        }
    }

    /// <summary>The list of columns that the last notice with one advises.</summary>
    private string Advice() => Regex.Matches(string.Join('\n', Notices), @"give --columns (\S+)")[^1].Groups[1].Value;

    private Sequence Read(string text, ReadingOptions? options = null) =>
        MotFiles.ReadSequence(Scratch.Write("found.txt", text), (options ?? new() { FramesPerSecond = 30 }) with { Notice = Notices.Add });
}
