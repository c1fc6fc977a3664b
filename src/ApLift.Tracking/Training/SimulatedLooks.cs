using System.Numerics.Tensors;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Training;

/// <summary>
/// Embeddings of a random quality for any footage. A box shows the objects in it, the nearer ones first, and the background. An object
/// changes as it turns and with the way that its box frames it, and may wear what others wear. The background changes with the place, so
/// that a false box looks like itself, and somewhat like other false boxes.
/// </summary>
internal sealed class SimulatedLooks
{
    private const int Size = 24;

    private readonly Random random;
    private readonly Dictionary<int, (float[] Own, Wave Turning)> objects = [];
    private readonly float[][] uniforms;
    private readonly Wave across, down;
    private readonly Wave[] byFraming;
    private readonly float[] scenery;
    private readonly double individuality, change, background, noise, pace, framing;

    /// <summary>The deviation of the logarithm of a box's noise: some boxes are blurred far more than others.</summary>
    private readonly double unevenness;

    private SimulatedLooks(Random random)
    {
        this.random = random;
        uniforms = [.. Enumerable.Range(0, random.OneOf(1, 2, 4, 50)).Select(_ => Vector(random.Normal))];
        individuality = random.LogBetween(0.3, 1.5);
        var blur = random.Happens(0.25) ? 0.25 : 1;
        change = blur * random.LogBetween(0.3, 1.5);
        background = blur * random.LogBetween(0.1, 1.2);
        noise = blur * random.LogBetween(0.2, 1.5);
        pace = random.LogBetween(0.2, 2);
        across = NewWave(0.5);
        down = NewWave(1);
        framing = random.Happens(0.25) ? 0 : random.LogBetween(0.35, 1.7);
        byFraming = [.. Enumerable.Range(0, 4).Select(_ => NewWave(4))];
        var sameness = random.Between(0, 1.5);
        scenery = Vector(() => sameness * random.Normal());
        unevenness = random.Between(0, 0.6);
    }

    public static Take AddTo(Take take, Random random)
    {
        var looks = new SimulatedLooks(random);
        var truth = take.Truth.OrderByDescending(box => box.Box.Top + box.Box.Height).ToLookup(box => box.Frame);
        var side = take.Truth.Select(box => (double)box.Box.ToRect().Side).DefaultIfEmpty(1).Average();
        return take with
        {
            Seen = take.Seen.ConvertAll(sighting =>
                sighting with { Look = looks.Of(sighting.Detection, truth[sighting.Detection.Frame], take.Rate, side) }),
        };
    }

    private static float[] Vector(Func<double> draw) => [.. Enumerable.Range(0, Size).Select(_ => (float)draw())];

    private float[] Of(Detection detection, IEnumerable<TrueBox> nearestFirst, double rate, double side)
    {
        var box = detection.Box.ToRect();
        var spread = noise * Math.Exp(unevenness * random.Normal());
        var look = Vector(() => spread * random.Normal());
        var free = 1f;
        foreach (var shown in nearestFirst)
        {
            var share = free * Rects.Intersection(box, shown.Box.ToRect()) / (box.Width * box.Height);
            if (!(share > 0.05f)) continue;
            var (own, turning) = ObjectOf(shown.Id);
            TensorPrimitives.MultiplyAdd(own, share, look, look);
            turning.AddTo(look, detection.Frame / rate, share * change);
            var misfit = Rects.Change(shown.Box.ToRect(), box);
            foreach (var (coordinate, wave) in byFraming.Index()) wave.AddTo(look, misfit[coordinate], share * framing);
            // An object does not fill its box.
            free -= 0.7f * share;
        }
        TensorPrimitives.MultiplyAdd(scenery, free, look, look);
        across.AddTo(look, box.X / side, background * (0.5 + free));
        down.AddTo(look, box.Y / side, background * (0.5 + free));
        return look;
    }

    private (float[] Own, Wave Turning) ObjectOf(int id)
    {
        if (objects.TryGetValue(id, out var known)) return known;
        var own = Vector(() => individuality * random.Normal());
        TensorPrimitives.Add(own, random.OneOf<float[]>(uniforms), own);
        objects[id] = (own, NewWave(pace));
        return objects[id];
    }

    private Wave NewWave(double usualPace) =>
        new(Vector(() => usualPace * random.LogBetween(0.15, 6)), Vector(() => random.Between(0, 2 * Math.PI)));

    /// <summary>A vector whose entries swing, each at its own pace.</summary>
    private sealed record Wave(float[] Paces, float[] Phases)
    {
        public void AddTo(float[] look, double at, double weight)
        {
            Span<float> swing = stackalloc float[Size];
            TensorPrimitives.MultiplyAdd(Paces, (float)at, Phases, swing);
            TensorPrimitives.Sin(swing, swing);
            TensorPrimitives.MultiplyAdd(swing, (float)weight, look, look);
        }
    }
}
