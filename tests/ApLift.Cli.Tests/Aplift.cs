using System.Diagnostics;
using System.Text.Json;
using ApLift.Tests;

namespace ApLift.Cli.Tests;

internal sealed record Outcome(int Status, string Output, string Errors);

/// <summary>Runs the built command as a user does, in a process of its own.</summary>
internal static class Aplift
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, "aplift-cli");

    public static string SampleInstance { get; } = Path.Combine(Folders.Repository, "data", "sample-instance");

    public static string SampleLdp { get; } = Path.Combine(Folders.Repository, "data", "sample.ldp");

    public static Outcome Run(params string[] arguments) => Finish(Start(new(Executable, arguments)));

    /// <summary>Asserts that the command ends with status 0.</summary>
    public static Outcome Succeed(params string[] arguments)
    {
        var outcome = Run(arguments);
        Assert.That(outcome.Status, Is.Zero, outcome.Errors);
        return outcome;
    }

    /// <summary>Asserts status 2, no result, and one message that holds <paramref name="cause"/>.</summary>
    public static void AssertRefused(Outcome outcome, string cause)
    {
        Assert.That((outcome.Status, outcome.Output), Is.EqualTo((2, "")), outcome.Errors);
        Assert.That(
            outcome.Errors.Split('\n').Where(line => line.StartsWith("aplift: ", StringComparison.Ordinal)),
            Has.One.Items.And.One.Contains(cause));
    }

    public static JsonElement Report(string path) => JsonDocument.Parse(File.ReadAllText(path)).RootElement;

    public static Process Start(ProcessStartInfo start)
    {
        (start.RedirectStandardInput, start.RedirectStandardOutput, start.RedirectStandardError) = (true, true, true);
        return Process.Start(start)!;
    }

    public static Outcome Finish(Process process, bool closeInput = true)
    {
        using (process)
        {
            if (closeInput) process.StandardInput.Close();
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (process.WaitForExit(Patience)) return new(process.ExitCode, output.Result, errors.Result);
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"The command hangs after: {errors.Result}");
        }
    }
}
