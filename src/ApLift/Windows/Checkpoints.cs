using System.Globalization;
using System.IO.Hashing;
using CommunityToolkit.HighPerformance;

namespace ApLift.Windows;

/// <summary>
/// A folder with a file for each finished window. Each file stands alone: it names the input, the options and the windows of its run, and
/// holds a hash of what its neighbours handed to it, so that it is used only where it still fits.
/// </summary>
internal sealed class Checkpoints
{
    private const string Kind = "checkpoint", Extension = ".checkpoint", TimeLimit = "time-limit", Edition = "edition";

    private readonly string folder;
    private readonly bool needsSlacks;
    private readonly Action<string>? notice;
    private readonly Dictionary<string, string> identity;
    private bool isOutdated;

    /// <exception cref="InputException">The folder cannot be written, or holds a run of other input or options.</exception>
    public Checkpoints(string folder, ProblemSource source, SolverOptions options, Func<int[]> plan)
    {
        this.folder = folder;
        notice = options.Notice;
        needsSlacks = options.Margins;
        identity = OptionTable.Rows
            .ToDictionary(row => row.Name, row => row.Get(options)?.ToString(CultureInfo.InvariantCulture) ?? "default");
        identity["schedule"] = options.Executor is null ? "sequential" : "tasks";
        identity["input"] = Fingerprint(source);
        if (source.Edition is { } edition) identity[Edition] = edition.ReplaceLineEndings(" ");
        string[] files = [];
        Guarded(folder, () =>
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, "probe.partial"), 1, FileOptions.DeleteOnClose).Dispose();
            files = [.. Directory.GetFiles(folder, $"window-*{Extension}").Order(StringComparer.Ordinal)];
        });
        Borders = files.Select(file => Read(file, onDamage: null)?.Borders).FirstOrDefault(borders => borders is not null) ?? plan();
        if (isOutdated) notice?.Invoke($"the checkpoint in {folder} is from a version with other costs, so it is solved again");
    }

    /// <summary>The windows of the run that is resumed, or else of the plan.</summary>
    public int[] Borders { get; }

    /// <summary>Null if the window must be solved. Its iterations are dated <paramref name="now"/>.</summary>
    public WindowResult? Restore(int index, Surroundings around, double now)
    {
        if (!File.Exists(FileOf(index)) || Read(FileOf(index), notice) is not { } saved) return null;
        // A run may be resumed with another time limit, which only the windows that ran out of time depend on.
        var wantsOtherTime =
            saved.Result.Status == SolveStatus.TimeLimit && saved.Identity.GetValueOrDefault(TimeLimit) != identity[TimeLimit];
        var lacksSlacks = needsSlacks && saved.Result.Slacks is null;
        if (wantsOtherTime || lacksSlacks || saved.Surroundings != Hash(around)) return null;
        notice?.Invoke($"window {index + 1} of {Borders.Length} is taken from the checkpoint");
        return saved.Result with { History = Array.ConvertAll(saved.Result.History, row => row with { Seconds = now }) };
    }

    /// <summary>Keeps a window, unless it was cut short.</summary>
    public void Save(int index, Surroundings around, WindowResult result, StopRule stop)
    {
        var wasCutShort = result.Status == SolveStatus.Cancelled || (result.Status == SolveStatus.TimeLimit && stop.IsOver);
        if (result.Bound is null || wasCutShort) return;
        var surroundings = Hash(around);
        var bytes = Envelope.Seal(Kind, writer =>
        {
            writer.Write(string.Join('\n', identity.Select(entry => $"{entry.Key}={entry.Value}")));
            writer.WriteArray(Borders);
            writer.Write(surroundings);
            WindowCodec.Write(writer, result);
        });
        var partial = FileOf(index) + ".partial";
        Guarded(FileOf(index), () =>
        {
            try
            {
                using (var file = File.OpenHandle(partial, FileMode.Create, FileAccess.Write))
                {
                    RandomAccess.Write(file, bytes, 0);
                    RandomAccess.FlushToDisk(file);
                }
                File.Move(partial, FileOf(index), overwrite: true);
            }
            finally
            {
                File.Delete(partial);
            }
        });
    }

    private static string Fingerprint(ProblemSource source)
    {
        var hash = new XxHash128();
        var nodes = source.Nodes;
        hash.Append(nodes.Frame.AsSpan().AsBytes());
        foreach (var costs in (double[][])[nodes.Cost, nodes.StartCost, nodes.EndCost]) hash.Append(costs.AsSpan().AsBytes());
        source.Identify(hash);
        return Convert.ToHexString(hash.GetCurrentHash());
    }

    private static ulong Hash(Surroundings around) =>
        XxHash3.HashToUInt64(Envelope.Seal("surroundings", writer => WindowCodec.Write(writer, around)));

    private static void Guarded(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: no checkpoint can be kept there: {error.Message} (saved windows are unharmed)", error);
        }
    }

    private string FileOf(int index) => Path.Combine(folder, $"window-{index + 1:D4}{Extension}");

    private Saved? Read(string file, Action<string>? onDamage)
    {
        byte[] bytes = [];
        Guarded(file, () => bytes = File.ReadAllBytes(file));
        try
        {
            return Envelope.Open(Kind, bytes, reader =>
            {
                var run =
                    reader.ReadString().Split('\n').Select(line => line.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[^1]);
                if (identity.TryGetValue(Edition, out var edition) && run.GetValueOrDefault(Edition) != edition)
                {
                    isOutdated = true;
                    return null;
                }
                RequireSameRun(run);
                return new Saved(run, reader.ReadArray<int>(), reader.ReadUInt64(), WindowCodec.ReadResult(reader));
            });
        }
        catch (InvalidDataException error)
        {
            onDamage?.Invoke($"{file} is damaged ({error.Message}); its window is solved again");
            return null;
        }
        catch (InputException error)
        {
            throw new InputException($"{file}: {error.Message}", error);
        }
    }

    private void RequireSameRun(Dictionary<string, string> saved)
    {
        foreach (var (name, value) in saved.OrderBy(entry => entry.Key != "input"))
        {
            var given = identity.GetValueOrDefault(name);
            if (given == value || name == TimeLimit) continue;
            var difference = name == "input" ? "is of another input" : $"was made with {name} {value}, not {given}";
            throw new InputException($"the checkpoint {difference}; give another folder, or empty this one");
        }
    }

    private sealed record Saved(Dictionary<string, string> Identity, int[] Borders, ulong Surroundings, WindowResult Result);
}
