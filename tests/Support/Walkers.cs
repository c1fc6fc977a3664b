using System.Globalization;

namespace ApLift.Tests;

/// <summary>A made-up instance: people who cross a square, seen by a detector that misses some, with noisy pair costs.</summary>
internal sealed record Walkers(int People = 8, int Frames = 40, int LongestGap = 10, int Seed = 1)
{
    /// <summary>Writes problemDesc, problemDesc_frames and params.ini, and returns the folder.</summary>
    public string WriteTo(string folder)
    {
        var random = new Random(Seed);
        var nodes = Detect(random);
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "params.ini"), $"""
            [SOLVER]
            INPUT_COST=1
            KNN_GAP=4
            KNN_K=3
            BASE_THRESHOLD=0
            MAX_TIMEGAP_BASE={LongestGap}
            MAX_TIMEGAP_LIFTED={LongestGap}
            DENSE_TIMEGAP_LIFTED={LongestGap}
            NEGATIVE_THRESHOLD_LIFTED=-0.01
            POSITIVE_THRESHOLD_LIFTED=0.01
            MISSING_AS_MUST_CUT=1
            MUST_CUT_PENALTY=10

            """);
        File.WriteAllText(Path.Combine(folder, "problemDesc_frames"), string.Concat(nodes.Select((node, id) => $"{id},{node.Frame}\n")));
        using var graph = new StreamWriter(Path.Combine(folder, "problemDesc"));
        graph.Write($"{nodes.Count}\n\n");
        for (var tail = 0; tail < nodes.Count; tail++)
        {
            for (var head = tail + 1; head < nodes.Count && nodes[head].Frame - nodes[tail].Frame <= LongestGap; head++)
            {
                if (Cost(nodes[tail], nodes[head], random) is { } cost)
                    graph.Write(string.Create(CultureInfo.InvariantCulture, $"{tail},{head},{cost:F2}\n"));
            }
        }
        return folder;
    }

    private static double? Cost(Sighting from, Sighting to, Random random)
    {
        var (gap, distance) = (to.Frame - from.Frame, double.Hypot(to.X - from.X, to.Y - from.Y));
        if (gap == 0 || distance > 1.5 + (0.3 * gap)) return null;
        var appearance = (from.Person == to.Person ? -0.8 : 0.8) + (4 * (random.NextDouble() - 0.5));
        return (appearance + (distance / (1 + (0.2 * gap))) - 0.7) * 4 / (gap + 2);
    }

    private List<Sighting> Detect(Random random)
    {
        var (side, nodes) = (2.5 * Math.Sqrt(People), new List<Sighting>());
        var people = Enumerable.Range(0, People)
            .Select(_ => (X: Within(side), Y: Within(side), StepX: Within(0.4), StepY: Within(0.4))).ToList();
        for (var frame = 1; frame <= Frames; frame++)
        {
            foreach (var (person, (x, y, stepX, stepY)) in people.Index())
            {
                if (random.Next(8) > 0)
                    nodes.Add(new(frame, person, Bounce(x + (frame * stepX)) + Within(0.5), Bounce(y + (frame * stepY)) + Within(0.5)));
            }
        }
        return nodes;

        double Within(double width) => width * (random.NextDouble() - 0.5);
        double Bounce(double position) => Math.Abs(Math.IEEERemainder(position + (side / 2), 2 * side));
    }

    private sealed record Sighting(int Frame, int Person, double X, double Y);
}
