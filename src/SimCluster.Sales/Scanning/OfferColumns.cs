using System.Runtime.InteropServices;

namespace SimCluster.Sales;

/// <summary>Reads the prices and promotions of a sales file. They only inform a forecast, so no cell of theirs is a mistake.</summary>
internal sealed class OfferColumns(RowReader rows, TableLayout layout, SalesReadOptions options)
{
    private const int MostKinds = 10_000;

    private readonly int _price = layout[ColumnRole.Price], _promotion = layout[ColumnRole.Promotion];
    private readonly Dictionary<int, PriceRows> _prices = [];
    private readonly Dictionary<int, List<(int Time, string Kind)>> _promotions = [];
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _kinds =
        new HashSet<string>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private (string Text, double Price) _last = ("", double.NaN);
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
        if (_promotion >= 0 && KindIn(rows[_promotion], _kinds) is { } kind)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_promotions, series, out _) ??= []).Add((time, kind));
        }

        if (_price >= 0 && rows[_price] is { IsEmpty: false } cell)
        {
            _last = cell.SequenceEqual(_last.Text) ? _last : (cell.ToString(), PriceIn(rows, _price, options.DecimalMark));
            if (double.IsNaN(_last.Price))
            {
                _unusable++;
            }
            else
            {
                AddPrice(CollectionsMarshal.GetValueRefOrAddDefault(_prices, series, out _) ??= new PriceRows(), time, sales);
            }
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

    /// <summary>The kind of each promoted step. Times for which <paramref name="stepOf"/> is negative are left out.</summary>
    public SortedDictionary<int, string> PromotionsOf(int series, Func<int, int> stepOf)
    {
        SortedDictionary<int, string> kinds = [];
        foreach ((int time, string kind) in _promotions.GetValueOrDefault(series) ?? [])
        {
            kinds[stepOf(time)] = kind;
        }

        kinds.Remove(-1);
        return kinds;
    }

    /// <summary>The mean price of each step's rows, and NaN for a step without one. The rows are let go.</summary>
    public float[] TakePrices(int series, Func<int, int> stepOf, int steps)
    {
        if (HoldsTotals || !_prices.Remove(series, out PriceRows? own))
        {
            return [];
        }

        var sums = new (double Total, int Count)[steps];
        foreach ((int time, float price) in own.Rows)
        {
            if (stepOf(time) is >= 0 and int step)
            {
                sums[step] = (sums[step].Total + price, sums[step].Count + 1);
            }
        }

        return Array.ConvertAll(sums, sum => (float)(sum.Total / sum.Count));
    }

    private void AddPrice(PriceRows own, int time, double sales)
    {
        own.Rows.Add((time, (float)_last.Price));
        if (sales > 0 && own.Last.Sales > 0 && sales != own.Last.Sales)
        {
            _samePrices += _last.Price == own.Last.Price ? 1 : 0;
            _sameRatios += Math.Abs((_last.Price / sales / (own.Last.Price / own.Last.Sales)) - 1) < 0.001 ? 1 : 0;
        }

        own.Last = sales > 0 ? (_last.Price, sales) : own.Last;
    }

    private sealed class PriceRows
    {
        public List<(int Time, float Price)> Rows { get; } = [];

        public (double Price, double Sales) Last { get; set; }
    }
}
