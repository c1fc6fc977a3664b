namespace ApLift.Tracking;

/// <summary>The detections of one video.</summary>
/// <param name="Detections">In any order.</param>
/// <param name="FramesPerSecond">The rate at which frame numbers advance.</param>
public sealed record Sequence(IReadOnlyList<Detection> Detections, double FramesPerSecond)
{
    /// <summary>The rate that is assumed where none is known.</summary>
    public const double UsualFramesPerSecond = 30;

    /// <summary>What each detection looks like, from any re-identification network; null to track from the boxes alone.</summary>
    public Embeddings? Embeddings { get; init; }

    /// <summary>Whether the detections are places without a size, made by <see cref="Box.Point"/>. Then so are the tracks.</summary>
    public bool HasPoints { get; init; }

    /// <summary>
    /// The time of each frame in seconds, where frames are not evenly spaced; null if they are. Only these frames exist, so no gap is
    /// filled at another. Frame numbers still advance at roughly <see cref="FramesPerSecond"/>.
    /// </summary>
    public IReadOnlyDictionary<int, double>? FrameTimes { get; init; }

    /// <summary>Null to estimate the camera's motion and cuts from the detections.</summary>
    internal CameraSteps? Camera { get; init; }

    internal Origin Origin { get; init; } = Origin.None;

    /// <summary>Each detection's place in the input; null if no row of the input was left out.</summary>
    internal IReadOnlyList<int>? InputRows { get; init; }

    /// <summary>A detection's place in the input, from 0. It exceeds the detection's index after rows that were left out.</summary>
    public int RowOf(int detection) => InputRows?[detection] ?? detection;

    /// <summary>Whether the video has this frame, so that a box may be filled in there.</summary>
    internal bool HasFrame(int frame) => FrameTimes?.ContainsKey(frame) ?? true;

    /// <summary>The time of a frame that the video has.</summary>
    internal double SecondsAt(int frame) => FrameTimes?[frame] ?? (frame / FramesPerSecond);

    internal void Validate()
    {
        if (TrackingLimits.FaultOfRate(FramesPerSecond) is { } badRate) throw new InputException(badRate);
        if (Detections.Count > TrackingLimits.Boxes)
            throw new InputException($"there are {Detections.Count} detections; the limit is {TrackingLimits.Boxes}");
        for (var row = 0; row < Detections.Count; row++)
        {
            if (TrackingLimits.FaultOf(Detections[row], HasPoints) is { } fault) throw new InputException($"detection {row}: {fault}");
            if (!HasFrame(Detections[row].Frame)) throw new InputException($"detection {row}: frame {Detections[row].Frame} has no time");
        }
        ValidateTimes();
        if (Embeddings is not null && Embeddings.Count != Detections.Count) throw Embeddings.Mismatch(Embeddings.Count, Detections.Count);
    }

    private void ValidateTimes()
    {
        if (FrameTimes is null) return;
        var previous = double.NegativeInfinity;
        foreach (var (frame, seconds) in FrameTimes.OrderBy(entry => entry.Key))
        {
            if (!double.IsFinite(seconds)) throw new InputException($"the time of frame {frame} is not a finite number");
            if (seconds <= previous) throw new InputException($"the time of frame {frame} is not later than that of the frame before");
            previous = seconds;
        }
    }
}

/// <summary>
/// One vector for each detection, in the detections' order. Only directions matter, and no particular scale of similarities.
/// </summary>
public sealed class Embeddings
{
    private readonly ReadOnlyMemory<float> values;

    /// <summary>Wraps the vectors without copying them.</summary>
    /// <param name="values">One vector after another.</param>
    /// <param name="size">The length of each vector.</param>
    /// <exception cref="InputException">A value is not finite, or the values make no whole vectors.</exception>
    public Embeddings(ReadOnlyMemory<float> values, int size)
    {
        if (size is < 1 or > TrackingLimits.EmbeddingSize)
            throw new InputException($"an embedding has {size} values; it must have 1 to {TrackingLimits.EmbeddingSize}");
        if (values.Length % size != 0) throw new InputException($"{values.Length} values make no whole embeddings of {size}");
        var all = values.Span;
        for (var i = 0; i < all.Length; i++)
        {
            if (!float.IsFinite(all[i])) throw new InputException(FormattableString.Invariant($"embedding {i / size} holds {all[i]}"));
        }
        this.values = values;
        Size = size;
    }

    /// <summary>The length of each vector.</summary>
    public int Size { get; }

    /// <summary>The number of vectors.</summary>
    public int Count => values.Length / Size;

    internal ReadOnlySpan<float> this[int row] => values.Span.Slice(row * Size, Size);

    internal static InputException Mismatch(long count, long detectionCount) =>
        new($"{Plural.Of(count, "embedding")} for {Plural.Of(detectionCount, "detection")}; each detection needs one");

    internal Embeddings Take(IReadOnlyList<int> rows)
    {
        var taken = new float[rows.Count * Size];
        for (var i = 0; i < rows.Count; i++) this[rows[i]].CopyTo(taken.AsSpan(i * Size));
        return new(taken, Size);
    }
}
