using System.Runtime.InteropServices;

namespace SimCluster.Sales;

internal readonly record struct SeriesKey(string Product, string Location)
{
    public override string ToString() => (Product, Location) switch
    {
        ("", "") => "the one unnamed series",
        ("", _) or (_, "") => CellText.Quote(Product + Location),
        _ => $"{CellText.Quote(Product)} at {CellText.Quote(Location)}",
    };
}

/// <summary>Numbers the series of a file as they appear. A name that was seen before costs no allocation.</summary>
internal sealed class SeriesKeys(RowReader rows)
{
    private readonly Names _products = new(rows), _locations = new(rows);
    private readonly Dictionary<(int Product, int Location), int> _numbers = [];
    private readonly List<SeriesKey> _keys = [];

    public IReadOnlyList<SeriesKey> All => _keys;

    public int Product(ReadOnlySpan<char> name) => _products.NumberOf(name);

    public int Location(ReadOnlySpan<char> name) => _locations.NumberOf(name);

    public int Series(int product, int location)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, (product, location), out bool isKnown);
        if (!isKnown)
        {
            number = _keys.Count < SalesLimits.Series ? _keys.Count : throw SalesLimits.Exceeded(rows.Path, SalesLimits.Series, "series");
            _keys.Add(new SeriesKey(_products.All[product], _locations.All[location]));
        }

        return number;
    }

    public void AddNotes(NoteBook notes)
    {
        string[][] alike = [.. _products.Alike(), .. _locations.Alike()];
        notes.Count(
            "warning_similar_names", alike.Length, "Names that differ only in letter case, width or a last mark",
            $"They were kept apart, as typed: {CellText.QuoteSome(alike.FirstOrDefault([]))}. If they are one, spell them alike.");
        notes.Count(
            "warning_blank_names",
            _keys.Count(key => (key.Product == "" && _products.All.Count > 1) || (key.Location == "" && _locations.All.Count > 1)),
            "Series whose product or location is blank",
            "They were kept, with an empty name. If the file merges cells, repeat the name on every row.");
    }

    private sealed class Names(RowReader rows)
    {
        private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _numbers =
            new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

        public List<string> All { get; } = [];

        public int NumberOf(ReadOnlySpan<char> name)
        {
            if (_numbers.TryGetValue(name, out int number))
            {
                return number;
            }

            if (name.Length > SalesLimits.NameLength)
            {
                throw rows.Mistake($"The name {CellText.Quote(name)} is over {SalesLimits.NameLength:N0} characters long. Shorten it.");
            }

            string typed = name.ToString(), composed = Accents.Compose(typed);
            if (_numbers.Dictionary.TryAdd(composed, All.Count))
            {
                All.Add(composed);
            }

            return _numbers.Dictionary[typed] = _numbers.Dictionary[composed];
        }

        public IEnumerable<string[]> Alike() => All
            .GroupBy(name => string.Concat(name.TrimEnd('.', ',', '\0').Select(CellText.Narrow)), StringComparer.OrdinalIgnoreCase)
            .Where(group => group.Count() > 1)
            .Select(group => group.ToArray());
    }
}
