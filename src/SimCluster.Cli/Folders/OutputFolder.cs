namespace SimCluster.Cli;

/// <summary>
/// A folder of results, which one process holds at a time. New files are written to a draft folder inside it, and take the place
/// of the old ones only when all of them are complete. If one cannot be replaced, none is.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const string LockName = ".lock", DraftName = ".simcluster-draft", OldName = ".old";

    private readonly FileStream _lock;
    private readonly bool _isNew;
    private readonly string _marker = Path.Combine(DraftName, Path.GetRandomFileName());
    private readonly List<string> _inputs = [];

    /// <summary>Creates the folder if need be, and takes its lock.</summary>
    public OutputFolder(string root)
    {
        if (string.IsNullOrWhiteSpace(root) || File.Exists(root))
        {
            throw new BadInputException("--out", $"'{root}' is not a folder. Name a new or empty folder.");
        }

        (Root, _isNew) = (root, !Directory.Exists(root));
        try
        {
            _lock = TakeLock(Path.Combine(Directory.CreateDirectory(root).FullName, LockName));
            DeleteDraft();
            Directory.CreateDirectory(PathOf(_marker));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException("--out", $"{root} cannot be written to ({failure.Message.TrimEnd('.')}). Name another folder.");
        }
    }

    public string Root { get; }

    /// <summary>Where to write the files that <see cref="Publish"/> will put in place.</summary>
    public string Draft => PathOf(DraftName);

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Refuses a folder that holds anything, unless the user gave --force.</summary>
    public void RequireEmpty(bool force, string otherCure = "")
    {
        if (!force && Directory.EnumerateFileSystemEntries(Root).Any(entry => Path.GetFileName(entry) is not (LockName or DraftName)))
        {
            throw new BadInputException(
                "--out", $"{Root} is not empty. Name another folder{otherCure}, or add --force to replace its results.");
        }
    }

    /// <summary>Keeps the files that the command reads from being removed, and refuses outputs that would replace one.</summary>
    public void Protect(IEnumerable<string> inputs, IEnumerable<string> outputs)
    {
        outputs = [.. outputs];
        _inputs.AddRange(inputs.Where(File.Exists).Select(Path.GetFullPath).SelectMany(path => new[] { path, RealPath.Of(path) }));
        if (outputs.FirstOrDefault(IsInput) is { } name)
        {
            throw new BadInputException(
                "--out", $"The results would replace {PathOf(name)}, which is an input. Name another folder, or rename that file.");
        }

        // It is better to hear of this before the work than after it.
        outputs.Where(IsFile).ToList().ForEach(name => FileMoves.RefuseIfInUse(PathOf(name)));
    }

    /// <summary>Puts the draft's files in place, and removes the owner's earlier files that have no successor.</summary>
    /// <param name="owner">One of the owners in <see cref="WrittenFiles"/>.</param>
    /// <param name="last">The file that is removed first and arrives last, so that a folder which has it is complete.</param>
    /// <param name="reserved">Files that the owner will write in the folder itself.</param>
    public void Publish(string owner, string last, params IEnumerable<string> reserved)
    {
        Dictionary<string, string> owners = WrittenFiles.Read(Root);
        string[] drafts =
        [
            .. Directory.GetFiles(Draft, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Draft, path).Replace('\\', '/')).OrderBy(name => name == last),
        ];
        string[] taken = [.. drafts, .. reserved], stale = [.. owners.Keys.Where(name => owners[name] == owner).Except(taken)];
        string[] inTheWay =
            [.. taken.Concat(taken.SelectMany(FoldersOf).Where(IsFile)).Distinct().Where(name => Path.Exists(PathOf(name)))];
        string[] foreign = [.. inTheWay.Where(name => !owners.ContainsKey(name) || !IsFile(name))];
        string[] old = [.. stale.Where(name => !IsInput(name)).Concat(taken).Except(foreign).Where(IsFile).OrderBy(name => name != last)];
        Array.ForEach(old, name => FileMoves.RefuseIfInUse(PathOf(name)));
        Dictionary<string, string> kept = foreign.ToDictionary(PathOf, name => FreeNameBeside(PathOf(name)));
        Array.ForEach(taken, name => owners[name] = owner);

        // The list covers both the old files and the new while they change places, in case the process dies.
        using (var moves = new FileMoves())
        {
            kept.ToList().ForEach(file => moves.Move(file.Key, file.Value));
            WrittenFiles.Write(Path.Combine(Draft, WrittenFiles.FileName), owners);
            moves.Replace(Path.Combine(Draft, WrittenFiles.FileName), PathOf(WrittenFiles.FileName), Retired(WrittenFiles.FileName));
            Array.ForEach(old, name => moves.Move(PathOf(name), Retired(name)));
            Array.ForEach(drafts, name => moves.Move(Path.Combine(Draft, name), PathOf(name)));
            moves.Keep();
        }

        SaveList(owners.Where(file => !stale.Contains(file.Key)).ToDictionary());
        Directory.Delete(Directory.CreateDirectory(Path.Combine(Draft, OldName)).FullName, recursive: true);
        foreach ((string path, string name) in kept)
        {
            Terminal.Warn($"{path} was not written by SimCluster, so it has been kept as {Path.GetFileName(name)}.");
        }
    }

    /// <summary>Moves one file from the draft to its place, in a single step.</summary>
    public void Replace(string name) => File.Move(Path.Combine(Draft, name), PathOf(name), overwrite: true);

    public void Dispose()
    {
        DeleteDraft();
        _lock.Dispose();
        if (_isNew && Directory.Exists(Root) && !Directory.EnumerateFileSystemEntries(Root).Any())
        {
            Directory.Delete(Root);
        }
    }

    /// <summary>A file that SimCluster did not write is renamed when a result needs its name.</summary>
    private static string FreeNameBeside(string path) => Enumerable.Range(1, int.MaxValue)
        .Select(number => $"{path}.kept{(number > 1 ? $"-{number}" : "")}").First(free => !Path.Exists(free));

    private static IEnumerable<string> FoldersOf(string name) =>
        name.Index().Where(each => each.Item == '/').Select(each => name[..each.Index]);

    private bool IsFile(string name) => File.Exists(PathOf(name));

    private string Retired(string name) => Path.Combine(Draft, OldName, name);

    /// <summary>The system drops the lock when its process dies, so none is ever stale. One with text in it is the user's file.</summary>
    private FileStream TakeLock(string path)
    {
        FileOptions options = new FileInfo(path) is { Exists: true, Length: > 0 } ? FileOptions.None : FileOptions.DeleteOnClose;
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, options);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new BadInputException(Root, "Another simcluster process is using this folder. Let it finish, or stop it first.");
        }
    }

    /// <summary>An input lies in this folder if the marker can be seen beside it, through whatever links or mounts.</summary>
    private bool IsInput(string name) => _inputs.Any(input =>
        input.Replace('\\', '/').EndsWith($"/{name}", StringComparison.OrdinalIgnoreCase)
        && Directory.Exists(input[..^name.Length] + _marker) && File.Exists(PathOf(name)));

    private void SaveList(Dictionary<string, string> owners)
    {
        WrittenFiles.Write(Path.Combine(Draft, WrittenFiles.FileName), owners);
        Replace(WrittenFiles.FileName);
    }

    private void DeleteDraft()
    {
        if (Directory.Exists(Draft))
        {
            Directory.Delete(Draft, recursive: true);
        }
    }
}
