using ApLift.Model;
using CsCheck;

namespace ApLift.Tests;

/// <summary>Seeded properties over small random problems: ties, zero costs, skipped frames, no frames, forbidden starts and ends.</summary>
internal static class SmallProblems
{
    /// <summary>Checks a property on the same <paramref name="count"/> problems in every run. A failure names its seed.</summary>
    public static void Check(int count, Action<Problem, Random> property, Func<Random, Problem>? draw = null) =>
        CheckSeeds(count, random => property(draw is null ? Draw(random) : draw(random), random));

    public static void CheckSeeds(int count, Action<Random> property)
    {
        var seeds = new PCG(1, 2026);
        for (var i = 0; i < count; i++)
            Gen.Int.Sample(seed => property(new Random(seed)), seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
    }

    public static Problem Draw(Random random, int mostNodes = 8, int longestGap = int.MaxValue, bool alwaysFrames = false)
    {
        var count = random.Next(4) == 0 ? random.Next(mostNodes + 1) : mostNodes - random.Next(2);
        var (isCoarse, hasFrames, forbids) = (random.Next(2) == 0, alwaysFrames || random.Next(4) > 0, random.Next(4) == 0);
        var (baseDensity, liftedDensity) = (0.3 + (0.7 * random.NextDouble()), 0.3 + (0.7 * random.NextDouble()));
        var frames = new int[count];
        for (var node = 1; node < count; node++) frames[node] = frames[node - 1] + random.Next(12) switch { < 5 => 0, < 11 => 1, _ => 2 };
        random.Shuffle(frames);

        var builder = new ProblemBuilder(count).SetNodeCosts(Costs(() => random.Next(2) * Cost()))
            .SetStartCosts(Costs(Terminal)).SetEndCosts(Costs(Terminal));
        if (hasFrames) builder.SetFrames(frames);
        if (hasFrames && random.Next(3) == 0)
        {
            var gap = Math.Min(longestGap, random.Next(2, 6));
            builder.MustCut = random.Next(3) > 0 ? new MustCut(random.Next(1, 7), gap) : new MustCut(random.Next(1, 7), gap, 2, 2);
        }
        for (var tail = 0; tail < count; tail++)
        {
            for (var head = 0; head < count; head++)
            {
                var gap = frames[head] - frames[tail];
                if (gap <= 0 || gap > longestGap) continue;
                if (random.NextDouble() < baseDensity / (gap == 1 ? 1 : 1.5)) builder.AddBaseEdges(new Edge(tail, head, Cost()));
                if (random.NextDouble() < liftedDensity / (gap == 1 ? 3 : 1)) builder.AddLiftedEdges(new Edge(tail, head, Cost()));
            }
        }
        return builder.Build();

        double Cost() => isCoarse ? random.Next(-3, 3) : (7 * random.NextDouble()) - 4;
        double Terminal() => forbids && random.Next(3) == 0 ? double.PositiveInfinity : random.Next(2) * (1 + (Cost() / 2));
        double[] Costs(Func<double> cost) => [.. Enumerable.Range(0, count).Select(_ => cost())];
    }
}
