using System.Runtime.CompilerServices;
using ApLift.Tracking.Learning;
using ApLift.Tracking.Scenes;

namespace ApLift.Tracking.Finishing;

/// <summary>
/// Tells a noisy detector from restless objects, by all tracks of a video. Noise moves a box as far in one step as in many, and in its
/// height too. An object gets further with time.
/// </summary>
internal readonly struct Noisiness
{
    /// <summary>A steady detector's jitter would be lost in the floor of <see cref="FeatureWriter.AddLogs"/>.</summary>
    public const float Magnification = 4;

    private readonly Rect inOneStep, overFour, overSixteen, ofMisses;

    public Noisiness(Habits habits, int step)
    {
        inOneStep = habits.Change(step);
        overFour = habits.Change(Frames(4)) / inOneStep;
        overSixteen = habits.Change(Frames(16)) / inOneStep;
        var soon = habits.Miss(step);
        var later = habits.Miss(Frames(4));
        ofMisses = new(later.Z / soon.Z, later.W / soon.W, soon.X / soon.Z, soon.Y / soon.W);

        int Frames(long steps) => (int)Math.Min(steps * step, int.MaxValue);
    }

    [MethodImpl(Hot.Inline)]
    public void Describe(ref FeatureWriter features)
    {
        features.AddLogs(Magnification * inOneStep);
        features.AddLogs(overFour);
        features.AddLogs(overSixteen);
        features.AddLogs(ofMisses);
    }
}
