using System.Runtime.InteropServices;

namespace ApLift.Cli;

/// <summary>
/// Ctrl-C ends the process at once, until there is a result to lose. After <see cref="Defer"/>, the first one only cancels.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>Wrappers such as timeout deliver one Ctrl-C twice.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource cancellation = new();
    private readonly PosixSignalRegistration registration;
    private readonly Action beforeExit;
    private volatile bool isDeferred;
    private TimeSpan cancelledAt;

    public Interruption(Action beforeExit)
    {
        this.beforeExit = beforeExit;
        registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
    }

    public CancellationToken Token => cancellation.Token;

    public void Defer() => isDeferred = true;

    /// <summary>The token stays usable, as a signal may be on its way.</summary>
    public void Dispose() => registration.Dispose();

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        if (!cancellation.IsCancellationRequested) cancelledAt = ProcessClock.Elapsed;
        cancellation.Cancel();
        if (isDeferred && ProcessClock.Elapsed - cancelledAt < Echo) return;
        beforeExit();
        Environment.Exit(ExitStatus.Interrupted);
    }
}
