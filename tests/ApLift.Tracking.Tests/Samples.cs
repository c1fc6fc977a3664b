namespace ApLift.Tracking.Tests;

internal static class Samples
{
    public static Street Street { get; } = new();

    public static Sequence Sequence { get; } = Street.ToSequence();

    public static List<TrueBox> Truth { get; } = Street.ToTruth();

    public static TrackingResult Tracked => field ??= Tracker.Track(Sequence);

    public static Sequence ToSequence(this Street street) =>
        new(street.Detections.ConvertAll(row => new Detection(row.Frame, BoxOf(row), row.Score)), Street.Rate);

    public static List<TrueBox> ToTruth(this Street street) => street.Truth.ConvertAll(row => new TrueBox(row.Frame, row.Id, BoxOf(row)));

    public static Embeddings ToEmbeddings(this Street street) => new(street.Looks.ToArray(), Street.LookSize);

    public static Sequence Map(this Sequence sequence, Func<Detection, Detection> change) =>
        sequence with { Detections = [.. sequence.Detections.Select(change)] };

    /// <summary>One person who walks to the right, seen in the given frames.</summary>
    public static IEnumerable<Detection> Walker(IEnumerable<int> frames, double left = 100, double pace = 3) =>
        frames.Select(frame => new Detection(frame, new(left + (pace * frame), 200, 50, 120), 0.9));

    /// <summary>The boxes without the indices of their detections.</summary>
    public static List<TrackedBox> Shown(this TrackingResult result) => [.. result.Boxes.Select(box => box with { Detection = 0 })];

    private static Box BoxOf(Street.Row row) => new(row.Left, row.Top, row.Width, row.Height);
}
