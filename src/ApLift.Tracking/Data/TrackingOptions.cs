namespace ApLift.Tracking;

/// <summary>Which model to track with, and which steps to take. All are on by default.</summary>
public sealed record TrackingOptions
{
    /// <summary>The networks that give the costs; null for <see cref="TrackingModel.Default"/>.</summary>
    public TrackingModel? Model { get; init; }

    /// <summary>There are at most this many objects, as in a closed arena, so tracks are joined over any gap. Null if unknown.</summary>
    public int? Objects { get; init; }

    /// <summary>The longest time between two detections of a track that follow each other. Null leaves it to the tracker.</summary>
    public TimeSpan? MaxGap { get; init; }

    /// <summary>Keeps objects of different classes apart, and gives each track a class. Off, the classes are ignored.</summary>
    public bool UseClasses { get; init; } = true;

    /// <summary>Estimates the camera's motion from the boxes and takes it out, and ends all tracks at a cut.</summary>
    public bool CompensateCamera { get; init; } = true;

    /// <summary>Prices every pair of a track that is up to two seconds apart. Off, only a track's steps cost anything.</summary>
    public bool LiftedEdges { get; init; } = true;

    /// <summary>Judges doubtful links again by the motion before and after them, and cuts those that are implausible.</summary>
    public bool Split { get; init; } = true;

    /// <summary>Solves again over tracklets, for links of up to sixteen seconds, and for longer ones of standing objects.</summary>
    public bool LongLinks { get; init; } = true;

    /// <summary>Drops fragments and track ends that are probably no objects.</summary>
    public bool DropStrays { get; init; } = true;

    /// <summary>Fills the gaps of tracks with boxes.</summary>
    public bool Interpolate { get; init; } = true;

    /// <summary>Smooths the boxes along each track. Off, detected boxes come back exactly as given.</summary>
    public bool Smooth { get; init; } = true;

    /// <summary>Off, the graph network prices each link from its own features, to measure what its messages are worth.</summary>
    internal bool PassesMessages { get; init; } = true;

    /// <summary>Sees the problem over detections before it is solved.</summary>
    internal Action<ProblemSource>? Inspect { get; init; }

    /// <summary>Has the last word on the finished boxes, before they are counted.</summary>
    internal Func<List<TrackedBox>, List<TrackedBox>>? Review { get; init; }

    /// <exception cref="InputException">An option is out of its range.</exception>
    internal void Validate()
    {
        if (Objects < 1) throw new InputException($"objects: {Objects} is below the least value, 1");
        if (MaxGap < TimeSpan.Zero) throw new InputException("max-gap: it must not be negative");
    }
}
