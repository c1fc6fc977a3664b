using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Training;

/// <summary>
/// Makes of a take one of the others that a model must be ready for: played backward or at another pace, turned, under a moving camera,
/// with a worse detector or other scores, or as points. The numbers are how often each change is made.
/// </summary>
internal sealed class Augmentation(Random random)
{
    public Take Vary(Take take)
    {
        if (take.Seen.Count == 0) return take;
        if (random.Happens(0.4)) take = take.WithFrames(frame => -frame);
        if (random.Happens(0.5)) take = take with { Rate = take.Rate * random.LogBetween(0.7, 1.4) };
        if (!take.HasPoints && random.Happens(0.25)) take = Occlude(take);
        if (!take.HasLookalikes && random.Happens(0.35)) take = Rescore(take);
        if (random.Happens(0.1)) take = Turn(take, random.Between(0, 2 * Math.PI));
        if (!take.HasPoints && random.Happens(0.5)) take = Stretch(take, random.LogBetween(0.8, 1.25));
        if (random.Happens(0.15)) take = MoveCamera(take);
        return !take.HasLookalikes && random.Happens(0.07) ? ToPoints(take) : take;
    }

    /// <summary>Moves a third of the objects to the left and a third to the right, so that they meet as they never did.</summary>
    public Take Rearrange(Take take)
    {
        var width = take.Truth.Select(box => box.Box.Width).DefaultIfEmpty().Average();
        double[] shifts = [0, width * random.Between(0.5, 5), -width * random.Between(0.5, 5)];
        var shiftOf = take.Truth.Select(box => box.Id).Distinct().ToDictionary(id => id, _ => random.OneOf<double>(shifts));
        return take with { Truth = take.Truth.ConvertAll(Shifted) };

        TrueBox Shifted(TrueBox box) => box with { Box = box.Box with { Left = box.Box.Left + shiftOf[box.Id] } };
    }

    public Take ToPoints(Take take) => (random.Happens(0.7) ? LeaveOutScores(take) : take) with { HasPoints = true };

    /// <summary>Turns the places; the boxes stay upright, and take the nearer of their two shapes.</summary>
    private static Take Turn(Take take, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        var isOnItsSide = Math.Abs(sin) > Math.Abs(cos);
        return take.WithBoxes((box, _) => Around(
            (cos * box.CentreX) - (sin * box.CentreY), (sin * box.CentreX) + (cos * box.CentreY),
            isOnItsSide ? box.Height : box.Width, isOnItsSide ? box.Width : box.Height));
    }

    private static Take Stretch(Take take, double factor) =>
        take.WithBoxes((box, _) => box with { Left = factor * box.Left, Width = factor * box.Width });

    private static Box Around(double x, double y, double width, double height) => new(x - (width / 2), y - (height / 2), width, height);

    private static bool HasProbabilities(Take take) =>
        ScoreReading.ByRange(take.Seen.ConvertAll(sighting => sighting.Detection)).Certain == 1;

    /// <summary>Misses boxes at random, and all boxes behind a pillar.</summary>
    private Take Occlude(Take take)
    {
        var pillar = take.Seen[random.Next(take.Seen.Count)].Detection.Box;
        var halfWidth = pillar.Width * random.Between(0, 0.8);
        var missed = random.LogBetween(0.005, 0.2);
        return take.WithDetections(detection => Math.Abs(detection.Box.CentreX - pillar.CentreX) > halfWidth && !random.Happens(missed));
    }

    private Take Rescore(Take take)
    {
        if (!HasProbabilities(take)) return take;
        var exponent = random.LogBetween(0.6, 1.6);
        var least = random.Between(0.1, 0.4);
        return random.Next(5) switch
        {
            0 => LeaveOutScores(take),
            1 => take.WithDetections(detection => detection.Score >= ScoreReading.LeastProbability).WithScores(score => score / 4),
            2 => take.WithDetections(detection => detection.Score >= ScoreReading.LeastProbability)
                .WithScores(score => Math.Log(score / (1.001 - score)) - 10),
            _ => take.WithDetections(detection => detection.Score >= least).WithScores(score => Math.Pow(score, exponent)),
        };
    }

    /// <summary>Who writes no scores has left out the doubtful detections.</summary>
    private Take LeaveOutScores(Take take)
    {
        var least = HasProbabilities(take) ? random.Between(0.2, 0.5) : double.NegativeInfinity;
        return take.WithDetections(detection => detection.Score >= least).WithScores(_ => 1);
    }

    /// <summary>A camera that sways, and now and then swings or zooms within a few frames.</summary>
    private Take MoveCamera(Take take)
    {
        var side = take.Truth.Select(box => (double)box.Box.ToRect().Side).DefaultIfEmpty().Average();
        var middle = take.Truth.Select(box => box.Box).FirstOrDefault();
        var x = Wander(take.Rate, side * random.LogBetween(0.3, 8));
        var y = Wander(take.Rate, side * random.LogBetween(0.1, 4));
        var logZoom = Wander(take.Rate, random.Happens(0.4) ? random.Between(0, 0.35) : 0);
        var views = take.Truth.Select(box => box.Frame).Concat(take.Seen.Select(sighting => sighting.Detection.Frame)).Distinct()
            .ToDictionary(frame => frame, frame => (X: x(frame), Y: y(frame), Zoom: Math.Exp(logZoom(frame))));
        return take.WithBoxes((box, frame) =>
        {
            var view = views[frame];
            return Around(view.X + (view.Zoom * (box.CentreX - middle.Left)), view.Y + (view.Zoom * (box.CentreY - middle.Top)),
                view.Zoom * box.Width, view.Zoom * box.Height);
        });
    }

    /// <summary>A sum of waves. The slowest is squared off by a random amount, into rests and swings.</summary>
    private Func<int, double> Wander(double rate, double size)
    {
        var pace = random.LogBetween(0.3, 2) / rate;
        var phase = random.Between(0, 100);
        var abruptness = random.LogBetween(1, 30);
        var shake = random.LogBetween(0.002, 0.1);
        return frame =>
        {
            var angle = (pace * frame) + phase;
            return size * (Math.Tanh(abruptness * Math.Sin(angle)) + (shake * (Math.Sin(5.3 * angle) + (0.4 * Math.Sin(13.7 * angle)))));
        };
    }
}
