using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SimCluster.Sales;

/// <summary>An array that is in memory, or else in a <see cref="Spill"/>'s file.</summary>
internal readonly struct Kept<T>(object? place, long offset, int length)
    where T : unmanaged
{
    public int Length => length;

    public static implicit operator Kept<T>(T[] items) => new(items, 0, items.Length);

    /// <summary>The caller must not change it, since it may be the only copy.</summary>
    public T[] Load()
    {
        if (place is not SafeFileHandle file)
        {
            return (T[]?)place ?? [];
        }

        T[] items = GC.AllocateUninitializedArray<T>(length);
        Span<byte> bytes = MemoryMarshal.AsBytes(items.AsSpan());
        for (int done = 0; done < bytes.Length;)
        {
            done += RandomAccess.Read(file, bytes[done..], offset + done) is > 0 and int read ? read : throw new EndOfStreamException();
        }

        return items;
    }
}

/// <summary>
/// Keeps what grows with a sales file, so that memory does not. The first arrays stay in memory, and the rest go to a temporary file. That
/// is gone once nothing that it keeps is in use.
/// </summary>
internal sealed class Spill(long bytesInMemory = 16 << 20)
{
    private readonly Lazy<SafeFileHandle> _file = new(TemporaryFile.Open);
    private long _bytes;

    public Kept<T> Keep<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(items);
        long end = Interlocked.Add(ref _bytes, bytes.Length);
        if (items.IsEmpty || end <= bytesInMemory)
        {
            return items.ToArray();
        }

        try
        {
            RandomAccess.Write(_file.Value, bytes, end - bytes.Length);
            return new Kept<T>(_file.Value, end - bytes.Length, items.Length);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                Path.GetTempPath(), $"The sales do not fit in memory, and cannot be kept here ({failure.Message.TrimEnd('.')}). "
                + "Make room, or name another folder in TMPDIR, or in TMP on Windows.");
        }
    }

    /// <summary>Gives the disk back at once. Nothing that it keeps can be loaded afterwards.</summary>
    public void Discard() => (_file.IsValueCreated ? _file.Value : null)?.Dispose();
}

internal static class TemporaryFile
{
    /// <summary>An open file can still be used once it has no name, and is then not left behind however the process ends.</summary>
    public static SafeFileHandle Open()
    {
        string path = Path.GetTempFileName();
        SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return file;
    }
}
