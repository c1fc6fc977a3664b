using ApLift.Model;

namespace ApLift.Controls;

/// <summary>Tells the user of rules that the best paths break.</summary>
internal static class RuleNotices
{
    public static string About(Bill best, bool isInfeasible, NodeTable nodes, SolverOptions options)
    {
        if (best.IsFeasible)
        {
            return "some costs dwarf the others, so they are treated as rules; "
                + $"the paths break {Listed(best.Broken, nodes)}";
        }
        var limit = options.MaxPaths is { } most ? $" and max-paths {most}" : "";
        var closest = $"the best attempt breaks {Listed(best.Broken.FindAll(rule => double.IsInfinity(rule.Cost)), nodes)}";
        if (isInfeasible) return $"no paths can keep to all infinite costs{limit}; {closest}";
        var advice = options.Method is AddedMethod ? "more time" : "more iterations, or the exact method,";
        return $"no paths were found that keep to all infinite costs{limit}; {closest}; "
            + $"{advice} may find some or prove that there are none";
    }

    private static string Listed(List<Rule> broken, NodeTable nodes)
    {
        var first = broken[0];
        var example = $"{first.Subject(nodes)}, which costs {Limits.Spell(first.Cost)} and is {(first.Cost > 0 ? "on" : "off")}";
        return broken.Count == 1 ? $"1 rule: {example}" : $"{broken.Count} rules, such as {example}";
    }
}
