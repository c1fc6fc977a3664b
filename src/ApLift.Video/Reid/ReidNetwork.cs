using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace ApLift.Video.Reid;

/// <summary>
/// A user's network, on one thread of ONNX Runtime: a batch of images of three planes goes in, and a vector for each comes out.
/// </summary>
internal sealed partial class ReidNetwork : IDisposable
{
    // What torchreid and FastReID train on, for a network that takes any size.
    private const int UsualHeight = 256;
    private const int UsualWidth = 128;

    /// <summary>The values of one batch: a gigabyte.</summary>
    private const long MostInputValues = 1 << 28;

    private readonly InferenceSession session;
    private readonly string input;

    private ReidNetwork(string path, byte[] model, InferenceSession session, ReidPixels? pixels)
    {
        Path = path;
        this.session = session;
        if (session.InputNames is not [var name]) throw Unfit($"it has {session.InputNames.Count} inputs");
        input = name;
        if (session.OutputNames.Count == 0) throw Unfit("it has no output");
        var metadata = session.InputMetadata[input];
        if (!IsOfFloats(metadata) || !IsOfFloats(session.OutputMetadata[session.OutputNames[0]]))
            throw Unfit("its input or output is not of 32-bit floats; export it without half precision");
        if (metadata.Dimensions is not [var batch, 3 or -1, var height, var width])
            throw Unfit($"its input has the shape [{string.Join(", ", metadata.Dimensions).Replace("-1", "any")}]");
        // On one core, a larger batch is no faster.
        BatchSize = Math.Max(1, batch);
        Height = height > 0 ? height : UsualHeight;
        Width = width > 0 ? width : UsualWidth;
        if (3.0 * BatchSize * Height * Width > MostInputValues) throw Unfit($"its input has more than {MostInputValues} values");
        // FastReID's graphs begin by subtracting the mean, and torchreid's with a convolution.
        Pixels = pixels ?? (OnnxGraph.FirstOperation(model, input) is "Sub" or "Div" ? ReidPixels.Bytes : ReidPixels.ImageNet);
    }

    public string Path { get; }

    public int BatchSize { get; }

    public int Height { get; }

    public int Width { get; }

    public ReidPixels Pixels { get; }

    /// <param name="path">An ONNX file.</param>
    /// <param name="pixels">Null to tell from the network.</param>
    /// <exception cref="InputException">The file is no such network, or ONNX Runtime is missing.</exception>
    public static ReidNetwork Load(string path, ReidPixels? pixels)
    {
        InferenceSession? session = null;
        try
        {
            if (!File.Exists(path)) throw new InputException($"{path}: there is no such file");
            var model = File.ReadAllBytes(path);
            session = Open(path);
            var network = new ReidNetwork(path, model, session, pixels);
            session = null;
            return network;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read: {error.Message}", error);
        }
        catch (OnnxRuntimeException error)
        {
            throw new InputException($"{path}: it is no ONNX model that can be run (ONNX Runtime: {CauseOf(error)})", error);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or EntryPointNotFoundException)
        {
            throw new InputException($"{path}: ONNX Runtime's library is not beside ApLift's own, or cannot be loaded{Remedy()}", error);
        }
        finally
        {
            session?.Dispose();
        }
    }

    /// <summary>The vectors of a whole batch, one after another.</summary>
    public float[] Run(float[] images)
    {
        try
        {
            using var tensor = OrtValue.CreateTensorValueFromMemory(images, [BatchSize, 3, Height, Width]);
            using var options = new RunOptions();
            using var outputs = session.Run(options, [input], [tensor], [session.OutputNames[0]]);
            var vectors = outputs[0].GetTensorDataAsSpan<float>();
            if (vectors.IsEmpty || vectors.Length % BatchSize != 0) throw Unfit($"it gives {vectors.Length} values for {BatchSize} images");
            return vectors.ToArray();
        }
        catch (OnnxRuntimeException error)
        {
            throw new InputException($"{Path}: the network fails on images of {Width}x{Height} (ONNX Runtime: {CauseOf(error)})", error);
        }
    }

    public void Dispose() => session.Dispose();

    /// <summary>By its path, since a large model keeps its weights in files beside it.</summary>
    private static InferenceSession Open(string path)
    {
        OrtEnv.Instance().DisableTelemetryEvents();
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        return new(path, options);
    }

    private static string Remedy()
    {
        if (OperatingSystem.IsWindows()) return "; it needs Microsoft's Visual C++ Redistributable";
        var isIntelMac = OperatingSystem.IsMacOS() && RuntimeInformation.ProcessArchitecture == Architecture.X64;
        return isIntelMac ? "; there is none for Intel Macs, so compute the vectors elsewhere, and give --embeddings" : "";
    }

    private static bool IsOfFloats(NodeMetadata node) => node.IsTensor && node.ElementDataType == TensorElementType.Float;

    private static string CauseOf(OnnxRuntimeException error) =>
        string.Concat(Preamble().Replace(error.Message, "").Split('\n')[0].Trim().Select(letter => char.IsControl(letter) ? '?' : letter));

    [GeneratedRegex(@"^\[ErrorCode:\w+\] (Load model from .* failed:)?")]
    private static partial Regex Preamble();

    private InputException Unfit(string cause) =>
        new($"{Path}: the network must take images as [batch, 3, height, width] and give a vector for each, but {cause}");
}
