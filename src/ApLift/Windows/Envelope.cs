using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace ApLift.Windows;

/// <summary>
/// The frame of tasks, results and checkpoints: a line "aplift KIND VERSION", the little-endian content, and the XXH3 hash of both.
/// </summary>
internal static class Envelope
{
    public const int Version = 1;

    public static byte[] Seal(string kind, Action<BinaryWriter> write)
    {
        // Counting first saves growing a buffer of hundreds of megabytes.
        var counter = new CountingStream();
        Write(counter, kind, write);
        var bytes = new byte[counter.Length + sizeof(ulong)];
        Write(new MemoryStream(bytes), kind, write);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^sizeof(ulong)), Checksum(bytes));
        return bytes;
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or of another kind.</exception>
    /// <exception cref="InputException">They are whole, but from a later version.</exception>
    public static T Open<T>(string kind, byte[] bytes, Func<BinaryReader, T> read)
    {
        if (bytes.Length < sizeof(ulong) || BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(^sizeof(ulong))) != Checksum(bytes))
            throw new InvalidDataException("its checksum is wrong");
        if (!bytes.AsSpan().StartsWith(Heading(kind, ""))) throw new InvalidDataException($"it is no {kind}");
        var heading = Heading(kind, $"{Version}\n");
        if (!bytes.AsSpan().StartsWith(heading))
            throw new InputException($"this {kind} is not of format version {Version}: use the ApLift that wrote it");
        try
        {
            return read(new BinaryReader(new MemoryStream(bytes, heading.Length, bytes.Length - heading.Length - sizeof(ulong))));
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("it ends too soon", error);
        }
    }

    public static void WriteArray<T>(this BinaryWriter writer, T[]? values, int? count = null) where T : unmanaged
    {
        writer.Write(count ?? values?.Length ?? -1);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan(0, count ?? values?.Length ?? 0)));
    }

    public static T[]? ReadArrayOrNull<T>(this BinaryReader reader) where T : unmanaged
    {
        var count = reader.ReadInt32();
        if (count < 0) return null;
        if ((long)count * Unsafe.SizeOf<T>() > reader.BaseStream.Length - reader.BaseStream.Position) throw new EndOfStreamException();
        var values = new T[count];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static T[] ReadArray<T>(this BinaryReader reader) where T : unmanaged => reader.ReadArrayOrNull<T>() ?? [];

    private static ulong Checksum(byte[] bytes) => XxHash3.HashToUInt64(bytes.AsSpan(..^sizeof(ulong)));

    private static byte[] Heading(string kind, string version) => Encoding.ASCII.GetBytes($"aplift {kind} {version}");

    private static void Write(Stream stream, string kind, Action<BinaryWriter> write)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write(Heading(kind, $"{Version}\n"));
        write(writer);
    }

    private sealed class CountingStream : MemoryStream
    {
        private long length;

        public override long Length => length;

        public override void Write(ReadOnlySpan<byte> buffer) => length += buffer.Length;

        public override void Write(byte[] buffer, int offset, int count) => length += count;

        public override void WriteByte(byte value) => length++;
    }
}
