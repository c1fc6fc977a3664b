using System.Text.RegularExpressions;
using ApLift.Tracking;

namespace ApLift.TrackingScores;

/// <summary>One detector's view of a video, with the ground truth.</summary>
internal sealed partial record Recording(string Folder, Sequence Sequence, GroundTruth Truth)
{
    /// <summary>The same for all detectors.</summary>
    public string Video => Detector().Replace(Path.GetFileName(Folder), "");

    public LabelledSequence Labelled => new(Sequence, Truth.Boxes);

    public static Recording Read(string folder, string? embeddings = null) =>
        new(folder, MotFiles.ReadSequence(folder, new() { Embeddings = embeddings }), MotFiles.ReadTruth(folder));

    public Recording Where(Func<int, bool> keepsFrame)
    {
        var (sequence, truth) = Tracking.Training.Augmentation.Select(Labelled, keepsFrame);
        return this with { Sequence = sequence, Truth = Truth with { Boxes = truth } };
    }

    public Recording With(Embeddings? embeddings) => this with { Sequence = Sequence with { Embeddings = embeddings } };

    public Scores Score(TrackingOptions options) => Scores.Evaluate(Truth.Boxes, Tracker.Track(Sequence, options).Boxes, Truth.Benchmark);

    [GeneratedRegex("-(DPM|FRCNN|SDP|yolox)$")]
    private static partial Regex Detector();
}
