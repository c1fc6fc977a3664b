namespace ApLift.Exact.Tests;

/// <summary>Complete graphs whose costs are mostly noise, so that relaxations are loose.</summary>
internal static class Tangles
{
    public static Problem Draw(Random random, int frames, int width, int longestGap = 4, double signal = 0.5)
    {
        var count = frames * width;
        var builder = new ProblemBuilder(count)
            .SetFrames([.. Enumerable.Range(0, count).Select(node => node / width)]).SetStartCosts([.. Enumerable.Repeat(1.0, count)]);
        for (var tail = 0; tail < count; tail++)
        {
            for (var head = tail + 1; head < count && (head / width) - (tail / width) is var gap && gap <= longestGap; head++)
            {
                var cost = (random.Next(-2000, 2000) / 1000.0) + (tail % width == head % width ? -signal : signal / 2);
                if (gap is 1 or 2) builder.AddBaseEdges(new Edge(tail, head, gap == 1 ? cost : 0));
                if (gap > 1) builder.AddLiftedEdges(new Edge(tail, head, cost));
            }
        }
        return builder.Build();
    }
}
