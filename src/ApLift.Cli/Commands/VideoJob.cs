using ApLift.Tracking;
using ApLift.Video;
using ApLift.Video.Frames;

namespace ApLift.Cli;

/// <summary>What track is to do with the video of one sequence.</summary>
/// <param name="Path">The video, or the folder of images.</param>
/// <param name="Options">How it belongs to the detections.</param>
/// <param name="SavedEmbeddings">Where the vectors go, or null.</param>
internal sealed record VideoJob(string Path, VideoOptions Options, string? SavedEmbeddings)
{
    public string?[] Inputs => [.. FrameSource.At(Path).Files, Options.Reid];

    /// <summary>Reads the detections, and goes through the video.</summary>
    public Observation Observe(string detections, ReadingOptions reading, Run run)
    {
        if (Options.Reid is not null && reading.Embeddings is not null) throw new InputException("give --reid or --embeddings, not both");
        var footage = Footage.Open(Path);
        var sequence = MotFiles.ReadSequence(detections, footage.Reading(reading));
        var seen = footage.Observe(sequence, Options with { Notice = run.Notice, Progress = run.ShowFrames }, run.Cancellation);
        run.Say($"{Path}: {footage.Width}x{footage.Height}, {Describe(seen.Sequence.Camera)}");
        return seen;
    }

    /// <summary>The job of one of several sequences, whose paths lie in its folder.</summary>
    public VideoJob In(string folder) => this with
    {
        Path = System.IO.Path.Combine(folder, Path),
        SavedEmbeddings = SavedEmbeddings is null ? null : System.IO.Path.Combine(folder, SavedEmbeddings),
    };

    private static string Describe(CameraSteps? camera)
    {
        if (camera is null) return "too little background to follow the camera by";
        var moves = camera.Steps.Count(step => !step.IsCut && step != CameraStep.None);
        var cuts = camera.Steps.Count(step => step.IsCut);
        var motion = moves == 0 ? "the camera stands still" : $"the camera moves in {moves} of {camera.Steps.Length + 1} frames";
        return $"{motion}, {Plural.Of(cuts, "cut")}";
    }
}
