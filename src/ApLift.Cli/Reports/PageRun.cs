using ApLift.Formats;
using ApLift.Tracking;

namespace ApLift.Cli;

/// <summary>One solved problem or sequence on the report page.</summary>
/// <param name="Name">As the user knows it.</param>
/// <param name="Solution">Its figures and history.</param>
/// <param name="Tracks">Each track's id, and how many of the frames are its own.</param>
/// <param name="Frames">The ascending frames of one track after another.</param>
internal sealed record PageRun(string Name, Solution Solution, IReadOnlyList<(int Id, int Count)> Tracks, int[] Frames)
{
    public bool HasFrames { get; init; } = true;

    /// <summary>What the charts show in place of the history, unless it is empty.</summary>
    public IReadOnlyList<IterationRecord> Progress { get; init; } = [];

    /// <summary>For the player; null without boxes.</summary>
    public PageScene? Scene { get; init; }

    /// <summary>A path's id is its line in the file of paths.</summary>
    public static PageRun OfPaths(string name, ProblemSource problem, Solution solution)
    {
        var (nodes, rank) = (problem.Nodes, NodeRanks.Of(problem.Nodes));
        int[] frames = [.. solution.Paths.SelectMany(path => path).Select(node => nodes.Frame[rank[node]])];
        var tracks = solution.Paths.Select((path, index) => (index + 1, path.Count)).ToList();
        return new(name, solution, tracks, frames) { HasFrames = nodes.HasFrames };
    }

    public static PageRun OfTracks(string name, TrackingResult result, double framesPerSecond)
    {
        var rows = Enumerable.Range(0, result.Boxes.Count).OrderBy(row => result.Boxes[row].Id).ToArray();
        var boxes = rows.Select(row => result.Boxes[row]);
        var tracks = boxes.CountBy(box => box.Id).Select(track => (track.Key, track.Value)).Order().ToList();
        return new(name, result.Solution, tracks, [.. boxes.Select(box => box.Frame)])
        {
            Scene = PageScene.Of(boxes.Select(box => box.Box), rows.Length, framesPerSecond),
        };
    }
}
