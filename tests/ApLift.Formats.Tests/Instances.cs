using System.Globalization;
using ApLift.Model;
using ApLift.Tests;

namespace ApLift.Formats.Tests;

/// <summary>Writes, reads and compares instances.</summary>
internal static class Instances
{
    public const string Graph = "4\n1,-0.5\n\n0,1,-2.5\n0,2,-1\n1,3,-3\n2,3,0.25\n0,3,-4\n";
    public const string Frames = "0,1\n1,2\n2,2\n3,3\n";
    public const string Parameters = "[SOLVER]\nINPUT_COST=1\n";

    public static string Write(ScratchFolder scratch, string graph = Graph, string frames = Frames, string parameters = Parameters)
    {
        scratch.Write("problemDesc", graph);
        scratch.Write("problemDesc_frames", frames);
        scratch.Write("params.ini", parameters);
        return scratch.Root;
    }

    public static Problem Read(string graph = Graph, string frames = Frames, string parameters = Parameters, Action<string>? notice = null)
    {
        using var scratch = new ScratchFolder();
        return (Problem)InstanceReader.Read(Write(scratch, graph, frames, parameters), new() { Notice = notice });
    }

    public static Problem ReadLdp(string text, Action<string>? notice = null)
    {
        using var scratch = new ScratchFolder();
        return (Problem)InstanceReader.Read(scratch.Write("problem.ldp", text), new() { Notice = notice });
    }

    /// <summary>All that a problem holds, in a form that compares by value.</summary>
    public static string Contents(ProblemSource source)
    {
        var problem = (Problem)source;
        var nodes = problem.Nodes;
        var rows = Enumerable.Range(0, nodes.Count)
            .Select(node => (nodes.ToUser(node), nodes.Frame[node], nodes.Cost[node], nodes.StartCost[node], nodes.EndCost[node]));
        return $"{string.Concat(rows)}\n{string.Concat(Edges(problem.Base))}\n{string.Concat(Edges(problem.Lifted))}\n{problem.MustCut}";
    }

    public static IEnumerable<(int Tail, int Head, double Cost)> Edges(EdgeList edges) =>
        from tail in Enumerable.Range(0, edges.Start.Length - 1)
        from edge in Enumerable.Range(edges.Start[tail], edges.HeadsOf(tail).Length)
        select (tail, edges.Head[edge], edges.Cost[edge]);

    /// <summary>Random feasible paths, in the user's numbers.</summary>
    public static List<int[]> RandomPaths(Problem problem, Random random)
    {
        var (next, isEntered) = (Links.Unlinked(problem.NodeCount), new bool[problem.NodeCount]);
        for (var tail = 0; tail < next.Length; tail++)
        {
            var free = problem.Base.HeadsOf(tail).ToArray().Where(head => !isEntered[head]).ToArray();
            if (free.Length > 0) isEntered[next[tail] = free[random.Next(1 + random.Next(free.Length))]] = true;
        }
        return Links.ToUser(problem.Nodes, Links.ToPaths(problem.Nodes, next));
    }

    public static string PathsText(IEnumerable<int[]> paths) => string.Concat(paths.Select(path => string.Join(' ', path) + '\n'));

    /// <summary>Settings under which every rule of sparsification has a say, apart from shares and the range of frames.</summary>
    public static Dictionary<string, double> RandomSettings(Random random) => new()
    {
        ["INPUT_COST"] = random.Next(3),
        ["OUTPUT_COST"] = random.Next(2) / 2.0,
        ["KNN_K"] = 1 + random.Next(6),
        ["KNN_GAP"] = random.Next(4),
        ["BASE_THRESHOLD"] = random.Next(-1, 2),
        ["MAX_TIMEGAP_BASE"] = 1 + random.Next(6),
        ["MAX_TIMEGAP_LIFTED"] = random.Next(8),
        ["MAX_TIMEGAP_COMPLETE"] = random.Next(2) * random.Next(9),
        ["DENSE_TIMEGAP_LIFTED"] = random.Next(6),
        ["LONGER_LIFTED_INTERVAL"] = 1 + random.Next(3),
        ["NEGATIVE_THRESHOLD_LIFTED"] = -random.Next(3) / 2.0,
        ["POSITIVE_THRESHOLD_LIFTED"] = random.Next(3) / 2.0,
        ["ALL_BASE_TO_ZERO"] = random.Next(2),
        ["COVER_BASE_WITH_LIFTED"] = random.Next(2),
        ["MISSING_AS_MUST_CUT"] = random.Next(2),
        ["MUST_CUT_PENALTY"] = random.Next(-1, 9),
    };

    public static string ParametersText(Dictionary<string, double> settings) =>
        "[SOLVER]\n" + string.Concat(
            settings.Select(setting => string.Create(CultureInfo.InvariantCulture, $"{setting.Key}={setting.Value}\n")));

    public static void AssertRefused(Func<object> read, string message) =>
        Assert.That(() => read(), Throws.InstanceOf<InputException>().With.Message.Contains(message));
}
