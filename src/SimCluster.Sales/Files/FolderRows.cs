namespace SimCluster.Sales;

/// <summary>A folder of CSV or Parquet files as one table. Folders named as in store=north become columns.</summary>
internal sealed class FolderRows : RowReader
{
    private const string NoValue = "__HIVE_DEFAULT_PARTITION__";

    private static readonly string[] s_endings = [".parquet", ".csv", ".csv.gz", ".tsv", ".tsv.gz"];

    private readonly string[] _parts, _names;
    private readonly SalesReadOptions _options;
    private int _next;
    private TableFile? _file;
    private RowReader? _rows;
    private Dictionary<string, string> _ofFolders = [];

    /// <summary>For each of the table's columns, its place in the current file, or -1 if a folder's name gives it.</summary>
    private int[] _places = [];
    private int _width;

    public FolderRows(string folder, string[] parts, SalesReadOptions options)
        : base(folder)
    {
        (_parts, _options) = (parts, options);
        string[] own = OpenNext();
        _names = [.. own.Union(_ofFolders.Keys)];
        CellCount = _names.Length;
        Place(own);
    }

    public override double ShareRead => (_next - 1 + _rows!.ShareRead) / _parts.Length;

    public override bool IsCommaSeparated => _rows!.IsCommaSeparated;

    /// <summary>In order of name. Writers keep their own logs in files and folders that start with _ or a full stop.</summary>
    public static string[] PartsIn(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Where(part => s_endings.Any(ending => part.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
            .Where(part => !Steps(folder, part).Any(name => name[0] is '_' or '.')).Order(StringComparer.Ordinal),
    ];

    public override double? StoredNumber(int column) => _places[column] < 0 ? null : _rows!.StoredNumber(_places[column]);

    public override string[] Cells() => Line == 1 ? _names
        : _rows!.Cells() is var own
            ? [.. _places.Select((place, column) => place < 0 ? _ofFolders[_names[column]] : own.ElementAtOrDefault(place) ?? "")]
            : [];

    public override BadInputException Mistake(string message) => _rows!.Mistake(message);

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

        _rows!.RefuseCellsPast(_width);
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
        _file = new TableFile(part, _options);
        _rows = _file.Sources()[0].Open();
        _rows.Next();
        return _rows.Cells();
    }

    private void Place(string[] own) => (_places, _width) = own.Union(_ofFolders.Keys).ToHashSet().SetEquals(_names)
        ? ((int[])[.. _names.Select(name => Array.IndexOf(own, name))], own.Length)
        : throw new BadInputException(
            _parts[_next - 1], $"Its columns are not those of {_parts[0]}. Keep only one table in the folder, or name a single file.");
}
