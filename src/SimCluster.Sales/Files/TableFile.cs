using System.IO.Compression;

namespace SimCluster.Sales;

/// <summary>
/// One way to read a file: a sheet of a workbook, or text with one delimiter. Each call of Open starts again from the top.
/// </summary>
internal sealed record TableSource(string? Sheet, Func<RowReader> Open);

/// <summary>An open file whose format was found from its first bytes, whatever its name.</summary>
internal sealed class TableFile : IDisposable
{
    private const string Delimiters = ",;\t|";
    private const int SniffedCharacters = 1 << 18;

    private readonly SalesReadOptions _options;
    private readonly string[] _parts;
    private Stream _file;
    private bool _isUnpacked;

    // Without this switch, a download that was cut short reads as a complete, shorter file.
    static TableFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public TableFile(string path, SalesReadOptions options)
    {
        (Path, _options) = (path, options);
        _parts = Directory.Exists(path) ? Guarded(() => FolderRows.PartsIn(path)) : [];
        _file = _parts.Length > 0 ? Stream.Null : OpenSeekable(path);
    }

    public string Path { get; }

    /// <summary>The ways in which the file could be read, with the likeliest first.</summary>
    public IReadOnlyList<TableSource> Sources() => Guarded<IReadOnlyList<TableSource>>(() =>
    {
        Span<byte> start = stackalloc byte[6];
        return start[..FromStart().ReadAtLeast(start, start.Length, throwOnEndOfStream: false)] switch
        {
            _ when _parts.Length > 0 => [Source(null, () => new FolderRows(Path, _parts, _options))],
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32, ..] => [Source(null, () => new ParquetRows(Path, _file))],
            [(byte)'P', (byte)'A', (byte)'R', (byte)'E', ..] when EndsWith("PARE"u8) =>
                throw new BadInputException(Path, "This Parquet file is encrypted. Export it without encryption."),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => ZipSources(),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Sheets(WorkbookParts.None),
            [0x1F, 0x8B, ..] => TextSources(() => new GZipStream(FromStart(), CompressionMode.Decompress, leaveOpen: true)),
            _ => TextSources(FromStart),
        };
    });

    public void Dispose() => _file.Dispose();

    private static FileStream OpenSeekable(string path)
    {
        FileStream file;
        try
        {
            // Excel keeps a file open for writing while it shows it.
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                path, Directory.Exists(path) ? "This is a folder, and holds no CSV or Parquet files. Name a file in it."
                : File.Exists(path) ? $"The file cannot be opened: {failure.Message}"
                : "There is no such file. Check the path.");
        }

        file = file.CanSeek ? file : TemporaryCopy(file, SalesLimits.FileBytes);
        if (file.Length > SalesLimits.FileBytes)
        {
            file.Dispose();
            throw SalesLimits.Exceeded(path, SalesLimits.FileBytes >> 30, "GiB");
        }

        return file;
    }

    /// <summary>The top of a file is read more than once, which a pipe or a packed file does not allow.</summary>
    private static FileStream TemporaryCopy(Stream source, long limit)
    {
        using (source)
        {
            byte[] buffer = new byte[1 << 16];
            var copy = new FileStream(TemporaryFile.Open(), FileAccess.ReadWrite, buffer.Length);
            for (int read; copy.Position <= limit && (read = source.Read(buffer)) > 0;)
            {
                copy.Write(buffer, 0, read);
            }

            return copy;
        }
    }

    private IReadOnlyList<TableSource> ZipSources()
    {
        using var zip = new ZipArchive(_file, ZipArchiveMode.Read, leaveOpen: true);
        if (ZipContents.Table(zip, Path) is not { } table)
        {
            return Sheets(WorkbookParts.Of(zip, Path));
        }

        if (_isUnpacked)
        {
            throw new BadInputException(Path, "This zip archive holds another one. Unpack it.");
        }

        using Stream packed = _file;
        (_file, _isUnpacked) = (TemporaryCopy(table.Open(), table.Length), true);
        return Sources();
    }

    private TableSource[] Sheets(WorkbookParts parts) =>
        [.. WorkbookRows.SheetNames(_file).Select((name, index) => Source(name, () => new WorkbookRows(Path, _file, index, parts)))];

    private Stream FromStart()
    {
        _file.Position = 0;
        return _file;
    }

    private bool EndsWith(ReadOnlySpan<byte> mark)
    {
        Span<byte> end = stackalloc byte[mark.Length];
        _file.Seek(-mark.Length, SeekOrigin.End);
        _file.ReadExactly(end);
        return end.SequenceEqual(mark);
    }

    private StreamReader Leniently(Stream bytes)
    {
        try
        {
            return DecodedText.Open(bytes, _options.Encoding, isStrict: false);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(
                _options.Spell("encoding"), $"'{_options.Encoding}' is unknown. Use a name such as windows-1251 or shift_jis.");
        }
    }

    private TableSource[] TextSources(Func<Stream> openBytes)
    {
        char[] start = new char[SniffedCharacters];
        using TextReader reader = Leniently(openBytes());
        string text = new(start, 0, reader.ReadBlock(start));
        if (string.IsNullOrWhiteSpace(text) && text.Length < start.Length)
        {
            throw new BadInputException(Path, "The file is empty. Export it again.");
        }

        if (text.Take(1000).Count(letter => letter is < '\t' or (> '\r' and < '\e')) > Math.Min(text.Length, 1000) / 25)
        {
            throw new BadInputException(Path, "This is not a table in a known format. Use CSV, xlsx or Parquet. "
                + $"If it is UTF-16 with no byte-order mark, give {_options.Spell("encoding", "utf-16le")} or utf-16be.");
        }

        string[] lines = [.. text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(TableTop.Rows)];
        IEnumerable<char> delimiters = _options.Delimiter is { } given
            ? [Delimiters[(int)given]]
            : Delimiters.Reverse().Where(text.Contains).OrderByDescending(delimiter => AgreeingLines(lines, delimiter)).DefaultIfEmpty(',');
        return [.. delimiters.Select(each => Source(null, () => new DelimitedRows(Path, _file, openBytes, each, _options)))];
    }

    /// <summary>The size of the largest group of lines that hold this delimiter equally often.</summary>
    private static int AgreeingLines(string[] lines, char delimiter) =>
        lines.CountBy(line => line.AsSpan().Count(delimiter)).Max(group => group.Key > 0 ? group.Value : (int?)null) ?? 0;

    private TableSource Source(string? sheet, Func<RowReader> open) => new(sheet, () => Guarded(open));

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (RowReader.IsDamage(failure))
        {
            throw RowReader.Damaged(Path, failure);
        }
    }
}
