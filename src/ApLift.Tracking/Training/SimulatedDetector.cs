using System.Numerics;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Training;

/// <summary>
/// A detector with random traits, for footage that has only ground truth. It errs as real ones do: its boxes tremble and drift; a covered
/// object scores lower, is missed more often, and its box is drawn toward the one in front; boxes that overlap much suppress each other;
/// and it sees things twice, or where there are none, for a moment or for long.
/// </summary>
internal sealed class SimulatedDetector
{
    /// <summary>Of the score that an object would get.</summary>
    private const double LookalikeScore = 0.6;

    private readonly Random random;
    private readonly Dictionary<int, Quirk> quirks = [];
    private readonly List<Ghost> ghosts = [];

    // In box sizes.
    private readonly double tremble, drift, coveredNoise;

    // Shares of the boxes.
    private readonly double missRate, lapseRate, duplicateRate, ghostRate;

    /// <summary>Of the objects: things of another kind, such as a cyclist among walkers, which it finds with lower scores.</summary>
    private readonly double lookalikeShare;

    /// <summary>From this cover on an object is mostly missed, and from this overlap on the weaker of two boxes is suppressed.</summary>
    private readonly double blindCover, suppression;

    /// <summary>Whether it finds blobs, and reports none where two objects touch.</summary>
    private readonly bool losesTouching;

    private readonly double pull, merging, memory, longestLapse;
    private readonly double usualScore, scoreNoise, scoreDrift, scoreByObject, scoreByCover, ghostScore;

    /// <param name="random">Decides the traits and the errors.</param>
    /// <param name="stepsPerSecond">Of the frames that it sees.</param>
    /// <param name="isClean">Whether it is one of those that hardly ever see what is not there.</param>
    public SimulatedDetector(Random random, double stepsPerSecond, bool isClean)
    {
        this.random = random;
        tremble = random.LogBetween(0.004, 0.035);
        drift = random.LogBetween(0.005, 0.035);
        coveredNoise = isClean ? random.Between(0, 1) : random.Between(0.5, 2.5);
        missRate = random.LogBetween(0.001, isClean ? 0.12 : 0.05);
        lapseRate = random.Happens(0.5) ? 0 : random.LogBetween(0.01, 0.2) / stepsPerSecond;
        longestLapse = Math.Max(2, random.LogBetween(0.3, 7) * stepsPerSecond);
        duplicateRate = isClean ? 0 : random.LogBetween(0.001, 0.05);
        ghostRate = isClean ? 0 : random.LogBetween(0.0003, 0.02);
        lookalikeShare = isClean || random.Happens(0.65) ? 0 : random.Between(0, 0.25);
        blindCover = random.Between(0.7, 1.3);
        suppression = isClean && random.Happens(0.5) ? 1 : random.Between(0.6, 0.85);
        pull = isClean ? 0 : random.Between(0, 0.6);
        if (!isClean && random.Happens(0.35))
        {
            // Older detectors suppress at a low overlap, and give one box for two objects that meet.
            suppression = random.Between(0.3, 0.6);
            blindCover = random.Between(0.5, 1);
            merging = random.Between(0, 1);
            tremble = random.LogBetween(0.015, 0.06);
        }
        losesTouching = isClean && random.Happens(0.15);
        memory = Math.Exp(-1 / (random.LogBetween(0.1, 0.6) * stepsPerSecond));
        usualScore = random.Between(0.65, 0.95);
        scoreNoise = random.LogBetween(0.005, 0.1);
        scoreDrift = random.LogBetween(0.01, 0.1);
        scoreByObject = random.LogBetween(0.01, isClean ? 0.2 : 0.08);
        scoreByCover = random.Between(isClean ? 0 : 0.1, 0.5);
        ghostScore = usualScore * random.Between(0.3, 0.7);
    }

    /// <summary>The truth comes by frame. Some of its objects may be turned into lookalikes, which then are no part of it.</summary>
    public Take Detect(Take take)
    {
        var truth = take.Truth;
        var lookalikes = truth.Select(box => box.Id).Distinct().Where(_ => random.Happens(lookalikeShare)).ToHashSet();
        var seen = new List<Sighting>();
        foreach (var frame in truth.GroupBy(box => box.Frame))
        {
            var boxes = frame.Select(box => box.Box.ToRect()).ToArray();
            var found = new List<(Rect Box, double Score)>();
            foreach (var (index, box) in frame.Index()) Look(box.Id, lookalikes.Contains(box.Id), boxes, index, truth, found);
            found.AddRange(ghosts.Select(ghost => (Disturb(ghost.Box, 2 * (tremble + drift)), ghost.Score + (0.08 * random.Normal())))
                .Where(_ => random.Happens(0.8)));
            ghosts.RemoveAll(ghost => random.Happens(1 / ghost.Life));
            var kept = new List<Rect>();
            foreach (var (box, score) in found.OrderByDescending(item => item.Score))
            {
                if (kept.Exists(other => Rects.Overlap(box, other) > suppression)) continue;
                kept.Add(box);
                seen.Add(new(new(frame.Key, box.ToBox(), Math.Clamp(score, 0.11, 0.99))));
            }
        }
        var objects = truth.FindAll(box => !lookalikes.Contains(box.Id));
        return take with { Seen = seen, Truth = objects, HasLookalikes = lookalikes.Count > 0 };
    }

    private static (float Cover, Rect Front) CoverOf(Rect[] boxes, int index)
    {
        var box = boxes[index];
        var most = (Cover: 0f, Front: box);
        foreach (var other in boxes)
        {
            var cover = other.Bottom > box.Bottom ? Rects.Intersection(box, other) / (box.Width * box.Height) : 0;
            if (cover > most.Cover) most = (cover, other);
        }
        return most;
    }

    /// <summary>A box grows toward the hull of itself and the object that it overlaps most.</summary>
    private static Rect Merged(Rect box, Rect[] boxes, int index, double strength)
    {
        var other = boxes.Where((_, i) => i != index).DefaultIfEmpty(box).MaxBy(other => Rects.Overlap(box, other));
        var start = Vector2.Min(box.Centre - (box.Size / 2), other.Centre - (other.Size / 2));
        var end = Vector2.Max(box.Centre + (box.Size / 2), other.Centre + (other.Size / 2));
        var hull = new Rect((start + end) / 2, end.X - start.X, end.Y - start.Y);
        return Rect.Lerp(box, (hull + other) / 2, (float)Math.Clamp(2 * strength * (Rects.Overlap(box, other) - 0.15), 0, 0.7));
    }

    private static Rect Displace(Rect box, Rect error) =>
        Rect.Max(box + (error * box.Units), new(float.MinValue, float.MinValue, box.Width / 2, box.Height / 2));

    private void Look(int id, bool isLookalike, Rect[] boxes, int index, List<TrueBox> truth, List<(Rect Box, double Score)> found)
    {
        if (!quirks.TryGetValue(id, out var quirk)) quirk = new(NormalRect(), random.Normal(), random.Normal(), random.Normal(), 0);
        quirk = Advance(quirk);
        quirks[id] = quirk;
        var (cover, front) = CoverOf(boxes, index);
        var overlap = cover == 0 ? 0 : Rects.Overlap(boxes[index], front);
        if (random.Happens(ghostRate)) Haunt(truth[random.Next(truth.Count)].Box.ToRect());
        var isBlind = cover > 0.3 && cover + (0.1 * quirk.Score) + (0.04 * random.Normal()) > blindCover;
        if (isBlind || quirk.Lapse > 0 || random.Happens(missRate)) return;
        if (losesTouching && boxes.Count(other => Rects.Intersection(boxes[index], other) > 0) > 1) return;
        var drawn = Rect.Lerp(boxes[index], front, (float)Math.Clamp(pull * overlap * (1 + quirk.Pull), 0, 0.8));
        if (merging > 0) drawn = Merged(drawn, boxes, index, merging * (1 + (0.5 * quirk.Pull)));
        var error = (((float)tremble * NormalRect()) + ((float)drift * quirk.Drift)) * (float)(1 + (coveredNoise * cover * cover));
        var score = usualScore + (scoreByObject * quirk.Level) + (scoreNoise * random.Normal())
            - (scoreDrift * quirk.Score * (1 + cover)) - (scoreByCover * cover * cover);
        if (isLookalike)
        {
            score *= LookalikeScore + (0.1 * (quirk.Level - quirk.Score));
            if (score < usualScore / 3) return;
        }
        found.Add((Displace(drawn, error), score));
        if (random.Happens(duplicateRate * (1 + (4 * cover))))
            found.Add((Disturb(drawn, random.Between(0.1, 0.5)), score * random.Between(0.2, 0.7)));
    }

    private Quirk Advance(Quirk quirk)
    {
        var fresh = Math.Sqrt(1 - (memory * memory));
        return new(
            ((float)memory * quirk.Drift) + ((float)fresh * NormalRect()),
            (memory * quirk.Score) + (fresh * random.Normal()),
            (memory * quirk.Pull) + (fresh * random.Normal()),
            quirk.Level,
            random.Happens(lapseRate) ? (int)random.LogBetween(1, longestLapse) : Math.Max(0, quirk.Lapse - 1));
    }

    private void Haunt(Rect near) =>
        ghosts.Add(new(Displace(near, NormalRect() * new Rect(3, 0.5f, 0.2f, 0.2f)),
            ghostScore * random.Between(0.5, 1.2), random.LogBetween(1, 30)));

    private Rect Disturb(Rect box, double size) => Displace(box, (float)size * NormalRect());

    /// <summary>Widths are harder to tell than heights.</summary>
    private Rect NormalRect() =>
        new((float)random.Normal(), 0.8f * (float)random.Normal(), 1.4f * (float)random.Normal(), (float)random.Normal());

    /// <summary>An object's lasting errors, each of deviation 1, and the frames for which it stays unseen.</summary>
    private sealed record Quirk(Rect Drift, double Score, double Pull, double Level, int Lapse);

    /// <summary>Something that looks like an object, with its mean life in frames.</summary>
    private sealed record Ghost(Rect Box, double Score, double Life);
}
