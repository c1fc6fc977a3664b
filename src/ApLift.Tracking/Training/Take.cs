namespace ApLift.Tracking.Training;

/// <summary>A detection, and its embedding or none.</summary>
internal readonly record struct Sighting(Detection Detection, float[]? Look = null);

/// <summary>A stretch of video on its way to becoming a clip.</summary>
/// <param name="Seen">What the detector found.</param>
/// <param name="Truth">The objects.</param>
/// <param name="Rate">Frames a second.</param>
/// <param name="HasPoints">Whether only the boxes' centres are to be used.</param>
internal sealed record Take(List<Sighting> Seen, List<TrueBox> Truth, double Rate, bool HasPoints = false)
{
    /// <summary>Whether some tracks are false, and only their low probability says so. The scores must then stay as they are.</summary>
    public bool HasLookalikes { get; init; }

    public bool HasLooks => Seen is [{ Look: not null }, ..];

    public Take WithFrames(Func<int, int> change) => this with
    {
        Seen = Changed(detection => detection with { Frame = change(detection.Frame) }),
        Truth = Truth.ConvertAll(box => box with { Frame = change(box.Frame) }),
    };

    public Take WithBoxes(Func<Box, int, Box> change) => this with
    {
        Seen = Changed(detection => detection with { Box = change(detection.Box, detection.Frame) }),
        Truth = Truth.ConvertAll(box => box with { Box = change(box.Box, box.Frame) }),
    };

    public Take WithScores(Func<double, double> change) =>
        this with { Seen = Changed(detection => detection with { Score = change(detection.Score) }) };

    public Take WithDetections(Func<Detection, bool> keeps) => this with { Seen = Seen.FindAll(sighting => keeps(sighting.Detection)) };

    public LabelledSequence ToLabelled()
    {
        var take = HasPoints ? WithBoxes((box, _) => Box.Point(box.CentreX, box.CentreY)) : this;
        var size = Seen.FirstOrDefault().Look?.Length;
        var sequence = new Sequence(take.Seen.ConvertAll(sighting => sighting.Detection), Rate)
        {
            HasPoints = HasPoints,
            Embeddings = size is null ? null : new(Seen.SelectMany(sighting => sighting.Look!).ToArray(), size.Value),
        };
        return new(sequence, take.Truth);
    }

    private List<Sighting> Changed(Func<Detection, Detection> change) =>
        Seen.ConvertAll(sighting => sighting with { Detection = change(sighting.Detection) });
}
