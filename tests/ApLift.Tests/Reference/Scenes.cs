using ApLift.Model;

namespace ApLift.Tests;

/// <summary>Random problems that are too large for brute force.</summary>
internal static class Scenes
{
    /// <summary>Few stored pairs and a dense must-cut, so that cones are pruned.</summary>
    public static Problem Sparse(Random random, int nodes)
    {
        const int PerFrame = 8, LongestGap = 4;
        var builder = new ProblemBuilder(nodes) { MustCut = new MustCut(1 + (4 * random.NextDouble()), LongestGap) }
            .SetFrames([.. Enumerable.Range(0, nodes).Select(node => node / PerFrame)]);
        for (var tail = 0; tail < nodes; tail++)
        {
            for (var head = ((tail / PerFrame) + 1) * PerFrame; head < nodes && (head / PerFrame) - (tail / PerFrame) <= LongestGap; head++)
            {
                if (random.Next(head / PerFrame == (tail / PerFrame) + 1 ? 6 : 40) == 0)
                    builder.AddBaseEdges(new Edge(tail, head, random.NextDouble() - 1));
                if (random.Next(16) == 0) builder.AddLiftedEdges(new Edge(tail, head, (8 * random.NextDouble()) - 6));
            }
        }
        return builder.Build();
    }

    /// <summary>
    /// Objects side by side, with noisy costs between neighbours. It uses no floating-point function, so it is the same everywhere.
    /// </summary>
    public static Problem Lanes(int frames, int objects = 5, int longestGap = 5, int seed = 1)
    {
        var (random, count) = (new Random(seed), frames * objects);
        var builder = new ProblemBuilder(count) { MustCut = new MustCut(4, longestGap) }
            .SetFrames([.. Enumerable.Range(0, count).Select(node => 1 + (node / objects))])
            .SetStartCosts([.. Enumerable.Repeat(1.0, count)]);
        for (var tail = 0; tail < count; tail++)
        {
            for (var head = tail + 1; head < count && (head / objects) - (tail / objects) is var gap && gap <= longestGap; head++)
            {
                var apart = Math.Abs((head % objects) - (tail % objects));
                if (gap == 0 || apart > 1) continue;
                var cost = (random.Next(-200, 200) + (apart == 0 ? -90 : 50)) / 100.0;
                if (gap <= 3) builder.AddBaseEdges(new Edge(tail, head, gap == 1 ? cost : 0));
                if (gap > 1) builder.AddLiftedEdges(new Edge(tail, head, cost));
            }
        }
        return builder.Build();
    }
}
