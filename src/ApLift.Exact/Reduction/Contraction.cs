using ApLift.Model;

namespace ApLift.Exact.Reduction;

/// <summary>
/// Makes problems whose nodes are disjoint chains of another's. A path over chains costs what it does in the original: a chain pays for
/// all within it, a base edge leads from a last node to a first, and a lifted edge is the sum over all pairs between two chains.
/// </summary>
internal sealed class Contraction(Problem problem)
{
    private readonly int[] chainOf = Links.Unlinked(problem.NodeCount);

    /// <param name="chains">Paths of the problem, by their first node.</param>
    /// <param name="mayGoOn">Hears the number of lifted edges so far.</param>
    /// <returns>Null if it was told not to go on.</returns>
    public Problem? Of(int[][] chains, Func<int, bool> mayGoOn)
    {
        for (var chain = 0; chain < chains.Length; chain++) Array.ForEach(chains[chain], node => chainOf[node] = chain);
        var nodes = problem.Nodes;
        var table = new NodeTable(
            Array.ConvertAll(chains, chain => nodes.Frame[chain[0]]),
            Array.ConvertAll(chains, chain => chain.Sum(node => nodes.Cost[node]) + Pricing.OfEdges(problem, chain)),
            Array.ConvertAll(chains, chain => nodes.StartCost[chain[0]]),
            Array.ConvertAll(chains, chain => nodes.EndCost[chain[^1]]));
        var (steps, keepsMustCut) = (StepsBetween(chains), Array.TrueForAll(chains, chain => chain.Length == 1));
        var reach = new Reach(table.Frame, Adjacency.Leaving(steps), 1);
        var lifted = LiftedBetween(chains, reach, keepsMustCut ? null : problem.MustCut, mayGoOn);
        foreach (var node in chains.SelectMany(chain => chain)) chainOf[node] = Links.None;
        return lifted is null ? null : new(table, steps, lifted, keepsMustCut ? problem.MustCut : null);
    }

    /// <summary>Renumbers links for chains. Between chains, they must join only a last node to a first.</summary>
    public static int[] LinksBetween(int[][] chains, int[] next)
    {
        var firsts = Array.ConvertAll(chains, chain => chain[0]);
        return Array.ConvertAll(chains, chain => next[chain[^1]] == Links.None ? Links.None : Array.BinarySearch(firsts, next[chain[^1]]));
    }

    private EdgeList StepsBetween(int[][] chains)
    {
        var (steps, original) = (new EdgeRows(), problem.Base);
        foreach (var chain in chains)
        {
            for (var edge = original.Start[chain[^1]]; edge < original.Start[chain[^1] + 1]; edge++)
            {
                var other = chainOf[original.Head[edge]];
                if (other != Links.None && chains[other][0] == original.Head[edge]) steps.Add(other, original.Cost[edge]);
            }
            steps.EndRow();
        }
        return steps.ToEdgeList();
    }

    /// <summary>Only between chains that a path can join. The pairs of <paramref name="mustCut"/> are written out.</summary>
    private EdgeList? LiftedBetween(int[][] chains, Reach reach, MustCut? mustCut, Func<int, bool> mayGoOn)
    {
        var (lifted, original, frame) = (new EdgeRows(), problem.Lifted, problem.Nodes.Frame);
        var frames = Array.ConvertAll(chains, chain => Array.ConvertAll(chain, node => frame[node]));
        var stored = new (double Cost, int Count, int Exempt)[chains.Length];
        for (var chain = 0; chain < chains.Length; chain++)
        {
            reach.From(chain, (long)frames[chain][^1] - frames[chain][0] + problem.LongestGap);
            foreach (var tail in chains[chain])
            {
                for (var edge = original.Start[tail]; edge < original.Start[tail + 1]; edge++)
                {
                    var head = original.Head[edge];
                    if (chainOf[head] == Links.None || !reach.Contains(chainOf[head])) continue;
                    ref var sum = ref stored[chainOf[head]];
                    var exempts = mustCut is not null && mustCut.Covers(frame[head] - frame[tail]);
                    sum = (sum.Cost + original.Cost[edge], sum.Count + 1, sum.Exempt + (exempts ? 1 : 0));
                }
            }
            foreach (var other in reach.Nodes)
            {
                var (cost, count, exempt) = stored[other];
                var penalised = mustCut?.CountPairs(frames[chain], frames[other]) - exempt ?? 0;
                if (count + penalised > 0) lifted.Add(other, cost + (penalised * mustCut?.Penalty ?? 0));
                stored[other] = default;
            }
            lifted.EndRow();
            if (!mayGoOn(lifted.Count)) return null;
        }
        return lifted.ToEdgeList();
    }
}
