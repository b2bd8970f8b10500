namespace SimCluster.Sales;

/// <summary>Matches a second file's names to those of the sales, despite leading zeros, letter case, width or a last full stop.</summary>
internal sealed class NameMatcher(IReadOnlyCollection<SeriesKey> sales)
{
    private readonly Names _products = new(sales.Select(key => key.Product)), _locations = new(sales.Select(key => key.Location));

    /// <summary>What is left of a name without the ways in which two systems may spell it apart.</summary>
    public static string Loose(string name) =>
        string.Concat(name.Select(CellText.Narrow)).ToUpperInvariant().TrimEnd('.').TrimStart('0') is { Length: > 0 } rest ? rest
        : name[..Math.Min(name.Length, 1)];

    public SeriesKey Match(SeriesKey key, string path) => new(_products.Match(key.Product, path), _locations.Match(key.Location, path));

    /// <summary>The name that the sales use for each of a file's. A name that the sales have is never taken for another.</summary>
    public Dictionary<SeriesKey, SeriesKey> Respell(HashSet<SeriesKey> keys, string path, NoteBook notes)
    {
        Dictionary<SeriesKey, SeriesKey> sources = [], matched = new(keys.Count);
        foreach (SeriesKey key in keys)
        {
            SeriesKey match = Match(key, path);
            matched[key] = match = keys.Contains(match) ? key : match;
            if (match != key && !sources.TryAdd(match, key))
            {
                throw new BadInputException(
                    path, $"Both {sources[match]} and {key} could mean {match} of the sales file. Spell the right one alike in both.");
            }
        }

        if (sources.Count > 0)
        {
            notes.Count(
                "matched_names", sources.Count, "Names that differ from the sales file's only in ways such as leading zeros or letter case",
                $"They were matched, as {sources.First().Value} was to {sources.First().Key}.");
        }

        return matched;
    }

    private sealed class Names(IEnumerable<string> names)
    {
        private readonly HashSet<string> _exact = [.. names];
        private ILookup<string, string>? _loose;

        public string Match(string name, string path) => name == "" || _exact.Contains(name) ? name
            : (_loose ??= _exact.ToLookup(Loose))[Loose(name)].ToArray() switch
            {
                [] => name,
                [string only] => only,
                var several => throw new BadInputException(path, $"{CellText.Quote(name)} could mean any of {CellText.QuoteSome(several)} "
                    + "in the sales file. Spell it as the sales file does. A spreadsheet keeps leading zeros in a column of text."),
            };
    }
}
