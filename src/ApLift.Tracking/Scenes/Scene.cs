using System.Numerics;
using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Tracking.Scenes;

/// <summary>The nodes, and what a plain first look tells: how the camera moves, what the scores mean, and how things move.</summary>
internal sealed class Scene : Layout
{
    /// <summary>Steps a second. A video beyond these is tracked as if it were played at the nearer one, which the model knows.</summary>
    private const double SlowestPace = 1, FastestPace = 60;

    private const int MostSteps = 500;
    private const double LongestPairSeconds = 2;
    private const int MostPairSteps = 120;

    /// <summary>A chain of plain matches that is this long is rarely chance.</summary>
    private const int PersistentChain = 5;

    private const int RankBins = 8;

    private readonly float rate;
    private readonly bool[] isSure;
    private readonly float[] persistenceByRank;
    private readonly Borders imageBorders, worldBorders;

    public Scene(Sequence sequence, TrackingOptions? options = null, Action<string>? notice = null)
        : this(sequence, options ?? new(), ScoreReading.Of(sequence), notice) { }

    private Scene(Sequence sequence, TrackingOptions options, ScoreReading reading, Action<string>? notice)
        : base(sequence, RowsWorthTracking(sequence, reading, options), options.Model?.IsCalibrated ?? true, options.UseClasses)
    {
        if (reading.Notice(sequence) is { } remark) notice?.Invoke(remark);
        UnlikelyCount = sequence.Detections.Count(detection => !reading.IsWorthTracking(detection.Score));
        var isCalibrated = options.Model?.IsCalibrated ?? true;
        rate = (float)sequence.FramesPerSecond;
        if (isCalibrated) rate = (float)Math.Clamp(rate, SlowestPace * Step, FastestPace * Step);
        LongestGap = LongestGapOf(options.MaxGap);
        var scores = Array.ConvertAll(Row, row => sequence.Detections[row].Score);
        HasProbabilities = reading.GivesProbabilities;
        Confidence = reading.ToConfidence(scores);
        Strength = reading.ToStrengths(scores);
        imageBorders = new(Boxes);

        (Camera, var matches) = Stabilise(options.CompensateCamera);
        HasSteadyWorld = Sequence.Camera is not null && Camera.Moves;
        if (HasSteadyWorld) worldBorders = new(Boxes);
        Classes.LearnConfusions(this, matches.Next);
        (Seeds, isSure) = FindSeeds(matches);
        (Covered, Contacts) = FindContacts();
        SeesThrough = Statistics.Quantile([.. Covered], 0.9);
        MeanCovered = Covered.DefaultIfEmpty().Average();
        persistenceByRank = MeasurePersistence();
        Ground = Statistics.FitLine(Boxes.Select(box => new Vector2(box.Bottom, box.Height)));
        UsualSide = Statistics.Quantile(Array.ConvertAll(Boxes, box => box.Side), 0.5);
        Restlessness = TrackEnd.TypicalSurprise(this, Seeds);
        Looks = sequence.Embeddings is null ? null : Looks.Calibrate(this, sequence.Embeddings, notice);
    }

    /// <summary>The detections that are no node for their low score. The others that are none are <see cref="Copies"/>.</summary>
    public int UnlikelyCount { get; }

    public Camera Camera { get; }

    /// <summary>
    /// Whether the camera moves and the pixels have told how, so that a place in the world stays put. An estimate from boxes drifts.
    /// </summary>
    public bool HasSteadyWorld { get; }

    /// <summary>Each node's score as a probability (X) and as a rank from 0 to 1 (Y); one half where the scores do not tell.</summary>
    public Vector2[] Confidence { get; }

    /// <summary>Each node's score on a straight scale from 0 to 1; 1 where the scores do not tell.</summary>
    public float[] Strength { get; }

    public bool HasProbabilities { get; }

    /// <summary>The share of each node's box that a box in front of it hides.</summary>
    public float[] Covered { get; }

    /// <summary>For each node, the one of its frame that it overlaps most, or -1.</summary>
    public (int Node, float Overlap)[] Contacts { get; }

    /// <summary>How far hidden the most hidden tenth of the nodes are: what the detector can see through.</summary>
    public float SeesThrough { get; }

    public float MeanCovered { get; }

    public float StepSeconds => Seconds(Step);

    /// <summary>In frames: the longest gap that the user allows a track.</summary>
    public int LongestGap { get; }

    /// <summary>In frames: how far apart two detections may be and still be priced as a pair.</summary>
    public int LongestPairGap => (int)Math.Min(Frames(LongestPairSeconds, leastSteps: 2), (long)MostPairSteps * Step);

    /// <summary>In frames: the longest gap that a model is taught.</summary>
    public int LongestKnownGap => Frames(TrackEnd.LongestKnownSeconds, leastSteps: 6);

    /// <summary>Every node, in chains of plain matches.</summary>
    public List<int[]> Seeds { get; }

    /// <summary>A box's height by the place of its bottom: the perspective, where objects stand on a plane.</summary>
    public Line Ground { get; }

    public float UsualSide { get; }

    /// <summary>How far objects typically stray from a straight line: low for walkers, high for dancers.</summary>
    public float Restlessness { get; }

    /// <summary>Null without useful embeddings.</summary>
    public Looks? Looks { get; }

    public float Seconds(int frames) => frames / rate;

    /// <summary>A time in frames: at least some steps, however slow the video, and not too many, however fast.</summary>
    public int Frames(double seconds, int leastSteps)
    {
        var frames = Math.Clamp(Math.Round(seconds * rate), (double)leastSteps * Step, (double)MostSteps * Step);
        return (int)Math.Min(frames, Limits.Frame);
    }

    /// <summary>The slice after the last that a link of at most some frames may reach from a slice. No link crosses a cut.</summary>
    public int EndOfReach(int slice, int frames) => Math.Min(SliceFrom(FrameOf(slice) + 1L + frames), Camera.EndOfShot(slice));

    /// <summary>Whether a node's link to the next one of its seed is beyond doubt.</summary>
    public bool IsSureSeed(int tail) => isSure[tail];

    /// <summary>A node's probability, or its rank where there is none.</summary>
    public float Sureness(int node) => HasProbabilities ? Confidence[node].X : Confidence[node].Y;

    /// <summary>What a score of some rank means here: the share of the nodes with such scores that stand in long seeds.</summary>
    public float Persistence(float rank) => persistenceByRank[BinOf(rank)];

    /// <summary>Where a box of <see cref="Layout.Boxes"/> is in the user's image, in any frame from the first to the last.</summary>
    public Box InImage(int frame, Rect box)
    {
        var shown = Orientation.TurnBack(Camera.InFrame(frame, box));
        return Sequence.HasPoints ? Box.Point(shown.X, shown.Y) : shown.ToBox();
    }

    /// <summary>The largest share of a box that a nearer node hides, its largest overlap with any node, and that node or -1.</summary>
    /// <param name="slice">Where to look.</param>
    /// <param name="box">What to look at.</param>
    /// <param name="like">Only nodes whose class agrees with this one's count.</param>
    /// <param name="except">A node that does not count.</param>
    [MethodImpl(Hot.Loop)]
    public (float Covered, float Overlap, int Node) Surroundings(int slice, Rect box, int like, int except = -1)
    {
        var hidden = 0f;
        var overlap = 0f;
        var closest = -1;
        for (var (node, end) = Overlapping(slice, box); node < end; node++)
        {
            if (node == except || !Classes.Agree(like, node)) continue;
            if (Boxes[node].Bottom >= box.Bottom) hidden = float.MaxNative(hidden, Rects.Intersection(box, Boxes[node]));
            var shared = Rects.Overlap(box, Boxes[node]);
            if (shared <= overlap) continue;
            overlap = shared;
            closest = node;
        }
        return (hidden / (box.Width * box.Height), overlap, closest);
    }

    /// <summary>How far a box is from the borders of the image and of a steady world, in its own widths or heights, up to 2.</summary>
    public float Clearance(int slice, Rect box)
    {
        var distance = imageBorders.DistanceOf(Camera.InSlice(slice, box));
        if (HasSteadyWorld) distance = Math.Min(distance, worldBorders.DistanceOf(box));
        return Math.Clamp(distance, -1, 2);
    }

    /// <summary>Of ascending nodes, the one with the best score in each frame.</summary>
    public int[] BestOfEachFrame(IEnumerable<int> nodes)
    {
        var kept = new List<int>();
        foreach (var node in nodes)
        {
            if (kept.Count == 0 || Frame[kept[^1]] != Frame[node]) kept.Add(node);
            else if (Confidence[node].Y > Confidence[kept[^1]].Y) kept[^1] = node;
        }
        return [.. kept];
    }

    private static int[] RowsWorthTracking(Sequence sequence, ScoreReading reading, TrackingOptions options)
    {
        var likely = Enumerable.Range(0, sequence.Detections.Count).Where(row => reading.IsWorthTracking(sequence.Detections[row].Score));
        return Copies.LeaveOut(sequence, [.. likely], options.UseClasses);
    }

    private static int BinOf(float rank) => Math.Min((int)(rank * RankBins), RankBins - 1);

    /// <summary>One step is no gap, so it is always allowed.</summary>
    private int LongestGapOf(TimeSpan? maxGap)
    {
        const double Rounding = 1e-3;
        var frames = (maxGap?.TotalSeconds * Sequence.FramesPerSecond) + Rounding;
        return (int)Math.Clamp(frames ?? int.MaxValue, Step, int.MaxValue);
    }

    /// <summary>Takes the camera's motion out of the boxes, and matches them as they are then.</summary>
    private (Camera Camera, PlainMatches Matches) Stabilise(bool compensates)
    {
        if (!compensates || Sequence.Camera is not null)
        {
            var known = new Camera(this, compensates ? Camera.BetweenSlices(this, Sequence.Camera!) : Camera.Still(this));
            known.Stabilise();
            return (known, new(this));
        }
        var matches = new PlainMatches(this);
        var jerks = Jerks.Find(this, matches);
        if (new Camera(this, jerks) is { Moves: true } rough) matches = MatchUnder(rough);
        var chains = Chains.Cut(Chains.Follow(matches.Next), (tail, _) => jerks[Slice[tail]].IsCut);
        var steps = CameraMotion.Estimate(this, chains, Frames(1, leastSteps: 3) / Step);
        var camera = new Camera(this, [.. steps.Zip(jerks, (step, jerk) => jerk.IsCut ? jerk : step)]);
        camera.Stabilise();
        var steadied = camera.Moves ? new PlainMatches(this) : matches;
        // A fast flow that all objects share is no motion of the camera, but it was matched as one.
        foreach (var slice in Enumerable.Range(0, SliceCount).Where(slice => jerks[slice] != CameraStep.None))
            steadied.Adopt(matches, slice);
        return (camera, steadied);
    }

    private PlainMatches MatchUnder(Camera camera)
    {
        var inImage = (Rect[])Boxes.Clone();
        camera.Stabilise();
        var matches = new PlainMatches(this);
        inImage.CopyTo(Boxes, 0);
        return matches;
    }

    private (List<int[]> Seeds, bool[] IsSure) FindSeeds(PlainMatches matches)
    {
        // In a slow video, another object has had time to take a box's place. In a clip of a few frames, the levels have
        // no motion to go by, and know no more than the plain matches do.
        const float LongestSureStep = 0.25f;
        var sure = new bool[Count];
        var next = matches.Next;
        for (var tail = 0; tail < Count; tail++)
        {
            if (next[tail] == Links.None) continue;
            if (Camera.EndOfShot(Slice[tail]) == Slice[next[tail]] || !Classes.Agree(tail, next[tail])) next[tail] = Links.None;
            else sure[tail] = SliceCount < PersistentChain || (StepSeconds <= LongestSureStep && matches.IsSure[tail]);
        }
        return (Chains.Follow(next), sure);
    }

    private (float[] Covered, (int Node, float Overlap)[] Contacts) FindContacts()
    {
        var covered = new float[Count];
        var contacts = new (int Node, float Overlap)[Count];
        for (var node = 0; node < Count; node++)
            (covered[node], contacts[node].Overlap, contacts[node].Node) = Surroundings(Slice[node], Boxes[node], like: node, except: node);
        return (covered, contacts);
    }

    private float[] MeasurePersistence()
    {
        var persistent = new float[RankBins];
        var all = new float[RankBins];
        foreach (var seed in Seeds)
        {
            foreach (var bin in seed.Select(node => BinOf(Confidence[node].Y)))
            {
                all[bin]++;
                if (seed.Length >= PersistentChain) persistent[bin]++;
            }
        }
        // One node that is half of each stands in for an empty bin.
        return [.. persistent.Zip(all, (some, total) => (some + 0.5f) / (total + 1))];
    }
}
