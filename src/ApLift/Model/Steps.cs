using System.Runtime.InteropServices;

namespace ApLift.Model;

internal static class Steps
{
    /// <summary>
    /// A small problem that judges and prices these links as the large one does. Its base edges are the steps that exist, and each also
    /// carries the lifted edges from its tail to the rest of its path. It reads no further than the links go, so a run that was cut
    /// short does not wait for the frames that it never reached.
    /// </summary>
    public static Problem Of(ProblemSource source, int[] next, CancellationToken cancellation)
    {
        var steps = new EdgeList(new int[next.Length + 1], new int[next.Length], new double[next.Length]);
        var following = new List<int>();
        var tailEnd = next.AsSpan().LastIndexOfAnyExcept(Links.None) + 1;
        using var parts = source.Parts(cancellation).GetEnumerator();
        var readEnd = 0;
        while (readEnd < tailEnd && parts.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            var (part, first, tailCount) = parts.Current;
            readEnd = first + tailCount;
            for (var tail = first; tail < readEnd; tail++)
            {
                following.Clear();
                var end = first + EndOfReach(part, tail - first);
                for (var node = tail; next[node] > node && next[node] < end; node = next[node]) following.Add(next[node] - first);
                var slot = steps.Start[tail];
                var edge = following.Count == 0 ? -1 : part.Base.Find(tail - first, following[0]);
                steps.Start[tail + 1] = edge < 0 ? slot : slot + 1;
                if (edge < 0) continue;
                steps.Head[slot] = next[tail];
                steps.Cost[slot] = part.Base.Cost[edge] + Pricing.LiftedFrom(part, tail - first, CollectionsMarshal.AsSpan(following));
            }
        }
        steps.Start.AsSpan(readEnd).Fill(steps.Start[readEnd]);
        return new Problem(source.Nodes, steps, EdgeList.Empty(next.Length));
    }

    /// <summary>The first node past all that a tail has an edge or a must-cut pair with.</summary>
    private static int EndOfReach(Problem problem, int tail)
    {
        var end = problem.Nodes.FirstFrom(problem.Nodes.Frame[tail] + 1L + (problem.MustCut?.LongestGap ?? 0));
        if (problem.Base.HeadsOf(tail) is [.., var lastStep]) end = Math.Max(end, lastStep + 1);
        if (problem.Lifted.HeadsOf(tail) is [.., var lastLifted]) end = Math.Max(end, lastLifted + 1);
        return end;
    }
}
