using ApLift.Tracking;

namespace ApLift.TrackingScores;

/// <summary>One detector's view of a video, with the ground truth.</summary>
/// <param name="Name">Its set and its folder, such as "MOT17/MOT17-09-SDP".</param>
/// <param name="Sequence">Without detections where the set has none.</param>
/// <param name="Truth">And the rules that it is scored by.</param>
internal sealed record Recording(string Name, Sequence Sequence, GroundTruth Truth)
{
    public LabelledSequence Labelled => new(Sequence, Truth.Boxes);

    public static Recording Read(string folder)
    {
        var name = $"{Path.GetFileName(Path.GetDirectoryName(folder))}/{Path.GetFileName(folder)}";
        var embeddings = Path.Combine(folder, "det", "embeddings.npy");
        var hasClasses = name.StartsWith("BDD100K", StringComparison.Ordinal);
        var reading = new ReadingOptions
        {
            Embeddings = File.Exists(embeddings) ? embeddings : null,
            Columns = hasClasses ? "frame,-,left,top,width,height,score,class" : null,
        };
        var truth = MotFiles.ReadTruth(folder);
        return new(name, ReadDetections(folder, reading), hasClasses ? truth with { Benchmark = Benchmark.Mot15 } : truth);
    }

    public Recording With(Embeddings? embeddings) => this with { Sequence = Sequence with { Embeddings = embeddings } };

    public Recording WithBoxes(Func<Box, Box> change) => new(
        Name,
        Sequence with { Detections = [.. Sequence.Detections.Select(detection => detection with { Box = change(detection.Box) })] },
        Truth with { Boxes = [.. Truth.Boxes.Select(box => box with { Box = change(box.Box) })] });

    public Recording Transposed() => WithBoxes(box => new(box.Top, box.Left, box.Height, box.Width));

    public Recording Mirrored() => WithBoxes(box => box with { Left = -box.Left - box.Width, Top = -box.Top - box.Height });

    /// <summary>Without a random fiftieth of its detections, and played backward for an odd seed.</summary>
    public Recording Varied(int seed)
    {
        var random = new Random(seed);
        var rows = Enumerable.Range(0, Sequence.Detections.Count).Where(_ => random.Next(50) > 0).ToList();
        var detections = rows.Select(row => Sequence.Detections[row]).Select(found => found with { Frame = Played(found.Frame) });
        var looks = Sequence.Embeddings is { } all ? new Embeddings(rows.SelectMany(row => all[row].ToArray()).ToArray(), all.Size) : null;
        return new(
            Name,
            new([.. detections], Sequence.FramesPerSecond) { Embeddings = looks },
            Truth with { Boxes = [.. Truth.Boxes.Select(box => box with { Frame = Played(box.Frame) })] });

        int Played(int frame) => seed % 2 == 1 ? -frame : frame;
    }

    public Scores Score(TrackingResult result) => Scores.Evaluate(Truth.Boxes, result.Boxes, Truth.Benchmark);

    private static Sequence ReadDetections(string folder, ReadingOptions reading) => new Tracking.Files.SequencePath(folder).HasDetections
        ? MotFiles.ReadSequence(folder, reading)
        : new([], new Tracking.Files.SequencePath(folder).Complete(reading).FramesPerSecond ?? Sequence.UsualFramesPerSecond);
}
