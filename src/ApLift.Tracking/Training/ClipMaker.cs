namespace ApLift.Tracking.Training;

/// <summary>Draws ever new clips from the footage. A long video gives more than a short one, but not in proportion.</summary>
internal sealed class ClipMaker
{
    private const int BoxesPerClip = 6000;

    /// <summary>A real detector's errors teach more than a simulated one's.</summary>
    private const double WeightOfRealDetections = 3;

    // Shares of the clips: of all, of the invented ones, of the invented points, and of those that are cut from footage.
    private const double Invented = 0.28;
    private const double InventedAsPoints = 0.33;
    private const double Colonies = 0.6;
    private const double Thinned = 0.25, SpedUp = 0.25, Resimulated = 0.25;

    /// <summary>Few videos have real detections, so where those are simulated anew, the objects mostly meet anew too.</summary>
    private const double RearrangedIfResimulated = 0.8, RearrangedIfSimulated = 0.25;

    /// <summary>Of the clips from footage that have looks. The real looks of a few videos would be learnt by heart.</summary>
    private const double MostWithRealLooks = 0.3;

    /// <summary>Each empty clip counts as so many boxes, so that drawing ends.</summary>
    private const int LeastBoxesCounted = 50;

    private readonly Random random;
    private readonly Augmentation augmentation;
    private readonly List<Footage> footage;

    public ClipMaker(IEnumerable<LabelledSequence> sequences, Random random)
    {
        this.random = random;
        augmentation = new(random);
        footage = [.. sequences.Select(source => new Footage(source)).Where(source => source.Size > 0)];
    }

    public long Size => footage.Sum(source => (long)source.Size);

    public bool HasLooks => footage.Exists(source => source.HasLooks);

    /// <summary>Whether some object of the ground truth is detected, or can be, in two frames.</summary>
    public bool HasLinks => footage.Exists(source =>
        new Clip(Detected(source, source.Cut(random, int.MaxValue, stride: 1, int.MaxValue, keepsLooks: false), stride: 1)).HasLinks);

    /// <summary>Clips with about so many boxes in all.</summary>
    public IEnumerable<Clip> Draw(long boxes, double shareWithLooks = 0)
    {
        var boxesPerClip = (int)Math.Clamp(boxes / 10, LeastBoxesCounted, BoxesPerClip);
        while (boxes > 0)
        {
            var clip = new Clip(random.Happens(shareWithLooks) ? WithLooks(boxesPerClip / 2) : Next(boxesPerClip, keepsLooks: false));
            boxes -= Math.Max(clip.Scene.Count, LeastBoxesCounted);
            if (clip.HasLinks) yield return clip;
        }
    }

    private static double WeightOf(Footage source) => Math.Sqrt(source.Size) * (source.HasDetections ? WeightOfRealDetections : 1);

    private Take Next(int boxes, bool keepsLooks) => random.Happens(Invented) ? Invent(boxes) : augmentation.Vary(Cut(boxes, keepsLooks));

    private Take WithLooks(int boxes)
    {
        var shareOfReal = footage.Where(source => source.HasLooks).Sum(WeightOf) / footage.Sum(WeightOf);
        var take = Next(boxes, keepsLooks: random.Happens(MostWithRealLooks / Math.Max(shareOfReal, MostWithRealLooks)));
        return take.HasPoints || take.HasLooks ? take : SimulatedLooks.AddTo(take, random);
    }

    private Take Invent(int boxes)
    {
        var rate = random.Happens(0.5) ? random.OneOf(10, 25, 30) : random.LogBetween(1, 60);
        var hasPoints = random.Happens(InventedAsPoints);
        if (hasPoints && random.Happens(Colonies)) return Colony.Make(random, boxes / 4, rate);
        var truth = InventedScene.Make(random, boxes / 4);
        var detector = new SimulatedDetector(random, rate, isClean: hasPoints || random.Happens(0.7));
        var take = augmentation.Vary(detector.Detect(new([], truth, rate)));
        return hasPoints ? augmentation.ToPoints(take) : take;
    }

    private Take Cut(int boxes, bool keepsLooks)
    {
        var source = Choose();
        var stride = random.Happens(Thinned) ? (int)random.LogBetween(2, Math.Max(3, source.Rate / 1.5)) : 1;
        var frames = Math.Max(random.LogBetween(8, 36) * source.Rate, 40.0 * stride);
        var take = source.Cut(random, (int)frames, stride, boxes, keepsLooks);
        var isResimulated = source.HasDetections && !take.HasLooks && !source.HasPoints && random.Happens(Resimulated);
        var hasSimulatedBoxes = isResimulated || !(source.HasDetections || source.HasPoints);
        if (hasSimulatedBoxes && random.Happens(isResimulated ? RearrangedIfResimulated : RearrangedIfSimulated))
            take = augmentation.Rearrange(take);
        take = isResimulated ? Simulated(take, stride) : Detected(source, take, stride);
        return random.Happens(SpedUp) ? take with { Rate = take.Rate * Math.Min(stride, 4) } : take;
    }

    private Take Detected(Footage source, Take take, int stride)
    {
        if (source.HasDetections) return take;
        if (!source.HasPoints) return Simulated(take, stride);
        return take with { Seen = take.Truth.ConvertAll(box => new Sighting(new(box.Frame, box.Box))) };
    }

    private Take Simulated(Take take, int stride) =>
        new SimulatedDetector(random, take.Rate / stride, isClean: false).Detect(take);

    private Footage Choose()
    {
        var remaining = random.NextDouble() * footage.Sum(WeightOf);
        foreach (var source in footage)
        {
            remaining -= WeightOf(source);
            if (remaining < 0) return source;
        }
        return footage[^1];
    }
}
