using ApLift.Tracking.Training;

namespace ApLift.Tracking;

/// <summary>How far training has come.</summary>
/// <param name="Stage">The stage that starts, counted from 1.</param>
/// <param name="StageCount">The number of stages.</param>
/// <param name="Name">What it does.</param>
public readonly record struct TrainingProgress(int Stage, int StageCount, string Name);

/// <summary>Makes models, on the calling thread.</summary>
public static class Trainer
{
    /// <summary>Of all clips together, which bounds the time and the memory that training takes.</summary>
    internal const long MostBoxes = 12_000_000;

    /// <summary>Few sequences are varied many times over, so that there is enough to learn from.</summary>
    private const int VariantsPerBox = 30;

    /// <summary>In each round, the graph network learns from its own mistakes on new clips. The rounds take most of the boxes.</summary>
    private const int MostRounds = 10, LeastRounds = 3;

    /// <summary>In boxes: a smaller round would have only short clips.</summary>
    private const long LeastForRound = 30_000;

    /// <summary>In boxes. The other networks are small, and learn no more from more.</summary>
    private const long MostForSmallLesson = 600_000;

    /// <summary>Trains a model from scratch. On one kind of processor, the same sequences and seed give the same model.</summary>
    /// <param name="sequences">What to learn from. For one without detections, a detector is simulated.</param>
    /// <param name="seed">Decides the samples and the first weights.</param>
    /// <param name="progress">Called on this thread before each stage.</param>
    /// <param name="cancellation">Abandons the training.</param>
    /// <exception cref="InputException">A detection is out of range, or the detections do not match the ground truth.</exception>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public static TrackingModel Train(
        IReadOnlyList<LabelledSequence> sequences, int seed = 0, Action<TrainingProgress>? progress = null,
        CancellationToken cancellation = default) => Train(sequences, MostBoxes, seed, progress, cancellation);

    internal static TrackingModel Train(
        IReadOnlyList<LabelledSequence> sequences, long mostBoxes, int seed, Action<TrainingProgress>? progress,
        CancellationToken cancellation)
    {
        foreach (var labelled in sequences) labelled.Sequence.Validate();
        var random = new Random(seed);
        var clips = new ClipMaker(sequences, random);
        if (!clips.HasLinks)
            throw new InputException("there is nothing to learn from: no object of the ground truth is detected in two frames");
        var model = new TrackingModel();
        var teacher = new Teacher(model, clips, random, cancellation);
        var boxes = Math.Min(VariantsPerBox * clips.Size, mostBoxes);
        var perSmallLesson = Math.Min(boxes / 10, MostForSmallLesson);
        var rounds = (int)Math.Clamp(boxes / LeastForRound, LeastRounds, MostRounds);
        var perRound = (boxes - (4 * perSmallLesson)) / rounds;
        // Most looks are simulated, so the same boxes can teach them many times over.
        var forLooks = 2 * Math.Min(boxes, MostForSmallLesson);
        (string Name, Action Run)[] stages =
        [
            ("links alone", () => teacher.TeachLinksAlone(perSmallLesson)),
            .. Enumerable.Range(1, rounds).Select(Round),
            ("pairs", teacher.TeachPairs),
            ("appearance", () => teacher.TeachLooks(forLooks)),
            ("strays, smoothing and confidence", () => teacher.TeachFinishing(2 * perSmallLesson)),
        ];
        foreach (var (index, (name, run)) in stages.Index())
        {
            progress?.Invoke(new(index + 1, stages.Length, name));
            run();
        }
        return model;

        (string, Action) Round(int round)
        {
            var gathersPairs = round > rounds / 2 && (rounds - round) * perRound < MostForSmallLesson;
            return ($"links in their graph, round {round}",
                () => teacher.TeachLinksInContext(perRound, (double)round / rounds, gathersPairs));
        }
    }
}
