using System.CommandLine;
using ApLift.Formats;
using ApLift.Tracking;
using ApLift.Tracking.Files;

namespace ApLift.Cli;

internal static class TrainCommand
{
    public static Command Create()
    {
        var sequences = new Argument<string[]>("SEQUENCE")
        {
            Description = "Folders with detections and ground truth, of boxes or of points, or folders of such sequences",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--output", "-o") { HelpName = "MODEL", Description = "Write the model here", Required = true };
        var seed = new Option<int>("--seed") { HelpName = "N", Description = "Decides the samples and the first weights [default: 0]" };
        var quiet = RunOptions.Quiet();
        var command = new Command("train", "Learn a model for 'aplift track' from sequences with ground truth.")
        {
            sequences,
            output,
            seed,
            quiet,
        };
        var reading =
            new SequenceOptions(command, "The path of the embeddings in each sequence", $"{SequencePath.EmbeddingsFile}, where it exists");
        command.SetAction(parsed =>
            Train(parsed.GetRequiredValue(sequences), reading.Read(parsed), parsed.GetRequiredValue(output), parsed.GetValue(seed),
                parsed.GetValue(quiet)));
        return command;
    }

    private static int Train(string[] paths, ReadingOptions reading, string outputPath, int seed, bool isQuiet)
    {
        var places = paths.SelectMany(path => SequencePath.ListIn(path, SequencePath.TruthFile, Messages.Notice) ?? [new(path)]).ToList();
        var output = new RunSettings(new(), null, null, isQuiet).ReserveResult(outputPath, places.SelectMany(place => place.Files));
        using var interruption = new Interruption(() => { });
        var sequences = places.ConvertAll(place => Read(place, reading));
        var detections = sequences.Sum(labelled => labelled.Sequence.Detections.Count);
        Say($"{Plural.Of(sequences.Count, "sequence")}, {Plural.Of(detections, "detection")}");
        if (places.Count(place => !place.HasDetections) is > 0 and var simulated)
            Messages.Notice($"a detector is simulated for each sequence that has no detections: {simulated} of {places.Count}");
        var model = Trainer.Train(sequences, seed, stage => Say($"stage {stage.Stage} of {stage.StageCount}: {stage.Name}"));
        model.Save(output);
        Say($"wrote {output.Name}, a model for {(model.UsesAppearance ? "boxes, with or without embeddings" : "boxes alone")}");
        return ExitStatus.Result;

        void Say(string line)
        {
            if (!isQuiet) Messages.Write($"{ProcessClock.Elapsed.TotalSeconds,5:F0} s  {line}");
        }
    }

    private static LabelledSequence Read(SequencePath place, ReadingOptions reading)
    {
        if (File.Exists(place.Given) && InputFile.Find(new SequencePath(place.Folder).Truth) is null)
            throw new InputException($"{place.Given}: give a folder with {SequencePath.DetectionsFile} and {SequencePath.TruthFile}");
        if (!place.HasDetections) return ReadTruthAlone(place, reading);
        var embeddings = reading.Embeddings is { } given
            ? Path.Combine(place.Folder, given)
            : InputFile.Find(Path.Combine(place.Folder, SequencePath.EmbeddingsFile));
        var sequence = MotFiles.ReadSequence(place.Given, reading with { Embeddings = embeddings, Notice = Messages.Notice });
        var truth = MotFiles.ReadTruth(place.IsFolder ? place.Given : place.Folder);
        if (sequence.FrameTimes is not null || truth.TimeScale is not null)
            throw new InputException($"{place.Given}: training needs numbered frames, not times; add a column named frame");
        if (truth.Boxes.Count > 0 && truth.HasPoints != sequence.HasPoints)
            throw new InputException($"{place.Given}: its detections and its ground truth must both be boxes, or both be points");
        return new(sequence, truth.Boxes);
    }

    private static LabelledSequence ReadTruthAlone(SequencePath place, ReadingOptions reading)
    {
        var truth = MotFiles.ReadTruth(place.Given);
        if (truth.TimeScale is not null)
            throw new InputException($"{place.Given}: training needs numbered frames, not times; add a column named frame");
        var rate = place.Complete(reading).FramesPerSecond;
        if (rate is null) Messages.Notice($"{place.Given}: no seqinfo.ini gives the frame rate, so 30 is assumed; --fps sets it");
        return new(new([], rate ?? Sequence.UsualFramesPerSecond) { HasPoints = truth.HasPoints }, truth.Boxes);
    }
}
