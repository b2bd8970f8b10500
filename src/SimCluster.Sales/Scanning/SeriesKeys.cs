using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace SimCluster.Sales;

internal readonly record struct SeriesKey(string Product, string Location)
{
    /// <summary>The keys that cover this one in a file where a blank means all, with the most specific first.</summary>
    public SeriesKey[] AndWider() => [this, this with { Location = "" }, this with { Product = "" }, new("", "")];

    public override string ToString() => (Product, Location) switch
    {
        ("", "") => "the one unnamed series",
        ("", _) or (_, "") => CellText.Quote(Product + Location),
        _ => $"{CellText.Quote(Product)} at {CellText.Quote(Location)}",
    };
}

/// <summary>Numbers the series of a file as they appear. A name that was seen before costs no allocation.</summary>
internal sealed partial class SeriesKeys(RowReader rows)
{
    private readonly Names _products = new(rows), _locations = new(rows);
    private readonly Dictionary<(int Product, int Location), int> _numbers = [];
    private readonly List<(int Product, int Location)> _pairs = [];
    private int _last;

    public SeriesKey this[int series] => new(_products.All[_pairs[series].Product], _locations.All[_pairs[series].Location]);

    public SeriesKey[] All() => [.. Enumerable.Range(0, _pairs.Count).Select(series => this[series])];

    public int Product(ReadOnlySpan<char> name) => _products.NumberOf(name);

    public int Location(ReadOnlySpan<char> name) => _locations.NumberOf(name);

    public int Series(int product, int location)
    {
        // A file that is sorted by series repeats the last one, and a file that is sorted by date goes on to the next.
        for (int likely = _last; likely <= _last + 1 && likely < _pairs.Count; likely++)
        {
            if (_pairs[likely] == (product, location))
            {
                return _last = likely;
            }
        }

        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, (product, location), out bool isKnown);
        if (!isKnown)
        {
            number = _pairs.Count < SalesLimits.Series ? _pairs.Count : throw SalesLimits.Exceeded(rows.Path, SalesLimits.Series, "series");
            _pairs.Add((product, location));
        }

        return _last = number;
    }

    public void AddNotes(NoteBook notes)
    {
        string[][] alike = [.. _products.Alike(), .. _locations.Alike()];
        notes.Count(
            "warning_similar_names", alike.Length, "Names that differ only in letter case, width or a last mark",
            $"They were kept apart, as typed: {CellText.QuoteSome(alike.FirstOrDefault([]))}. If they are one, spell them alike.");
        notes.Count("cleaned_names", _products.Cleaned + _locations.Cleaned, "Names with invisible characters, or guarded as in =\"007\"",
            "They were read without those marks.");
        string[] rounded = [.. _products.All.Concat(_locations.All).Where(name => RoundedCode().IsMatch(name))];
        notes.Count("warning_rounded_codes", rounded.Length, "Codes that a spreadsheet seems to have rounded",
            $"Different products may now share one code: {CellText.QuoteSome(rounded)}. Export the column again as text.");
    }

    [GeneratedRegex(@"^([0-9]([.,][0-9]+)?[Ee]\+[0-9]+|[1-9][0-9]{5,}0{6})$")]
    private static partial Regex RoundedCode();

    private sealed class Names(RowReader rows)
    {
        private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _numbers =
            new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

        private readonly Dictionary<string, int> _byPlainName = [];
        private string? _lastName;
        private int _lastNumber;

        public List<string> All { get; } = [];

        public int Cleaned { get; private set; }

        /// <summary>Most files are sorted, and comparing with the row above is quicker than a look-up.</summary>
        public int NumberOf(ReadOnlySpan<char> name) =>
            (_lastName is not null && name.SequenceEqual(_lastName)) || _numbers.TryGetValue(name, out _lastName, out _lastNumber)
                ? _lastNumber
                : Add(name);

        private int Add(ReadOnlySpan<char> name)
        {
            if (name.Length > SalesLimits.NameLength)
            {
                throw rows.Mistake($"The name {CellText.Quote(name)} is over {SalesLimits.NameLength:N0} characters long. Shorten it.");
            }

            // A no-break space stays in a name, unless the file also spells that name another way.
            string typed = name.ToString(), clean = CellText.Name(typed);
            string plain = string.Concat(clean.Where(letter => letter is not ('\u200C' or '\u200D'))
                .Select(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.SpaceSeparator ? ' ' : letter));
            if (_byPlainName.TryAdd(plain, All.Count))
            {
                All.Add(clean);
            }

            int number = _numbers.Dictionary[typed] = _byPlainName[plain];
            Cleaned += All[number] == Accents.Compose(typed) ? 0 : 1;
            All[number] = All[number] == clean ? clean : plain;
            return number;
        }

        public IEnumerable<string[]> Alike() => All
            .GroupBy(name => string.Concat(name.TrimEnd('.', ',').Select(CellText.Narrow)), StringComparer.OrdinalIgnoreCase)
            .Where(group => group.Count() > 1)
            .Select(group => group.ToArray());
    }
}
