using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Primal;

/// <summary>Applies the moves wherever a solution is unsettled, level by level.</summary>
internal sealed class LocalSearch(Graph graph, NodeRange free, Func<bool> isInterrupted)
{
    private readonly Regrouping regrouping = new(graph);
    private readonly EndJoining joining = new(graph);
    private int resumeAt;

    /// <summary>Goes round the levels until all is settled or the work is spent; the next call goes on from there.</summary>
    /// <param name="tracks">The solution to improve.</param>
    /// <param name="intervals">How many lengths of interval to regroup, shortest first.</param>
    /// <param name="work">In the units of <see cref="Tracks.Work"/>.</param>
    [MethodImpl(Hot.Loop)]
    public void Improve(Tracks tracks, int intervals, long work)
    {
        if (free.Count == 0) return;
        // The level after the free nodes is where their tracks join a frozen future.
        var first = graph.Level[free.First];
        var count = Math.Min(graph.Level[free.End - 1] + 2, graph.LevelStart.Length - 1) - first;
        var limit = tracks.Work + work;
        for (var settled = 0; settled < count && tracks.Work < limit; resumeAt = (resumeAt + 1) % count)
        {
            var (level, before) = (first + resumeAt, tracks.Work);
            for (var node = graph.LevelStart[level]; node < graph.LevelStart[level + 1]; node++)
            {
                if (tracks.IsUnsettled[node] && tracks.Next[node] == Links.None) joining.Improve(tracks, node);
            }
            regrouping.Improve(tracks, level, intervals);
            settled = tracks.Work == before ? settled + 1 : 0;
            if (settled == 0 && isInterrupted()) return;
        }
    }
}
