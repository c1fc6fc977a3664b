using System.Numerics.Tensors;
using ApLift.Tracking;

namespace ApLift.TrackingScores;

/// <summary>What embeddings are worth: trains on one half of the one video that has real ones, and scores the other half.</summary>
internal static class Halves
{
    private const int LastOfFirstHalf = 262;

    public static void Print(string data)
    {
        var recordings = Array.ConvertAll(["MOT17-09-FRCNN", "MOT17-09-SDP"], name =>
            Recording.Read(Path.Combine(data, "MOT17", name), Path.Combine(data, "MOT17", name, "det", "embeddings.npy")));
        Console.WriteLine("\n| IDF1 on | Boxes alone | With embeddings | Rescaled |\n| --- | ---: | ---: | ---: |");
        foreach (var isFirst in (bool[])[true, false])
        {
            var model =
                Trainer.Train([.. recordings.Select(whole => whole.Where(frame => (frame <= LastOfFirstHalf) != isFirst).Labelled)]);
            var unseen = Array.ConvertAll(recordings, whole => whole.Where(frame => (frame <= LastOfFirstHalf) == isFirst));
            CrossValidation.PrintRow(isFirst ? "First half" : "Second half", [Idf1(_ => null), Idf1(given => given), Idf1(Rescaled)]);

            double Idf1(Func<Embeddings, Embeddings?> change) => Scores.Combine(unseen.Select(half =>
                half.With(change(half.Sequence.Embeddings!)).Score(new() { Model = model }))).Idf1;
        }
    }

    /// <summary>A constant part, three times the vector's length, turns each cosine c into 0.9 + c / 10.</summary>
    private static Embeddings Rescaled(Embeddings given) => new(
        Enumerable.Range(0, given.Count).SelectMany(row => (float[])[.. given[row], 3 * TensorPrimitives.Norm(given[row])]).ToArray(),
        given.Size + 1);
}
