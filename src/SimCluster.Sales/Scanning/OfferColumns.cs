namespace SimCluster.Sales;

/// <summary>Reads the prices and promotions of a sales file. They only inform a forecast, so no cell of theirs is a mistake.</summary>
internal sealed class OfferColumns(RowReader rows, TableLayout layout, SalesReadOptions options)
{
    private const int MostKinds = 10_000, MostPrices = 100_000;

    private readonly int _price = layout[ColumnRole.Price], _promotion = layout[ColumnRole.Promotion];

    /// <summary>Each row has a price in place of sales, and the number of a kind of promotion in place of stock.</summary>
    private readonly RawRows _offers = new();
    private readonly OrderedDictionary<string, bool> _kindsInOrder = [];

    /// <summary>For each series, the last row that had both.</summary>
    private readonly List<(double Price, double Sales)> _lastSales = [];
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _kinds =
        new HashSet<string>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Dictionary<string, double>.AlternateLookup<ReadOnlySpan<char>> _prices =
        new Dictionary<string, double>().GetAlternateLookup<ReadOnlySpan<char>>();

    private long _unusable, _samePrices, _sameRatios;

    /// <summary>Whether the figure moves with the units sold more often than it stays, as a row's total does.</summary>
    private bool HoldsTotals => _sameRatios > _samePrices;

    /// <summary>A cell may hold a flag, the size of a discount, or the name of a campaign. Null means no promotion.</summary>
    public static string? KindIn(ReadOnlySpan<char> cell, HashSet<string>.AlternateLookup<ReadOnlySpan<char>> known)
    {
        if (CellText.Flag(cell) is { } flag)
        {
            return flag ? "" : null;
        }

        return known.TryGetValue(cell, out string? kind) ? kind
            : CellText.IsBlank(cell) || CellText.IsPlainPrice(cell) || NumberSpelling.ParseEitherWay(cell.TrimEnd("% ")) == 0 ? null
            : known.Set.Count < MostKinds && known.Set.Add(kind = cell.ToString()) ? kind
            : "";
    }

    /// <summary>NaN unless the cell holds a number above 0.</summary>
    public static double PriceIn(RowReader rows, int column, DecimalMark? mark)
    {
        ReadOnlySpan<char> text = rows[column].Trim(NumberReader.Currencies);
        double? price = rows.StoredNumber(column)
            ?? (mark is { } given ? NumberSpelling.Parse(text, given) : NumberSpelling.ParseEitherWay(text));
        return price is > 0 and <= SalesLimits.Quantity ? price.Value : double.NaN;
    }

    public void Read(int series, int time, double sales)
    {
        (double price, double number) = (double.NaN, double.NaN);
        if (_promotion >= 0 && KindIn(rows[_promotion], _kinds) is { } kind)
        {
            _kindsInOrder.TryAdd(kind, true, out int place);
            number = place;
        }

        if (_price >= 0 && rows[_price] is { IsEmpty: false } cell)
        {
            price = PriceOf(cell);
            _unusable += double.IsNaN(price) ? 1 : 0;
            CompareWithSales(series, price, sales);
        }

        if (price > 0 || number >= 0)
        {
            _offers.Add(series, new RawRow(time, price, number));
        }
    }

    public void AddNotes(NoteBook notes)
    {
        notes.Count("unusable_prices", _unusable, "Prices that are not a number above 0", "They count as unknown.");
        if (HoldsTotals)
        {
            notes.Add("prices_are_totals", _sameRatios, $"{layout.Header.Quote([_price])} grows with the units sold, like a row's total, "
                + $"so it was not used. Name a column with the price of one unit with {options.Spell("price_column")}.");
        }
    }

    /// <summary>
    /// For each series, the kind of each promoted step, and the mean price of each step's rows, which is NaN for a step without one.
    /// </summary>
    public IEnumerable<(SortedDictionary<int, string> Promotions, float[] Prices)> BySeries(
        int seriesCount, Func<int, int> stepOf, int steps)
    {
        foreach (RawRow[] offers in _offers.BySeries(seriesCount, stepOf))
        {
            SortedDictionary<int, string> kinds = [];
            var sums = new (double Total, int Count)[!HoldsTotals && Array.Exists(offers, offer => offer.Sales > 0) ? steps : 0];
            foreach ((int step, double price, double kind) in offers)
            {
                if (kind >= 0)
                {
                    kinds[step] = _kindsInOrder.GetAt((int)kind).Key;
                }

                if (price > 0 && sums.Length > 0)
                {
                    sums[step] = (sums[step].Total + (float)price, sums[step].Count + 1);
                }
            }

            yield return (kinds, Array.ConvertAll(sums, sum => (float)(sum.Total / sum.Count)));
        }

        _offers.Discard();
    }

    private double PriceOf(ReadOnlySpan<char> cell)
    {
        if (!_prices.TryGetValue(cell, out double price))
        {
            string text = cell.ToString();
            price = PriceIn(rows, _price, options.DecimalMark);
            _ = _prices.Dictionary.Count < MostPrices && _prices.Dictionary.TryAdd(text, price);
        }

        return price;
    }

    private void CompareWithSales(int series, double price, double sales)
    {
        while (_lastSales.Count <= series)
        {
            _lastSales.Add(default);
        }

        (double lastPrice, double lastSales) = _lastSales[series];
        if (price > 0 && sales > 0)
        {
            _samePrices += lastSales > 0 && sales != lastSales && price == lastPrice ? 1 : 0;
            _sameRatios += lastSales > 0 && sales != lastSales && Math.Abs((price / sales / (lastPrice / lastSales)) - 1) < 0.001 ? 1 : 0;
            _lastSales[series] = (price, sales);
        }
    }
}
