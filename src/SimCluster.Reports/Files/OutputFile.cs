using System.Text;

namespace SimCluster.Reports;

/// <summary>A new file that is on the disk once it is closed. If it cannot be written, the error names the cause and the cure.</summary>
internal sealed class OutputFile : FileStream
{
    private const int BufferLetters = 16 * 1024;

    private readonly bool _isScratch;

    private OutputFile(string path, bool isScratch)
        : base(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, 0, isScratch ? FileOptions.DeleteOnClose : FileOptions.None) =>
        _isScratch = isScratch;

    public static OutputFile Create(string path, bool isScratch = false)
    {
        OutputFile? file = null;
        Guard(path, () => file = new OutputFile(path, isScratch));
        return file!;
    }

    /// <summary>Working space beside the results, which is deleted when it is closed. The system's own may be held in memory.</summary>
    public static OutputFile CreateScratch(string folder) => Create(Path.Combine(folder, Path.GetRandomFileName()), isScratch: true);

    public static StreamWriter CreateText(string path) => new(Create(path), new UTF8Encoding(false), BufferLetters);

    public static void WriteAllText(string path, string text)
    {
        using StreamWriter file = CreateText(path);
        file.Write(text);
    }

    /// <summary>In a subclass of FileStream, every other way of writing ends here.</summary>
    public override void Write(byte[] buffer, int offset, int count) => Guard(Name, () => base.Write(buffer, offset, count));

    protected override void Dispose(bool disposing)
    {
        if (disposing && CanWrite && !_isScratch)
        {
            Guard(Name, () => Flush(flushToDisk: true));
        }

        base.Dispose(disposing);
    }

    private static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new IOException($"Could not write {path}: {Reason(failure)}", failure);
        }
    }

    private static string Reason(Exception failure) => failure switch
    {
        // These are ENOSPC, EDQUOT on Linux and on macOS, and the two Windows codes.
        { HResult: 28 or 122 or 69 or unchecked((int)0x80070070) or unchecked((int)0x80070027) } =>
            "the disk is full. Free some space, or choose a folder on another disk.",

        // This is how .NET reports a file that outgrows a limit on size.
        ArgumentOutOfRangeException => "it is larger than a file may be here. Raise the limit, or choose a folder on another disk.",
        UnauthorizedAccessException => "permission was denied. Choose a folder that you may write to.",
        DirectoryNotFoundException => "its folder is gone. Create it again, or choose another.",
        _ => $"{failure.Message.TrimEnd('.')}. Close any program that has it open, or choose another folder.",
    };
}
