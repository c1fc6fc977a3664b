using ApLift.Tracking.Linking;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Tests;

internal sealed class TwinsTests
{
    private const int Frames = 100, Bystanders = 5;

    [Test]
    public void TwoObjectsThatComeOutOfOneBoxAreNoTwins()
    {
        var parting = Enumerable.Range(60, 40).ToList();
        Detection[] detections =
            [.. Samples.Walker(Enumerable.Range(1, 60), 500, 0), .. Samples.Walker(parting, 795, -5), .. Samples.Walker(parting, 205, 5)];
        var scene = new Scene(new(detections, 25), new() { CompensateCamera = false });
        var tracklets = Enumerable.Range(0, scene.Count).GroupBy(node => scene.Row[node] < 60 ? 0 : (scene.Row[node] - 20) / 40);
        var merged = Twins.Merge(scene, [.. tracklets.Select(nodes => nodes.ToArray())]);
        Assert.That(merged.Select(nodes => nodes.Length), Is.EquivalentTo([99, 40]));
    }

    [TestCase(0.5, null, false)]
    [TestCase(0.5, true, true)]
    [TestCase(0.3, true, false)]
    [TestCase(0.72, null, true)]
    [TestCase(0.72, false, false)]
    [TestCase(0.85, false, true)]
    public void LooksDecideWhereTheOverlapIsInDoubt(double overlap, bool? lookAlike, bool areTwins)
    {
        const double Width = 50;
        const int Objects = Bystanders + 2;
        var random = new Random(1);
        var detections = new List<Detection>();
        var looks = new List<float>();
        foreach (var frame in Enumerable.Range(1, Frames))
        {
            for (var bystander = 0; bystander < Bystanders; bystander++) Add(frame, 300 + (200 * bystander), look: bystander);
            Add(frame, 0, look: Bystanders);
            Add(frame, Width * (1 - overlap) / (1 + overlap), look: lookAlike == true ? Bystanders : Bystanders + 1);
        }
        var sequence = new Sequence(detections, 25) { Embeddings = lookAlike is null ? null : new(looks.ToArray(), Objects) };
        var scene = new Scene(sequence, new() { CompensateCamera = false });
        var tracklets = Enumerable.Range(0, scene.Count).GroupBy(node => scene.Row[node] % Objects);
        Assert.That(Twins.Merge(scene, [.. tracklets.Select(nodes => nodes.ToArray())]), Has.Count.EqualTo(Objects - (areTwins ? 1 : 0)));

        void Add(int frame, double left, int look)
        {
            detections.Add(new(frame, new(left + frame, 200, Width, 120), 0.9));
            looks.AddRange(Enumerable.Range(0, Objects).Select(i => (i == look ? 1 : 0) + (0.2f * random.NextSingle())));
        }
    }
}
