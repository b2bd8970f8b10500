namespace SimCluster.Cli;

/// <summary>Renamings that happen together or not at all. Unless they are kept, disposing undoes them.</summary>
internal sealed class FileMoves : IDisposable
{
    private readonly Stack<Action> _undo = [];

    /// <summary>Excel holds a file for as long as it shows it.</summary>
    public static void RefuseIfInUse(string path) => Guard(path, () =>
    {
        try
        {
            File.OpenRead(path).Dispose();
        }
        catch (UnauthorizedAccessException)
        {
            // A file need not be readable to be replaced.
        }
    });

    /// <summary>Moves a file or a folder to a name that is free.</summary>
    public void Move(string from, string to)
    {
        Guard(from, () =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(to)!);
            Directory.Move(from, to);
        });
        _undo.Push(() => Directory.Move(to, from));
    }

    /// <summary>Puts a file in the place of another, which is at no moment missing.</summary>
    public void Replace(string from, string to, string backup)
    {
        if (!File.Exists(to))
        {
            Move(from, to);
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(backup)!);
        Guard(to, () => File.Replace(from, to, backup));
        _undo.Push(() => File.Move(backup, to, overwrite: true));
    }

    public void Keep() => _undo.Clear();

    public void Dispose()
    {
        while (_undo.TryPop(out Action? undo))
        {
            undo();
        }
    }

    private static void Guard(string path, Action act)
    {
        try
        {
            act();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Could not replace {path}, so no result was changed. Close that file in any program that has it open, "
                + $"such as Excel, or choose another folder. ({failure.Message.TrimEnd('.')}.)", failure);
        }
    }
}
