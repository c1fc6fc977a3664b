namespace ApLift.Cli;

internal static class ExitStatus
{
    public const int Result = 0;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
