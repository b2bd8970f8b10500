using System.Runtime.CompilerServices;

namespace SimCluster.Plugins;

/// <summary>
/// Writes what a shop knows once a period's deliveries have come, as a row of numbers in the user's units. It is never given demand.
/// Every row has the columns that any of the shops needs.
/// </summary>
internal sealed class Observer
{
    private static readonly string[] s_ofEachDay = ["open", "promoted", "price", "event"];

    private readonly ProductLocationSetup[] _setups;
    private readonly int _ages, _due, _overdue, _daysKnown, _width;

    public Observer(IEnumerable<ProductLocationSetup> setups)
    {
        _setups = [.. setups];
        SupplyTerms[] terms = [.. _setups.Select(setup => setup.Supply!).Distinct()];
        int periods = _setups[0].Periods;
        (_ages, _overdue) = (terms.Max(one => one.ShelfLife ?? 0), terms.Max(one => one.Late.Longest));
        _due = Math.Max(terms.Max(one => one.LeadTime) - 1, 0);
        _daysKnown = _setups.All(setup => setup.Calendar is null)
            ? 0
            : terms.Max(one => one.Late.Longest + Enumerable.Range(0, periods).Max(period => one.PeriodsToCover(period, periods)));
        Names =
        [
            "on_hand", "on_order", "sold", "period", "may_order", .. Numbered("age", 0, _ages), .. Numbered("due", 1, _due),
            .. Numbered("overdue", 0, _overdue), .. _daysKnown > 0 ? ["day_of_year"] : Array.Empty<string>(),
            .. Enumerable.Range(0, _daysKnown).SelectMany(ahead => s_ofEachDay.Select(name => $"{name}_{ahead}")),
        ];
        _width = Names.Count;

        static IEnumerable<string> Numbered(string name, int first, int count) => Enumerable.Range(first, count).Select(n => $"{name}_{n}");
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Fills the place's row. <paramref name="sold"/> is in steps, and NaN if the last period has no record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int place, Shelf shelf, int episode, int period, double sold, Span<float> rows)
    {
        ProductLocationSetup setup = _setups[place];
        Span<float> row = rows.Slice(place * _width, _width);
        double step = setup.Grid.IsExact ? 1 : setup.Grid.Step;
        row[0] = (float)((shelf.OnHand + shelf.Delivery) * step);
        row[1] = (float)(Shelf.Sum(shelf.Book.Entries) * step);
        row[2] = double.IsNaN(sold) ? -1 : (float)(sold * step);
        row[3] = period;
        row[4] = episode >= setup.Opens && shelf.Rules.OrdersIn(episode, period) ? 1 : 0;
        int column = 5;
        Span<double> byAge = shelf.ByAge;
        double fresh = shelf.Delivery;
        for (int age = 0; age < _ages; age++, fresh = 0)
        {
            row[column++] = age < byAge.Length ? (float)((byAge[age] + fresh) * step) : 0;
        }

        for (int ahead = 1; ahead <= _due; ahead++)
        {
            row[column++] = (float)(shelf.OnOrder(ahead) * step);
        }

        for (int late = 0; late < _overdue; late++)
        {
            row[column++] = (float)(shelf.OnOrder(-late) * step);
        }

        if (_daysKnown > 0)
        {
            WriteCalendar(setup, episode, period, row[column..]);
        }
    }

    private void WriteCalendar(ProductLocationSetup setup, int episode, int period, Span<float> row)
    {
        for (int ahead = 0; ahead < _daysKnown; ahead++)
        {
            (int episodesAhead, int then) = Math.DivRem(period + ahead, setup.Periods);
            Period known = setup.Calendar?.Invoke(episode + episodesAhead, then) ?? default;
            row[0] = ahead == 0 ? known.Date?.DayOfYear ?? 0 : row[0];
            Span<float> day = row[(1 + (ahead * s_ofEachDay.Length))..];
            (day[0], day[1]) = (known.IsShut ? 0 : 1, known.IsPromoted ? 1 : 0);
            (day[2], day[3]) = (known.Price >= 0 ? (float)known.Price : -1, known.Events is null ? 0 : 1);
        }
    }
}
