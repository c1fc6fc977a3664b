using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Tests;

internal sealed class SceneTests
{
    [Test]
    public void AStillCameraStaysStill()
    {
        var scene = new Scene(new Street(people: 30).ToSequence());
        Assert.That(Enumerable.Range(1, 199).Average(frame => (scene.CameraAt(frame + 1) - scene.CameraAt(frame)).Length()),
            Is.LessThan(0.3));
    }

    [Test]
    public void AJerkOfTheCameraIsFoundAndBreaksNoTrack()
    {
        var street = new Street(people: 20);
        var sequence = street.ToSequence().Map(detection => detection with { Box = Jerked(detection.Box, detection.Frame) });
        var scene = new Scene(sequence);
        Assert.That((scene.CameraAt(101) - scene.CameraAt(100)).X, Is.EqualTo(120).Within(8));
        var truth = street.ToTruth().ConvertAll(box => box with { Box = Jerked(box.Box, box.Frame) });
        Assert.That(Scores.Evaluate(truth, Tracker.Track(sequence).Boxes).Idf1,
            Is.GreaterThan(Scores.Evaluate(truth, Tracker.Track(sequence, new() { CompensateCamera = false }).Boxes).Idf1 + 10));

        static Box Jerked(Box box, int frame) => frame > 100 ? box with { Left = box.Left + 120 } : box;
    }

    [Test]
    public void EmbeddingsTellWhoTurnedBack()
    {
        // Two people meet, are unseen for a moment, and each goes back the way they came.
        var (random, detections, looks) = (new Random(1), new List<Detection>(), new List<float>());
        foreach (var frame in Enumerable.Range(-50, 101).Where(frame => Math.Abs(frame) > 8))
        {
            for (var person = 0; person < 6; person++)
            {
                var left = person < 2 ? 500 + ((person == 0 ? -0.5 : 0.5) * Math.Abs(frame) * 2) : 250.0 * ((2 * person) - 7) + 500;
                detections.Add(new(frame, new(left + random.NextDouble(), 200, 50, 120), 0.9));
                looks.AddRange(Enumerable.Range(0, 6).Select(i => (i == person ? 1 : 0) + (0.2f * random.NextSingle())));
            }
        }
        var result = Tracker.Track(new(detections, 25) { Embeddings = new(looks.ToArray(), 6) });
        Assert.That(result.Boxes.Where(box => box.Detection >= 0).Select(box => (box.Id, box.Detection % 6)).Distinct().Count(),
            Is.EqualTo(6));
    }

    [Test]
    public void RescaledSimilaritiesGiveTheSameTracks()
    {
        var plain = Samples.Street.Looks.Chunk(Street.LookSize)
            .Select(look => look.Select(x => x / MathF.Sqrt(look.Sum(y => y * y))).ToArray()).ToList();
        Assert.That(DetectionsOfTracks(3), Is.EqualTo(DetectionsOfTracks(0)));

        // A constant part squeezes every cosine toward 1.
        List<(int, int)> DetectionsOfTracks(float constant)
        {
            var embeddings =
                new Embeddings(plain.SelectMany(look => look.Append(constant).Select(x => 7 * x)).ToArray(), Street.LookSize + 1);
            return [.. Tracker.Track(Samples.Sequence with { Embeddings = embeddings }).Boxes.Select(box => (box.Id, box.Detection))];
        }
    }

    [Test]
    public void UselessEmbeddingsAreLeftOutWithANotice([Values(0, 1)] float size)
    {
        var (random, notices) = (new Random(1), new List<string>());
        var noise = new Embeddings(Samples.Street.Looks.Select(_ => size * random.NextSingle()).ToArray(), Street.LookSize);
        Assert.That(Tracker.Track(Samples.Sequence with { Embeddings = noise }, null, new() { Notice = notices.Add }).Boxes,
            Is.EqualTo(Samples.Tracked.Boxes));
        Assert.That(notices, Has.One.Contains("do not tell objects apart"));
    }
}
