using System.Numerics;

namespace ApLift.Tracking.Training;

/// <summary>
/// Points that wander, keep apart and divide, as cells do. Both daughters are new objects: neither is more the mother than the other.
/// Lengths are in the usual distance between neighbours, and times in frames.
/// </summary>
internal sealed class Colony
{
    private const float Pixels = 40;

    /// <summary>Cells that are nearer push each other away, by this share of the shortfall in each frame.</summary>
    private const float Room = 0.6f, Push = 0.25f;

    private readonly Random random;
    private readonly List<Cell> cells = [];
    private readonly float side, speed, persistence, jitter, spread;
    private readonly double divisionRate, missRate;
    private int nextId;

    private Colony(Random random, int count, int frames)
    {
        this.random = random;
        side = MathF.Sqrt(count) * (float)random.LogBetween(1, 2.5);
        speed = (float)random.LogBetween(0.03, 0.25);
        persistence = (float)random.Between(0, 0.9);
        jitter = speed * (float)random.Between(0, 0.5);
        spread = (float)random.Between(0.15, 0.4);
        divisionRate = random.Happens(0.1) ? 0 : random.Between(0.3, 1.2) / frames;
        missRate = random.Happens(0.6) ? 0 : random.LogBetween(0.001, 0.05);
        for (var i = 0; i < count; i++) Bear(side * new Vector2(random.NextSingle(), random.NextSingle()));
    }

    public static Take Make(Random random, int mostBoxes, double rate)
    {
        var count = (int)random.LogBetween(10, 50);
        var frames = Math.Clamp(mostBoxes / count, 20, 200);
        var colony = new Colony(random, count, frames);
        var take = new Take([], [], rate, HasPoints: true);
        for (var frame = 0; frame < frames; frame++)
        {
            colony.Advance();
            colony.Show(frame, take);
        }
        return take;
    }

    private void Bear(Vector2 place) => cells.Add(new(nextId++) { Place = place, Velocity = speed * Normal() });

    private void Advance()
    {
        foreach (var cell in cells.ToArray())
        {
            cell.Velocity = (persistence * cell.Velocity) + (speed * MathF.Sqrt(1 - (persistence * persistence)) * Normal());
            cell.Place += cell.Velocity + PushOn(cell);
            if (!random.Happens(divisionRate)) continue;
            var apart = spread * Vector2.Normalize(Normal());
            cells.Remove(cell);
            Bear(cell.Place + (apart * (float)random.Between(0.4, 1.5)));
            Bear(cell.Place - (apart * (float)random.Between(0.4, 1.5)));
        }
    }

    private Vector2 PushOn(Cell cell)
    {
        var push = Vector2.Zero;
        foreach (var other in cells)
        {
            var away = cell.Place - other.Place;
            if (away.Length() is > 0 and < Room and var distance) push += Push * (Room - distance) * away / distance;
        }
        return push;
    }

    /// <summary>Cells wander out of the image and back.</summary>
    private void Show(int frame, Take take)
    {
        foreach (var cell in cells.Where(cell => cell.Place == Vector2.Clamp(cell.Place, Vector2.Zero, new(side))))
        {
            var shown = Pixels * (cell.Place + (jitter * Normal()));
            take.Truth.Add(new(frame, cell.Id, Box.Point(shown.X, shown.Y)));
            if (!random.Happens(missRate)) take.Seen.Add(new(new(frame, Box.Point(shown.X, shown.Y))));
        }
    }

    private Vector2 Normal() => new((float)random.Normal(), (float)random.Normal());

    private sealed class Cell(int id)
    {
        public int Id => id;

        public Vector2 Place { get; set; }

        public Vector2 Velocity { get; set; }
    }
}
