using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Tests;

internal sealed class SceneTests
{
    [Test]
    public void AStillCameraStaysStill()
    {
        var scene = new Scene(new Street(people: 30).ToSequence());
        Assert.That(Enumerable.Range(1, 199).Average(frame => StepInto(scene, frame + 1).Length()),
            Is.LessThan(0.3));
    }

    [Test]
    public void JitterInASlowVideoIsNoMotionOfTheCamera()
    {
        var stage = new Stage(seed: 1) { Rate = 5 };
        for (var frame = 0; frame < 400; frame++)
        {
            for (var person = 0; person < 4; person++) stage.Put(frame, person, 200 + (300 * person) + (0.5 * frame), 400, 50, 120);
        }
        var scene = new Scene(stage.Sequence);
        Assert.That(Enumerable.Range(1, 399).Count(frame => StepInto(scene, frame).Length() > 0.01), Is.LessThan(40));
    }

    [Test]
    public void AJerkOfTheCameraIsFoundAndBreaksNoTrack()
    {
        var street = new Street(people: 20);
        var sequence = street.ToSequence().Map(detection => detection with { Box = Jerked(detection.Box, detection.Frame) });
        var scene = new Scene(sequence);
        Assert.That(StepInto(scene, 101).X, Is.EqualTo(120).Within(8));
        var truth = street.ToTruth().ConvertAll(box => box with { Box = Jerked(box.Box, box.Frame) });
        Assert.That(Scores.Evaluate(truth, Tracker.Track(sequence).Boxes).Idf1,
            Is.GreaterThan(Scores.Evaluate(truth, Tracker.Track(sequence, new() { CompensateCamera = false }).Boxes).Idf1 + 10));

        static Box Jerked(Box box, int frame) => frame > 100 ? box with { Left = box.Left + 120 } : box;
    }

    [Test]
    public void BordersAndDoorsAreFoundInAWorldThatThePixelsSteadied()
    {
        var sequence = new Street(people: 30).ToSequence();
        var steady = new Scene(sequence, new() { CompensateCamera = false });
        var shaken = new Scene(sequence.Map(detection => detection with { Box = Shaken(detection.Box, detection.Frame) }) with
        {
            Camera = new(2, [.. Enumerable.Range(2, 200).Select(frame => new CameraStep(1, new(Pan(frame) - Pan(frame - 1), 0)))]),
        });
        var nodes = Enumerable.Range(0, steady.Count).ToList();
        var atBorders = nodes.FindAll(node => steady.Clearance(steady.Slice[node], steady.Boxes[node]) < 0.5);
        var clearances = atBorders.Select(node => shaken.Clearance(shaken.Slice[node], shaken.Boxes[node]));
        Assert.That(clearances, Is.Not.Empty.And.All.LessThan(0.51));
        var doors = new Doors(steady, new(steady, steady.Seeds));
        var shakenDoors = new Doors(shaken, new(shaken, steady.Seeds));
        Assert.That(nodes.Select(node => shakenDoors.NearFixedPlace(node, 1) - doors.NearFixedPlace(node, 1)), Is.All.GreaterThan(-0.01));

        static float Pan(int frame) => 300 * MathF.Sin((frame - 1) / 20f);

        static Box Shaken(Box box, int frame) => box with { Left = box.Left + Pan(frame) };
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

    [Test]
    public void AVideoOnItsSideGetsTheSameTracks()
    {
        var turned = Samples.Sequence.Map(detection => detection with { Box = Transposed(detection.Box) });
        Assert.That(Tracker.Track(turned).Boxes.Select(box => box with { Box = Transposed(box.Box) }), Is.EqualTo(Samples.Tracked.Boxes));

        static Box Transposed(Box box) => new(box.Top, box.Left, box.Height, box.Width);
    }

    [Test]
    public void AGivenCameraIsTakenOutAndItsCutsEndTracks()
    {
        // One person stands still, whom the camera throws about; then comes another shot of someone in the same box.
        var random = new Random(1);
        var steps = Enumerable.Range(0, 59)
            .Select(i => new CameraStep(1, new(i < 29 ? random.Next(-300, 300) : 0, 0), IsCut: i == 39)).ToArray();
        var places = Enumerable.Range(0, 60).Select(frame => steps.Take(frame).Sum(step => step.Shift.X));
        var sequence = new Sequence([.. places.Select((x, frame) => new Detection(frame, new(x, 100, 40, 100), 0.9))], 25);
        var result = Tracker.Track(sequence with { Camera = new(1, steps) });
        Assert.That(result.Boxes.CountBy(box => box.Id).Select(track => track.Value), Is.EqualTo(new[] { 40, 20 }));
    }

    private static System.Numerics.Vector4 StepInto(Scene scene, int frame) =>
        scene.Camera.InFrame(frame, scene.Boxes[0]) - scene.Camera.InFrame(frame - 1, scene.Boxes[0]);
}
