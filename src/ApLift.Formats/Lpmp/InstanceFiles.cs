namespace ApLift.Formats;

/// <summary>The three files of a LifT/LPMP instance.</summary>
internal sealed record InstanceFiles(string Graph, string Frames, string Parameters)
{
    public const string GraphKey = "INPUT_GRAPH", FramesKey = "INPUT_FRAMES", ParametersKey = "INPUT_PARAMS";

    public string[] All => [Graph, Frames, Parameters];

    public static InstanceFiles InFolder(string folder)
    {
        return new(Find("problemDesc"), Find("problemDesc_frames"), Find("params.ini"));

        string Find(string name) => InputFile.Find(Path.Combine(folder, name))
            ?? throw new InputException($"{folder}: there is no {name}; the folder needs problemDesc, problemDesc_frames and params.ini");
    }

    /// <summary>Follows an LPMP index file, or a LifT parameter file, which holds its parameters itself.</summary>
    public static InstanceFiles NamedIn(string path, Action<string>? notice)
    {
        var settings = SettingsReader.Read(path);
        var graph = Named(GraphKey)
            ?? throw new InputException($"{path}: it has no {GraphKey} line; if it lies beside problemDesc, give the folder");
        var unpacked = graph.EndsWith(".gz", StringComparison.Ordinal) ? graph[..^3] : graph;
        var frames = Named(FramesKey) ?? InputFile.Find(graph + "_frames") ?? unpacked + "_frames";
        if (Named(ParametersKey) is { } parameters) return new(graph, frames, parameters);
        if (settings.TrueForAll(setting => setting.Section.Length == 0))
            throw new InputException($"{path}: it has neither an {ParametersKey} line nor a [SOLVER] section");
        notice?.Invoke($"{path}: this LifT parameter file is read by LPMP's rules; LifT sparsifies a little differently");
        return new(graph, frames, path);

        string? Named(string key)
        {
            if (settings.FindLast(setting => setting.Key == key) is not { Value.Length: > 0 } setting) return null;
            return InputFile.Find(setting.Value) ?? InputFile.Find(Path.Combine(Path.GetDirectoryName(path) ?? "", setting.Value))
                ?? throw setting.Error("is no file, neither from the working directory nor from this file's folder");
        }
    }
}
