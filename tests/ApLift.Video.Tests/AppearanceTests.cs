using System.Numerics;
using System.Numerics.Tensors;
using ApLift.Tracking;
using ApLift.Video.Appearance;

namespace ApLift.Video.Tests;

public class AppearanceTests
{
    [Test]
    public void TheDescriptorTellsApartFiguresWhoseColoursDifferOnlyInPlace()
    {
        using var scratch = new ScratchFolder();
        var stage = new Stage(
            30,
            new(Stage.Red, Stage.Blue, frame => new(40 + (3 * frame), 20)),
            new(Stage.Blue, Stage.Red, frame => new(200 - (3 * frame), 80)),
            new(Stage.Red, Stage.Red, frame => new(20 + (4 * frame), 140)));
        var embeddings = Footage.Open(stage.WriteVideo(scratch["clip.avi"])).Observe(stage.Sequence).Sequence.Embeddings!;
        var truth = stage.Truth;
        var likeness = (
            from a in Enumerable.Range(0, truth.Count)
            from b in Enumerable.Range(0, a)
            select (IsSame: truth[a].Id == truth[b].Id, Value: TensorPrimitives.CosineSimilarity(embeddings[a], embeddings[b])))
            .ToLookup(pair => pair.IsSame, pair => pair.Value);
        Assert.That(likeness[true].Min(), Is.GreaterThan(likeness[false].Max() + 0.5));
    }

    [Test]
    public void TheDiscriminantPrefersASmallSteadyDifferenceToALargeRestlessOne()
    {
        const int Length = 40;
        var random = new Random(1);
        var examples = Enumerable.Range(0, 2000).Select(index => Example(index % 2)).ToList();
        var changes = examples.Zip(examples.Skip(2), (a, b) => a.Zip(b, (x, y) => x - y).ToArray());
        var discriminant = new Discriminant(Length, examples, changes);
        Assert.That(Distance(Plain(0, 1), Plain(0, 0)), Is.GreaterThan(2 * Distance(Plain(5, 0), Plain(0, 0))));

        float[] Plain(float restless, float steady) => [restless, steady, .. new float[Length - 2]];

        float[] Example(int kind) => [.. Plain(10 * random.NextSingle(), kind).Select(value => value + (0.1f * random.NextSingle()))];

        float Distance(float[] a, float[] b) => TensorPrimitives.Distance(Projected(a), Projected(b));

        float[] Projected(float[] vector)
        {
            var projection = new float[Discriminant.Size];
            discriminant.Project(vector, projection);
            return projection;
        }
    }

    [Test]
    public void OneDetectionPointsAndGivenEmbeddingsAreAllTaken()
    {
        using var scratch = new ScratchFolder();
        var stage = Stage.Walking(3);
        var footage = Footage.Open(stage.WriteVideo(scratch["clip.avi"]));
        var points = stage.Sequence.Detections.Select(found => found with { Box = Box.Point(found.Box.CentreX, found.Box.CentreY) });
        var given = new Embeddings(new float[9], 1);
        Assert.That(footage.Observe(new([stage.Sequence.Detections[4]], Stage.Rate)).Sequence.Embeddings!.Count, Is.EqualTo(1));
        Assert.That(footage.Observe(new([.. points], Stage.Rate) { HasPoints = true }).Sequence.Embeddings!.Count, Is.EqualTo(9));
        Assert.That(footage.Observe(stage.Sequence with { Embeddings = given }).Sequence.Embeddings, Is.SameAs(given));
        Assert.That(footage.Observe(new([], Stage.Rate)).Sequence.Embeddings, Is.Null);
    }

    [TestCase(new[] { -1, 3, 64, 32 }, null, null, ReidPixels.ImageNet, TestName = "AsTorchreidExportsIt")]
    [TestCase(new[] { 4, 3, 8, 4 }, 100f, null, ReidPixels.Bytes, TestName = "AsFastReidExportsItWithAFixedBatch")]
    [TestCase(new[] { -1, 3, -1, -1 }, null, ReidPixels.Shares, ReidPixels.Shares, TestName = "OfAnySizeAndWithPixelsAsTold")]
    public void ANetworkGetsEachBoxInTheValuesThatItExpects(int[] shape, float? subtracted, ReidPixels? told, ReidPixels expected)
    {
        using var scratch = new ScratchFolder();
        var stage = Stage.Walking(3);
        var options = new VideoOptions { Reid = new TinyNetwork(shape, subtracted).Write(scratch["net.onnx"]), ReidPixels = told };
        var embeddings = Footage.Open(stage.WriteImages(scratch["images"])).Observe(stage.Sequence, options).Sequence.Embeddings!;
        Assert.That((embeddings.Count, embeddings.Size), Is.EqualTo((9, 3)));
        foreach (var (row, box) in stage.Truth.Index())
        {
            var vector = new Vector3(embeddings[row]);
            var seen = expected switch
            {
                ReidPixels.ImageNet => 255 * ((vector * new Vector3(0.229f, 0.224f, 0.225f)) + new Vector3(0.485f, 0.456f, 0.406f)),
                ReidPixels.Shares => 255 * vector,
                _ => vector + new Vector3(subtracted!.Value),
            };
            var actor = stage.Actors[box.Id - 1];
            Assert.That(Vector3.Distance(seen, (actor.Shirt + actor.Trousers) / 2), Is.LessThan(12));
        }
    }

    [Test]
    public void NetworksSurviveFuzzing()
    {
        using var scratch = new ScratchFolder();
        var path = new TinyNetwork([-1, 3, 8, 4], Subtracted: 100).Write(scratch["net.onnx"]);
        Fuzzer.Run(File.ReadAllBytes(path), 1000, bytes =>
        {
            File.WriteAllBytes(path, bytes);
            using var network = Reid.ReidNetwork.Load(path, pixels: null);
            Assert.That(network.Run(new float[network.BatchSize * 3 * network.Height * network.Width]), Is.Not.Empty);
        });
    }

    [Test]
    public void AnUnfitNetworkIsRefusedWithItsCause()
    {
        using var scratch = new ScratchFolder();
        var stage = Stage.Walking(1);
        var footage = Footage.Open(stage.WriteImages(scratch["images"]));
        AssertRefused(scratch["missing.onnx"], "there is no such file");
        AssertRefused(scratch.Write("weights.pth", "no network"), "it is no ONNX model");
        AssertRefused(new TinyNetwork([-1, 256, 128, 3]).Write(scratch["last.onnx"]), "the shape [any, 256, 128, 3]");
        AssertRefused(new TinyNetwork([1, 3, 8, 4], float.NaN).Write(scratch["nan.onnx"]), "no finite numbers");

        void AssertRefused(string path, string cause) => Assert.That(
            () => footage.Observe(stage.Sequence, new() { Reid = path }), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }
}
