using ApLift.Tracking.Models;

namespace ApLift.Tracking.Tests;

internal sealed class ModelFileTests
{
    private static readonly byte[] Valid = ModelFile.ToBytes(TrackingModel.Default);

    [Test]
    public void AModelOfEachVersionTracksAndIsSavedWhole([Values(1, 3, 4)] int version, [Values] bool withEmbeddings)
    {
        using var scratch = new ScratchFolder();
        var model = TrackingModel.Load(Path.Combine(Folders.Repository, "tests", "ApLift.Tracking.Tests", $"version-{version}.model"));
        var sequence = Samples.Sequence with { Embeddings = withEmbeddings ? Samples.Street.ToEmbeddings() : null };
        var boxes = Tracker.Track(sequence, new() { Model = model }).Boxes;
        Assert.That(Scores.Evaluate(Samples.Truth, boxes).Idf1, Is.GreaterThan(90));
        Assert.That(model.UsesAppearance);
        model.Save(scratch["again"]);
        Assert.That(Tracker.Track(sequence, new() { Model = TrackingModel.Load(scratch["again"]) }).Boxes, Is.EqualTo(boxes));
    }

    [Test]
    public void RefusesOtherFilesByTheirCause()
    {
        AssertRefused([], "this is no model");
        AssertRefused("1,-1,10,10,5,5,1,-1,-1,-1"u8.ToArray(), "this is no model");
        AssertRefused([.. Valid[..12], 5, .. Valid[13..]], "format version 5");
        AssertRefused(Valid[..^1], "damaged");
        AssertRefused([.. Valid, 0], "damaged");
        AssertRefused([.. Valid[..500], (byte)(Valid[500] ^ 1), .. Valid[501..]], "damaged");
        var broken = new TrackingModel();
        broken.Blend.Standardiser.Mean[0][0] = float.NaN;
        AssertRefused(ModelFile.ToBytes(broken), "damaged");

        static void AssertRefused(byte[] bytes, string cause) =>
            Assert.That(() => ModelFile.Read(new MemoryStream(bytes), "m"), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    [Test]
    public void SurvivesFuzzing() => Fuzzer.Run(Valid, 200, bytes => ModelFile.Read(new MemoryStream(bytes), "m"));
}
