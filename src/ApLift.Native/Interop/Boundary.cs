using System.Runtime.InteropServices;

namespace ApLift.Native;

/// <summary>aplift_error.</summary>
internal enum Error
{
    Ok,
    BadInput,
    OutOfMemory,
    IO,
    Interrupted,
    Failed,
}

/// <summary>Where C meets .NET: exceptions become codes, and pointers are checked.</summary>
internal static unsafe class Boundary
{
    /// <summary>Pinned, so that C can hold on to it, and collected with its thread.</summary>
    [ThreadStatic]
    private static byte[]? lastError;

    public static byte* LastError => lastError is null ? AddressOf("\0"u8) : AddressOf(lastError);

    /// <summary>Runs an export's body. An exception that left an export would end the process.</summary>
    public static Error Guard(Action body)
    {
        try
        {
            body();
            return Error.Ok;
        }
        catch (Exception failure)
        {
            var (error, message) = failure switch
            {
                InputException => (Error.BadInput, failure.Message),
                OutOfMemoryException => (Error.OutOfMemory, "out of memory; a lower memory limit solves the problem in windows"),
                IOException or UnauthorizedAccessException => (Error.IO, failure.Message),
                OperationCanceledException => (Error.Interrupted, "the job was cancelled before it had a result"),
                _ => (Error.Failed, failure.ToString()),
            };
            lastError = Pinned(message);
            return error;
        }
    }

    /// <summary>Runs an export's body, whose result the caller will own. The output is NULL after an error.</summary>
    public static Error Produce(nint* output, Func<nint> body) => Guard(() =>
    {
        *Required(output, "the output") = 0;
        *output = body();
    });

    public static T* Required<T>(T* pointer, string name) where T : unmanaged =>
        pointer is not null ? pointer : throw new InputException($"{name} is NULL");

    public static ReadOnlySpan<T> Span<T>(T* values, long count, string name) where T : unmanaged => count switch
    {
        0 => [],
        < 0 or > int.MaxValue => throw new InputException($"{name}: the count {count} is not between 0 and {int.MaxValue}"),
        _ => new(Required(values, name), (int)count),
    };

    public static string Text(byte* text, string name) => Marshal.PtrToStringUTF8((nint)Required(text, name))!;

    /// <summary>Text for C, which stays in place for as long as the array is referenced.</summary>
    public static byte[] Pinned(string text)
    {
        var bytes = GC.AllocateArray<byte>(System.Text.Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        System.Text.Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    /// <summary>Only for memory that never moves.</summary>
    public static byte* AddressOf(ReadOnlySpan<byte> pinned)
    {
        fixed (byte* address = pinned) return address;
    }

    /// <summary>A copy for C, to be released with <see cref="NativeMemory.Free"/>.</summary>
    public static T* Copy<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        var copy = (T*)NativeMemory.Alloc((nuint)values.Length, (nuint)sizeof(T));
        values.CopyTo(new(copy, values.Length));
        return copy;
    }
}
