using System.Buffers.Binary;
using System.IO.Hashing;

namespace ApLift.Tracking.Models;

/// <summary>
/// A model on disk, little-endian: a signature, the version, floats, and a CRC-32 of all that. From version 3 on, the first float is 0 for
/// a model that came from version 1, and else 1; the parameters follow, row by row. Those two numbers fix the features and the networks'
/// shapes, so the file holds no sizes. No release wrote version 2.
/// </summary>
internal static class ModelFile
{
    public const int Version = 4;

    /// <summary>Far beyond what training reaches, and small enough that no sum overflows.</summary>
    private const float LargestParameter = 1e6f;

    /// <summary>Several times the size of any model.</summary>
    private const int MostBytes = 1 << 20;

    private static ReadOnlySpan<byte> Signature => "ApLift model"u8;

    public static byte[] ToBytes(TrackingModel model)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Signature);
        writer.Write(Version);
        writer.Write(model.IsCalibrated ? 1f : 0f);
        foreach (var table in model.Parameters)
        {
            for (var row = 0; row < table.Rows; row++)
            {
                foreach (var value in table[row]) writer.Write(value);
            }
        }
        writer.Write(Crc32.HashToUInt32(bytes.ToArray()));
        return bytes.ToArray();
    }

    public static TrackingModel Read(Stream stream, string name)
    {
        var start = Signature.Length + sizeof(int);
        var buffer = new byte[MostBytes];
        var bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (bytes.Length < start || !bytes.StartsWith(Signature))
            throw new InputException($"{name}: this is no model; 'aplift train' makes one");
        var version = BinaryPrimitives.ReadInt32LittleEndian(bytes[Signature.Length..]);
        if (version is not (1 or 3 or Version))
            throw new InputException($"{name}: the model has format version {version}, and this ApLift reads 1, 3 and {Version}");
        var isWhole = bytes.Length > start && bytes.Length % sizeof(float) == 0
            && Crc32.HashToUInt32(bytes[..^sizeof(uint)]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[^sizeof(uint)..]);
        var values = isWhole ? FloatsOf(bytes[start..^sizeof(uint)]) : [];
        var model = version == 1 ? VersionOne.Migrate(values) : FromValues(values, version);
        return model is not null && values.All(value => Math.Abs(value) <= LargestParameter)
            ? model
            : throw new InputException($"{name}: the model is damaged or cut off");
    }

    private static float[] FloatsOf(ReadOnlySpan<byte> bytes)
    {
        var values = new float[bytes.Length / sizeof(float)];
        for (var i = 0; i < values.Length; i++) values[i] = BinaryPrimitives.ReadSingleLittleEndian(bytes[(i * sizeof(float))..]);
        return values;
    }

    /// <summary>Null if they are too many or too few.</summary>
    private static TrackingModel? FromValues(ReadOnlySpan<float> values, int version)
    {
        if (values is not [0 or 1, .. var rest]) return null;
        var model = new TrackingModel(isCalibrated: values[0] == 1);
        var blocks = (version == 3 ? VersionThree.BlocksOf(model) : model.Parameters.Select(Block.Whole)).ToList();
        if (rest.Length != blocks.Sum(block => block.Rows * block.Columns)) return null;
        foreach (var (table, rows, columns) in blocks)
        {
            for (var row = 0; row < rows; row++)
            {
                rest[..columns].CopyTo(table[row]);
                rest = rest[columns..];
            }
        }
        return model;
    }
}
