using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ApLift.Model;

namespace ApLift.Primal;

/// <summary>
/// A solution under local search. Moves only propose: each is priced here on the true objective, in doubles, and kept only if it gains.
/// Each node pays for its step and for the lifted edges that leave it, so a move prices only the nodes shortly before a changed link.
/// </summary>
internal sealed class Tracks
{
    private const int None = Links.None;

    /// <summary>Of a typical cost, and of the sum compared: a smaller gain may be rounding, on which a search could circle.</summary>
    private const double LeastGain = 1e-9, SumRounding = 1e-13;

    /// <summary>The nodes around a change that the moves look at again. Their intervals run forward, so more lie before it.</summary>
    private const int UnsettledBefore = 4, UnsettledAfter = 2;

    /// <summary>In the units of <see cref="Work"/>: what it takes to find a node's step.</summary>
    private const int NodeWork = 8;

    private readonly Problem problem;
    private readonly StartLinks start;
    private readonly double[] paid;
    private readonly int[] seenIn;
    private readonly double leastGain;
    private readonly List<int> chain = [], ends = [];
    private readonly List<Relink> undo = [];
    private readonly List<(int Node, double Paid)> repriced = [];
    private int attempt;

    public Tracks(Graph graph, StartLinks start)
    {
        problem = graph.Problem;
        this.start = start;
        leastGain = LeastGain * graph.TypicalCost;
        Next = new int[graph.NodeCount];
        Previous = new int[graph.NodeCount];
        seenIn = new int[graph.NodeCount];
        paid = new double[graph.NodeCount];
        IsUnsettled = new bool[graph.NodeCount];
        Reset(start.Next);
    }

    public int[] Next { get; }

    public int[] Previous { get; }

    /// <summary>The nodes near which something changed since the moves last looked.</summary>
    public bool[] IsUnsettled { get; }

    /// <summary>Roughly the edges read so far: a clock that is the same in every run.</summary>
    public long Work { get; set; }

    /// <summary>The starts and ends that are forbidden. Fewer of them count for more than any cost.</summary>
    public int Violations => Enumerable.Range(0, Next.Length).Sum(node => RoleOf(node).Violations(problem.Nodes, node));

    /// <summary>The objective without the forbidden starts and ends.</summary>
    public double Cost
    {
        get
        {
            var total = new CompensatedSum();
            for (var node = 0; node < Next.Length; node++) total.Add(RoleOf(node).Cost(problem.Nodes, node) + paid[node]);
            return total.Value;
        }
    }

    public bool IsBetterThan(Tracks other) => (Violations, Cost).CompareTo((other.Violations, other.Cost)) < 0;

    [MethodImpl(Hot.Loop)]
    public void Reset(ReadOnlySpan<int> next)
    {
        next.CopyTo(Next);
        Links.Predecessors(Next, Previous);
        Array.Clear(IsUnsettled);
        for (var first = 0; first < Next.Length; first++)
        {
            if (Previous[first] != None) continue;
            var path = Follow(first, long.MaxValue);
            for (var i = 0; i < path.Length; i++) paid[path[i]] = Price(path[i..]);
        }
    }

    /// <summary>Exchanges two solutions. What was unsettled here stays so, and so does whatever differs.</summary>
    public void Swap(Tracks other)
    {
        for (var node = 0; node < Next.Length; node++)
        {
            IsUnsettled[node] |= Next[node] != other.Next[node] || Previous[node] != other.Previous[node];
            (Next[node], other.Next[node]) = (other.Next[node], Next[node]);
            (Previous[node], other.Previous[node]) = (other.Previous[node], Previous[node]);
            (paid[node], other.paid[node]) = (other.paid[node], paid[node]);
        }
    }

    /// <summary>Makes the changes if they lower the objective. Afterward no node may have two predecessors.</summary>
    [MethodImpl(Hot.Loop)]
    public bool TryRelink(List<Relink> changes)
    {
        undo.Clear();
        foreach (var (tail, head) in changes)
        {
            if (head == Next[tail]) continue;
            if (!start.MayChange(tail, head) || !start.MayChange(tail, Next[tail])) return false;
            undo.Add(new(tail, Next[tail]));
        }
        ListEnds(changes);
        var (violationsBefore, before) = AtEnds();
        Apply(changes);
        var (violationsAfter, after) = AtEnds();
        Reprice();
        foreach (var (node, price) in repriced)
        {
            before += paid[node];
            after += price;
        }
        var gains = after + leastGain + (SumRounding * Math.Abs(after)) < before;
        var isBetter = violationsAfter < violationsBefore || (violationsAfter == violationsBefore && gains);
        if (!isBetter)
        {
            Apply(undo);
            return false;
        }
        foreach (var (node, price) in repriced) paid[node] = price;
        foreach (var node in ends) Unsettle(node, UnsettledBefore, UnsettledAfter);
        return true;
    }

    public void Unsettle(int node, int before, int after)
    {
        for (var earlier = node; earlier != None && before-- >= 0; earlier = Previous[earlier]) IsUnsettled[earlier] = true;
        for (var later = node; later != None && after-- >= 0; later = Next[later]) IsUnsettled[later] = true;
    }

    [MethodImpl(Hot.Inline)]
    private NodeRole RoleOf(int node) => new(Previous[node] == None, Next[node] == None, start.IsAttached[node]);

    private (int Violations, double Cost) AtEnds()
    {
        var violations = 0;
        var cost = 0.0;
        foreach (var node in ends)
        {
            violations += RoleOf(node).Violations(problem.Nodes, node);
            cost += RoleOf(node).Cost(problem.Nodes, node);
        }
        return (violations, cost);
    }

    private void ListEnds(List<Relink> changes)
    {
        ends.Clear();
        attempt++;
        foreach (var (tail, head) in changes)
        {
            if (head == Next[tail]) continue;
            foreach (var node in (ReadOnlySpan<int>)[tail, head, Next[tail]])
            {
                if (node != None && See(node)) ends.Add(node);
            }
        }
    }

    private void Apply(List<Relink> changes) => Links.Apply(CollectionsMarshal.AsSpan(changes), Next, Previous);

    /// <summary>Prices, once each, the nodes whose edges can reach past a changed link.</summary>
    [MethodImpl(Hot.Loop)]
    private void Reprice()
    {
        var frame = problem.Nodes.Frame;
        repriced.Clear();
        attempt++;
        CollectionsMarshal.AsSpan(undo).Sort((a, b) => a.Tail - b.Tail);
        foreach (var (tail, _) in undo)
        {
            var first = tail;
            var outOfReach = (long)frame[tail] - problem.LongestGap;
            while (Previous[first] is not None and var earlier && seenIn[earlier] != attempt && frame[earlier] > outOfReach)
                first = earlier;
            var path = Follow(first, (long)frame[tail] + problem.LongestGap);
            for (var i = 0; i < path.Length && path[i] <= tail; i++)
            {
                if (See(path[i])) repriced.Add((path[i], Price(path[i..])));
            }
        }
    }

    private bool See(int node)
    {
        var isNew = seenIn[node] != attempt;
        seenIn[node] = attempt;
        return isNew;
    }

    [MethodImpl(Hot.Loop)]
    private Span<int> Follow(int first, long lastFrame)
    {
        chain.Clear();
        for (var node = first; node != None && problem.Nodes.Frame[node] <= lastFrame; node = Next[node]) chain.Add(node);
        Work += chain.Count;
        return CollectionsMarshal.AsSpan(chain);
    }

    [MethodImpl(Hot.Inline)]
    private double Price(ReadOnlySpan<int> path)
    {
        Work += NodeWork + problem.Lifted.HeadsOf(path[0]).Length;
        if (path.Length == 1) return 0;
        return problem.Base.Cost[problem.Base.Find(path[0], path[1])] + Pricing.LiftedFrom(problem, path[0], path[1..]);
    }
}
