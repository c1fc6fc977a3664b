using System.Diagnostics;

namespace ApLift;

/// <summary>A run's time, its limit, and its cancellation.</summary>
internal sealed class Clock(SolverOptions options, CancellationToken cancellation)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public double Seconds => (options.TimeSpent + Stopwatch.GetElapsedTime(start)).TotalSeconds;

    public double Limit { get; } = options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity;

    /// <summary>Work aims to end at the limit. What is still running a little later is cut off.</summary>
    public double HardLimit => (1.03 * Limit) + 0.05;

    public CancellationToken Cancellation => cancellation;

    public bool IsOver => IsPast(Limit);

    /// <summary>Why a run that <see cref="IsOver"/> stopped.</summary>
    public SolveStatus Cause => cancellation.IsCancellationRequested ? SolveStatus.Cancelled : SolveStatus.TimeLimit;

    /// <summary>Whether the run is cancelled, or the time has come.</summary>
    public bool IsPast(double seconds) => cancellation.IsCancellationRequested || (double.IsFinite(seconds) && Seconds >= seconds);

    /// <summary>Runs work that can be cancelled; null if the run is over before it ends.</summary>
    public T? Until<T>(Func<CancellationToken, T> work) where T : class
    {
        const double LongestTimer = 1e6;
        using var over = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (Limit < LongestTimer) over.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, HardLimit - Seconds)));
        try
        {
            return work(over.Token);
        }
        catch (OperationCanceledException) when (over.IsCancellationRequested)
        {
            return null;
        }
    }
}
