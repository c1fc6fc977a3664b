using System.Runtime.CompilerServices;
using ApLift.Dual;
using ApLift.Model;

namespace ApLift.Exact.Reduction;

/// <summary>
/// Rules out the base edges, starts and ends that no better solution uses. Every solution costs at least the bound plus the slacks of its
/// choices, a choice's slack being its min-marginal in the outflow and inflow that it concerns. A new link also takes the best solution's
/// neighbours from both of its ends, and these must then make another choice each, or take each other.
/// </summary>
internal sealed class Fixing
{
    private const int None = Links.None;

    /// <summary>Of the terms' magnitudes, for the rounding of doubles.</summary>
    private const double RoundingMargin = 1e-12;

    private readonly Graph graph;
    private readonly Certificate certificate;
    private readonly int[] next, previous;

    /// <summary>The least slack of a node that does not keep its successor, or its predecessor.</summary>
    private readonly double[] otherExit, otherEntry;

    /// <param name="graph">The problem.</param>
    /// <param name="next">The best solution.</param>
    /// <param name="certificate">Must have just given its bound.</param>
    public Fixing(Graph graph, int[] next, Certificate certificate)
    {
        (this.graph, this.next, this.certificate, previous) = (graph, next, certificate, Links.Unlinked(next.Length));
        otherExit = [.. certificate.Outflow.Minimum.Select((least, node) => Math.Min(Slack(0, least), EndSlack(node)))];
        otherEntry = [.. certificate.Inflow.Minimum.Select((least, node) => Math.Min(Slack(0, least), StartSlack(node)))];
        for (var tail = 0; tail < next.Length; tail++)
        {
            if (next[tail] != None) previous[next[tail]] = tail;
            for (var edge = Steps.Start[tail]; edge < Steps.Start[tail + 1]; edge++)
            {
                var (head, slack) = (Steps.Head[edge], EdgeSlack(tail, edge));
                if (head == next[tail]) continue;
                otherExit[tail] = Math.Min(otherExit[tail], slack);
                otherEntry[head] = Math.Min(otherEntry[head], slack);
            }
        }
    }

    private EdgeList Steps => graph.Problem.Base;

    /// <summary>The problem without the choices that cost more than <paramref name="gap"/>. The best solution stays feasible.</summary>
    [MethodImpl(Hot.Loop)]
    public Problem Restrict(double gap)
    {
        var (nodes, steps) = (graph.Nodes, new EdgeRows());
        double[] starts = [.. nodes.StartCost], ends = [.. nodes.EndCost];
        for (var node = 0; node < nodes.Count; node++)
        {
            if (previous[node] != None && StartSlack(node) + otherExit[previous[node]] > gap) starts[node] = double.PositiveInfinity;
            if (next[node] != None && EndSlack(node) + otherEntry[next[node]] > gap) ends[node] = double.PositiveInfinity;
            for (var edge = Steps.Start[node]; edge < Steps.Start[node + 1]; edge++)
            {
                var (head, slack) = (Steps.Head[edge], EdgeSlack(node, edge));
                var isRuledOut = head != next[node] && (slack > gap || slack + SlackOfLeft(previous[head], next[node]) > gap);
                if (!isRuledOut) steps.Add(head, Steps.Cost[edge]);
            }
            steps.EndRow();
        }
        return new(nodes with { StartCost = starts, EndCost = ends }, steps.ToEdgeList(), graph.Problem.Lifted, graph.Problem.MustCut);
    }

    private static double Slack(double value, double least) =>
        double.IsInfinity(value) ? value : Math.Max(0, value - least - (RoundingMargin * (Math.Abs(value) + Math.Abs(least))));

    /// <summary>What a node that loses its successor and one that loses its predecessor pay together.</summary>
    private double SlackOfLeft(int tail, int head)
    {
        var apart = (tail == None ? 0 : otherExit[tail]) + (head == None ? 0 : otherEntry[head]);
        return tail != None && head != None && Steps.Find(tail, head) is >= 0 and var edge ? Math.Min(apart, EdgeSlack(tail, edge)) : apart;
    }

    private double EdgeSlack(int tail, int edge) =>
        Slack(certificate.FlowCosts.Edge[edge], certificate.Outflow.Minimum[tail] + certificate.Inflow.Minimum[Steps.Head[edge]]);

    private double StartSlack(int node) => Slack(certificate.FlowCosts.Start[node], certificate.Inflow.Minimum[node]);

    private double EndSlack(int node) => Slack(certificate.FlowCosts.End[node], certificate.Outflow.Minimum[node]);
}
