using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Plugins;

/// <summary>
/// Writes what shops know once a period's deliveries have come, in the user's units. It is never given demand. The numbers lie a column at
/// a time, and there is every column that any of the shops needs.
/// </summary>
internal sealed class Observer
{
    private const int OnHand = 0, OnOrder = 1, Sold = 2, PeriodOfEpisode = 3, MayOrder = 4, FirstAge = 5;

    private static readonly string[] s_ofEachDay = ["open", "promoted", "price", "event"];

    private readonly IReadOnlyList<ProductLocationSetup> _setups;
    private readonly int _ages, _due, _overdue, _daysKnown;

    /// <param name="setups">They all have supply.</param>
    /// <param name="alsoWanted">Columns that a policy was trained with, which these shops may not need themselves.</param>
    public Observer(IReadOnlyList<ProductLocationSetup> setups, IReadOnlyList<string> alsoWanted)
    {
        SupplyTerms[] terms = [.. setups.Select(setup => setup.Supply!).Distinct()];
        int periods = setups[0].Periods, cover = setups.All(setup => setup.Calendar is null)
            ? 0
            : terms.Max(one => one.Late.Longest + Enumerable.Range(0, periods).Max(period => one.PeriodsToCover(period, periods)));
        _ages = Math.Max(terms.Max(one => one.ShelfLife ?? 0), Wanted("age"));
        _due = Math.Max(Math.Max(terms.Max(one => one.LeadTime), Wanted("due")) - 1, 0);
        _overdue = Math.Max(terms.Max(one => one.Late.Longest), Wanted("overdue"));
        _daysKnown = s_ofEachDay.Select(Wanted).Append(cover).Append(alsoWanted.Contains("day_of_year") ? 1 : 0).Max();
        Names =
        [
            "on_hand", "on_order", "sold", "period", "may_order", .. Numbered("age", 0, _ages), .. Numbered("due", 1, _due),
            .. Numbered("overdue", 0, _overdue), .. _daysKnown > 0 ? ["day_of_year"] : Array.Empty<string>(),
            .. Enumerable.Range(0, _daysKnown).SelectMany(ahead => s_ofEachDay.Select(name => $"{name}_{ahead}")),
        ];

        // Columns a power of two apart would compete for the same few lines of the cache.
        (_setups, Stride) = (setups, setups.Count + (setups.Count % 256 == 0 ? 16 : 0));

        int Wanted(string kind) => alsoWanted
            .Select(name => name.Split('_') is [var of, var text] && of == kind && byte.TryParse(text, out byte number) ? number + 1 : 0)
            .Append(0).Max();

        static IEnumerable<string> Numbered(string name, int first, int count) => Enumerable.Range(first, count).Select(n => $"{name}_{n}");
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>From the start of one column to that of the next.</summary>
    public int Stride { get; }

    /// <summary>Fills the columns that depend on no shelf.</summary>
    public void WriteTime(int episode, int period, Span<float> columns)
    {
        columns.Slice(PeriodOfEpisode * Stride, Stride).Fill(period);
        Span<float> dates = columns[((FirstAge + _ages + _due + _overdue) * Stride)..];
        for (int ahead = 0; ahead < _daysKnown; ahead++)
        {
            (int later, int then) = Math.DivRem(period + ahead, _setups[0].Periods);
            Span<float> day = dates[((1 + (ahead * s_ofEachDay.Length)) * Stride)..];
            for (int place = 0; place < _setups.Count; place++)
            {
                Period known = _setups[place].Calendar?.Invoke(episode + later, then) ?? default;
                dates[place] = ahead == 0 ? known.Date?.DayOfYear ?? 0 : dates[place];
                (day[place], day[Stride + place]) = (known.IsShut ? 0 : 1, known.IsPromoted ? 1 : 0);
                day[(2 * Stride) + place] = known.Price >= 0 ? (float)known.Price : -1;
                day[(3 * Stride) + place] = known.Events is null ? 0 : 1;
            }
        }
    }

    /// <summary>Fills the others for a shelf whose period is open. <paramref name="sold"/> is in steps, or NaN with no record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int place, Shelf shelf, int episode, int period, double sold, Span<float> columns) => Write(
        place, shelf.ByAge, shelf.Delivery, shelf.Book.Entries, shelf.Rules.Terms.Late.Longest, sold, _setups[place].Grid.Step,
        episode >= _setups[place].Opens && shelf.Rules.OrdersIn(episode, period), columns);

    /// <summary>The same for one shelf or for <see cref="Lanes"/>. The book's first entry has come, so it is not read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write<T>(
        int place, Span<T> byAge, in T delivery, Span<T> book, int longestDelay, in T sold, in T step, bool mayOrder, Span<float> columns)
        where T : struct, IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>,
            IDivisionOperators<T, T, T>
    {
        int stride = Stride, next = place + (FirstAge * stride);
        Lane.Write((Moves<T>.Sum(byAge) + delivery) * step, columns, place + (OnHand * stride));
        Lane.Write(book.IsEmpty ? default : Moves<T>.Sum(book[1..]) * step, columns, place + (OnOrder * stride));
        Lane.Write(Lane.IfAtLeast(sold, default, sold * step, Lane.Of<T>(-1)), columns, place + (Sold * stride));
        Lane.Write(Lane.Of<T>(mayOrder ? 1 : 0), columns, place + (MayOrder * stride));
        for (int age = 0; age < _ages; age++, next += stride)
        {
            Lane.Write(age >= byAge.Length ? default : (age == 0 ? byAge[0] + delivery : byAge[age]) * step, columns, next);
        }

        for (int column = 0; column < _due + _overdue; column++, next += stride)
        {
            int entry = longestDelay + (column < _due ? column + 1 : _due - column);
            Lane.Write(entry > 0 && entry < book.Length ? book[entry] * step : default, columns, next);
        }
    }
}
