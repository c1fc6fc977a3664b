namespace ApLift.Tracking.Tests;

internal sealed class SmoothingTests
{
    [Test]
    public void ANoisyDetectorIsSmoothedInASlowVideoToo() => Assert.That(ErrorLeft(noise: 0.07, sway: 0), Is.LessThan(0.4));

    [Test]
    public void RestlessObjectsAreFollowed() => Assert.That(ErrorLeft(noise: 0.01, sway: 0.25), Is.LessThan(1));

    /// <summary>The mean error of the smoothed boxes, as a share of the detections'. Noise and sway are in box sizes.</summary>
    private static double ErrorLeft(double noise, double sway)
    {
        var stage = new Stage(seed: 1);
        var truth = (
            from frame in Enumerable.Range(1, 150)
            from person in Enumerable.Range(0, 5)
            let swing = sway * Math.Sin((0.6 + (0.1 * person)) * frame)
            select (Frame: frame, Box: new Box((300 * person) + (4 * frame) + (40 * swing), 200, 40 * (1 + swing), 100))).ToList();
        var detections = truth.ConvertAll(one => new Detection(one.Frame, Disturbed(one.Box), 0.9));
        var boxes = Tracker.Track(new(detections, 7)).Boxes.Where(box => box.Detection >= 0).ToList();
        return boxes.Sum(box => Error(box.Box, box.Detection)) / boxes.Sum(box => Error(detections[box.Detection].Box, box.Detection));

        double Error(Box box, int row) => 1 - box.Overlap(truth[row].Box);

        Box Disturbed(Box box) =>
            new(box.Left + Off(box.Width), box.Top + Off(box.Height), box.Width + Off(box.Width), box.Height + Off(box.Height));

        double Off(double size) => noise * size * stage.Normal();
    }
}
