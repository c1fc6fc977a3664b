using System.Diagnostics;
using System.Text.Json;
using ApLift.Tests;
using ApLift.Tracking;
using ApLift.Video;

namespace ApLift.Cli.Tests;

public sealed class VideoCommandTests : IDisposable
{
    private static readonly Stage Walking = Stage.Walking(30);

    private readonly ScratchFolder scratch = new();
    private string video;
    private string table;

    [OneTimeSetUp]
    public void WriteInputs()
    {
        video = Walking.WriteVideo(scratch["my #1 clip.webm"], "-c:v", "libvpx", "-b:v", "2M", "-deadline", "realtime");
        table = WriteTable("boxes.csv", "frame", box => $"{box.Frame}");
    }

    public void Dispose() => scratch.Dispose();

    [Test]
    public void AFolderOfYoloLabelsBecomesAVideoWithTracks()
    {
        foreach (var frame in Walking.Truth.GroupBy(box => box.Frame, box => box.Box))
        {
            var rows = frame.Select(box => $"0 {box.CentreX / Stage.Width} {box.CentreY / Stage.Height} "
                + $"{box.Width / Stage.Width} {box.Height / Stage.Height} 0.9\n");
            scratch.Write($"labels/clip_{frame.Key}.txt", string.Concat(rows));
        }
        var tracked = Aplift.Succeed("track", scratch["labels"], "--video", video, "--format", "csv", "-o", scratch["yolo.csv"]);
        Assert.That(tracked.Errors, Does.Contain("at 10 frames a second").And.Contain("the camera stands still, 0 cuts"));
        AssertPerfect(scratch["yolo.csv"]);
        Assert.That(Aplift.Succeed("draw", video, scratch["yolo.csv"], "-o", scratch["yolo.mp4"]).Errors, Does.Contain("30 frames"));
        Assert.That(Footage.Open(scratch["yolo.mp4"]).FramesPerSecond, Is.EqualTo(Stage.Rate));
    }

    [Test]
    public void ANetworksSavedVectorsServeAsEmbeddingsThoughARowIsLeftOut()
    {
        var rows = scratch.Write("flawed.csv", File.ReadAllText(table) + "30,5,5,0,0,0.9\n");
        var network = new TinyNetwork([-1, 3, 16, 8]).Write(scratch["net.onnx"]);
        var direct = Aplift.Succeed("track", rows, "--video", video, "--reid", network, "--save-embeddings", scratch["vectors.npy"]);
        var again = Aplift.Succeed("track", rows, "--fps", "10", "--embeddings", scratch["vectors.npy"]);
        Assert.That(again.Output, Is.EqualTo(direct.Output).And.Not.Empty);
        Assert.That(MotFiles.ReadSequence(rows, new() { Embeddings = scratch["vectors.npy"] }).Embeddings!.Size, Is.EqualTo(3));
    }

    [Test]
    public void TimesFindTheirFrames()
    {
        var late = Walking.Truth.Where(box => box.Frame > 10).ToList();
        var byFrame = WriteTable("late.csv", "id,frame", box => $"{box.Id},{box.Frame}", late);
        var byTime = WriteTable("timed.csv", "id,seconds", box => $"{box.Id},{(box.Frame - 1) / 10.0}", late);
        Assert.That(VectorsOf(byTime), Is.EqualTo(VectorsOf(byFrame)));
        Aplift.Succeed("draw", video, byTime, "-o", scratch["times.avi"]);
        Assert.That(IsDrawnOn(scratch["times.avi"]), Is.EqualTo(Enumerable.Range(1, 30).Select(frame => frame > 10)));

        // A result calls its times frames, also whole ones.
        Aplift.Succeed("track", WriteTable("ms.csv", "time_ms", box => $"{(box.Frame - 1) * 100}", late), "-o", scratch["ms.txt"]);
        Assert.That(Aplift.Succeed("draw", video, scratch["ms.txt"], "-o", scratch["ms.avi"]).Errors, Does.Contain("fit as milliseconds"));
        Assert.That(IsDrawnOn(scratch["ms.avi"]), Is.EqualTo(IsDrawnOn(scratch["times.avi"])));
        var tooLong = WriteTable("long.csv", "id,frame", box => $"{box.Id},{box.Frame * 5}");
        Aplift.AssertRefused(Aplift.Run("draw", video, tooLong, "-o", scratch["long.avi"]), "the boxes go on to frame 150");

        float[] VectorsOf(string rows)
        {
            var embeddings = Footage.Open(video).Observe(MotFiles.ReadSequence(rows)).Sequence.Embeddings!;
            return [.. Enumerable.Range(0, late.Count).SelectMany(row => embeddings[row].ToArray())];
        }

        // Above the third figure is the grey background, or else its label.
        static bool[] IsDrawnOn(string path)
        {
            var frames = Stage.Ffmpeg(["-i", path, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"]).Chunk(3 * Stage.Width * Stage.Height);
            return [.. frames.Select((pixels, index) => IsColourful(pixels, 3 * ((124 * Stage.Width) + 63 + index)))];
        }

        static bool IsColourful(byte[] pixels, int at) => pixels[at..(at + 3)].Max() - pixels[at..(at + 3)].Min() > 60;
    }

    [Test]
    public void WithoutFfmpegOneMessageSaysWhatToInstallAndTheRestWorks()
    {
        Aplift.AssertRefused(WithoutFfmpeg("track", table, "--video", video), "apt install ffmpeg");
        Assert.That(WithoutFfmpeg("track", table).Status, Is.Zero);

        Outcome WithoutFfmpeg(params string[] arguments)
        {
            var start = new ProcessStartInfo(Aplift.Executable, arguments);
            start.Environment["PATH"] = scratch.Root;
            start.Environment.Remove(Video.Frames.Ffmpeg.PathVariable);
            return Aplift.Finish(Aplift.Start(start));
        }
    }

    [Test]
    public void OneOfAKindIsSingular()
    {
        var tracked = Aplift.Succeed("track", scratch.Write("one.txt", "1,-1,5,5,20,40,0.9\n"), "--fps", "1");
        Assert.That(tracked.Errors, Does.Contain("1 detection at 1 frame a").And.Contain("1 track of 1 box: 1 detection used"));
    }

    [Test]
    public void OptionsThatCannotHoldAreRefused()
    {
        Aplift.AssertRefused(Aplift.Run("track", video), "ApLift detects nothing");
        Aplift.AssertRefused(Aplift.Run("track", table, "--reid", "net.onnx"), "--reid needs --video");
        Aplift.AssertRefused(Aplift.Run("track", table, "--video", video, "-o", video), "it is also an input");
        Aplift.AssertRefused(Aplift.Run("track", table, "--video", video, "--first-frame", "-5"), "has 30 frames, but the boxes need 36");
    }

    [Test]
    public void ThePlayerShowsTheVideosFrameBehindTheBoxes()
    {
        Directory.CreateDirectory(scratch["pages"]);
        Aplift.Succeed("track", table, "--video", video, "--html", scratch["pages/page.html"]);
        var seen = Browser.Ask(scratch["pages/page.html"], """
            const film = $("film"), next = type => new Promise(done => film.addEventListener(type, done, { once: true }));
            await next("seeked");
            Object.assign($("slider"), { value: 21 }).dispatchEvent(new Event("input"));
            await next("seeked");
            const [picture, boxes] = [film, $("scene")].map(part => part.getBoundingClientRect());
            return [film.videoWidth, film.currentTime, +film.hidden, picture.height / boxes.height];
            """);
        Assert.That(seen.Deserialize<double[]>(), Is.EqualTo(new[] { Stage.Width, 2.05, 0, 1 }).Within(0.01));
    }

    [Test]
    public void AVideoThatTheBrowserCannotPlayIsNamedAndTheBoxesRemain()
    {
        Aplift.Succeed("track", table, "--video", Walking.WriteVideo(scratch["old.avi"]), "--html", scratch["old.html"]);
        var seen = Browser.Ask(scratch["old.html"], """
            await new Promise(done => $("film").addEventListener("error", done));
            return !$("unplayable").hidden && coloured("scene") > 0 ? $("footage").textContent : "";
            """);
        Assert.That(seen.GetString(), Is.EqualTo(scratch["old.avi"]));
    }

    private static void AssertPerfect(string result)
    {
        var truth = Walking.Truth.ConvertAll(box => new TrueBox(box.Frame, box.Id, box.Box));
        var scores = Scores.Evaluate(truth, MotFiles.ReadResult(result), Benchmark.Mot15);
        Assert.That(scores.Figures.Single(figure => figure.Name == "IDF1").Value, Is.EqualTo(100).Within(1e-6));
    }

    private string WriteTable(string name, string heading, Func<TrackedBox, string> stampOf, List<TrackedBox>? boxes = null)
    {
        var rows = (boxes ?? Walking.Truth)
            .Select(box => $"{stampOf(box)},{box.Box.Left},{box.Box.Top},{box.Box.Width},{box.Box.Height},0.9\n");
        return scratch.Write(name, $"{heading},left,top,width,height,score\n{string.Concat(rows)}");
    }
}
