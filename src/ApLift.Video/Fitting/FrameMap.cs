using ApLift.Model;
using ApLift.Tracking.Files;
using ApLift.Video.Frames;

namespace ApLift.Video.Fitting;

/// <summary>Which of the video's frames, counted from 0, each frame number of the boxes means.</summary>
/// <param name="FirstFrame">The number of the video's first frame.</param>
/// <param name="IndexOf">The video's frame for one of the boxes'.</param>
internal sealed record FrameMap(int FirstFrame, Func<int, long> IndexOf)
{
    /// <summary>In seconds. Later times are a clock's, and say nothing about the place in the video.</summary>
    private const double LatestStart = 24 * 60 * 60;

    /// <summary>Frames count through the video. In a folder, they may be the numbers in the images' names instead.</summary>
    /// <param name="source">The video.</param>
    /// <param name="frames">Those that have boxes.</param>
    /// <param name="firstFrame">What the user said of the video's first frame, or null.</param>
    /// <param name="areNamed">Whether the frames were taken from the names of images.</param>
    /// <param name="notice">Hears if the images' numbers are used.</param>
    public static FrameMap OfNumbers(FrameSource source, IEnumerable<int> frames, int? firstFrame, bool areNamed, Action<string>? notice)
    {
        var first = firstFrame ?? 1;
        var counting = new FrameMap(first, frame => (long)frame - first);
        if (firstFrame is not null || source is not ImageFolder || NumbersOf(source.Files) is not { } numbers) return counting;
        var used = frames.ToHashSet();
        var countingFits = used.All(frame => frame >= 1 && frame <= numbers.Length);
        if ((countingFits && !areNamed) || !used.IsSubsetOf(numbers)) return counting;
        if (!areNamed) notice?.Invoke($"{source.Name}: frames are matched to the numbers in the images' names; see --first-frame");
        return new(numbers[0], frame => Sorted.CountBelow(numbers, frame + 1) - 1);
    }

    /// <summary>Times count from the video's start.</summary>
    /// <param name="secondsOf">The time of a frame.</param>
    /// <param name="earliest">The least of those times.</param>
    /// <param name="rate">The video's frames a second.</param>
    /// <param name="notice">Hears if the times are a clock's.</param>
    public static FrameMap OfTimes(Func<int, double> secondsOf, double earliest, double rate, Action<string>? notice)
    {
        var isClock = earliest > LatestStart;
        if (isClock) notice?.Invoke("the boxes' times look like dates or times of day, so the video is assumed to start at the first");
        var start = isClock ? earliest : 0;
        return new(1, frame => (long)Math.Round((secondsOf(frame) - start) * rate));
    }

    /// <summary>
    /// A result calls its input's times frames. Whole ones are milliseconds or microseconds if they do not fit the video as frames, and
    /// do in that unit, about a frame or more apart. Returns the seconds in that unit; null for frames.
    /// </summary>
    public static double? UnitOfWholeTimes(IEnumerable<int> frames, double rate, int? frameCount)
    {
        // Times are rounded, and so is the duration from which the frames were counted.
        const double Slack = 1.1;
        double[] times = [.. frames.Distinct().Order().Select(frame => (double)frame)];
        var most = (Slack * frameCount) + 1;
        if (times.Length < 2 || !(times[^1] > most)) return null;
        foreach (var unit in (ReadOnlySpan<double>)[1e-3, 1e-6])
        {
            if (Slack * Timeline.UsualStep(times) * unit * rate >= 1 && times[^1] * unit * rate <= most) return unit;
        }
        return null;
    }

    /// <summary>Null unless each name has a number, and they ascend.</summary>
    private static int[]? NumbersOf(IReadOnlyList<string> files)
    {
        var numbers = files.Select(file => FrameNames.LastNumber(Path.GetFileName(file))).ToArray();
        var areFrames = numbers.All(number => number <= Limits.Frame) && numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        return areFrames ? Array.ConvertAll(numbers, number => (int)number!.Value) : null;
    }
}
