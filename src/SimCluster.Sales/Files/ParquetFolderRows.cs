namespace SimCluster.Sales;

/// <summary>A folder of Parquet files as one table. Folders named as in store=north become columns.</summary>
internal sealed class ParquetFolderRows : RowReader
{
    private const string NoValue = "__HIVE_DEFAULT_PARTITION__";

    private readonly string[] _parts, _names;
    private int _next;
    private FileStream? _file;
    private ParquetRows? _rows;
    private Dictionary<string, string> _ofFolders = [];

    /// <summary>For each of the table's columns, its place in the current file, or -1 if a folder's name gives it.</summary>
    private int[] _places = [];

    public ParquetFolderRows(string folder, string[] parts)
        : base(folder)
    {
        _parts = parts;
        string[] own = OpenNext();
        _names = [.. own.Union(_ofFolders.Keys)];
        CellCount = _names.Length;
        Place(own);
    }

    public override double ShareRead => (_next - 1 + _rows!.ShareRead) / _parts.Length;

    /// <summary>In order of name. Writers keep their own logs in files and folders that start with _ or a full stop.</summary>
    public static string[] PartsIn(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*.parquet", SearchOption.AllDirectories)
            .Where(part => !Steps(folder, part).Any(name => name[0] is '_' or '.')).Order(StringComparer.Ordinal),
    ];

    public override double? StoredNumber(int column) => _places[column] < 0 ? null : _rows!.StoredNumber(_places[column]);

    public override string[] Cells() => Line == 1 ? _names
        : _rows!.Cells() is var own ? [.. _places.Select((place, column) => place < 0 ? _ofFolders[_names[column]] : own[place])] : [];

    public override void Dispose()
    {
        _rows?.Dispose();
        _file?.Dispose();
    }

    protected override bool Advance()
    {
        for (Line++; Line > 1 && !_rows!.Next(); Place(OpenNext()))
        {
            if (_next == _parts.Length)
            {
                return false;
            }
        }

        return true;
    }

    protected override ReadOnlySpan<char> Cell(int column) =>
        Line == 1 ? _names[column] : _places[column] < 0 ? _ofFolders[_names[column]] : _rows![_places[column]];

    private static string[] Steps(string folder, string part) =>
        System.IO.Path.GetRelativePath(folder, part).Split(System.IO.Path.DirectorySeparatorChar);

    private string[] OpenNext()
    {
        Dispose();
        (_rows, _file) = (null, null);
        string part = _parts[_next++];
        _ofFolders = Steps(Path, part)[..^1].Select(name => name.Split('=', 2)).Where(pair => pair.Length == 2).DistinctBy(pair => pair[0])
            .ToDictionary(pair => pair[0], pair => pair[1] == NoValue ? "" : Uri.UnescapeDataString(pair[1]));
        _file = File.OpenRead(part);
        _rows = new ParquetRows(part, _file);
        _rows.Next();
        return _rows.Cells();
    }

    private void Place(string[] own) => _places = own.Union(_ofFolders.Keys).ToHashSet().SetEquals(_names)
        ? [.. _names.Select(name => Array.IndexOf(own, name))]
        : throw new BadInputException(
            _parts[_next - 1], $"Its columns are not those of {_parts[0]}. Keep only one table in the folder, or name a single file.");
}
