namespace SimCluster.Fitting;

internal enum DayTermKind { Event, NearEvent, NearShutDay, DayOfMonth, DayOfYear }

/// <summary>One way in which a step may be unlike those around it.</summary>
/// <param name="Kind">What sort of thing it is.</param>
/// <param name="Name">The event's, or empty.</param>
/// <param name="Number">The steps after the event or the shut day, or the day of the month, or month × 100 + day.</param>
internal readonly record struct DayTerm(DayTermKind Kind, string Name, int Number);

/// <summary>Numbers the terms of a file, and says which of them each step of a series has.</summary>
internal sealed class DayTerms
{
    private const int DaysBefore = 6, DaysAfter = 3;

    /// <summary>A shorter file cannot tell the day of the month, or of the year, from chance.</summary>
    private const double YearsForMonth = 0.25, YearsForYear = 0.95;

    private readonly Dictionary<DayTerm, int> _numbers = [];
    private readonly Dictionary<(int[] Others, int Term), int[]> _sets = [];
    private readonly int[][][] _ofSeries;
    private readonly bool _isDaily;

    public DayTerms(SalesTable table, int horizon)
    {
        _isDaily = table.StepsPerYear > 200;
        int[][] ofDates = OfDates(table, horizon);
        Dictionary<ShutDays, string> shutDays = [];
        Dictionary<(object Events, string Shut), int[][]> found = [];
        _ofSeries = [.. table.Series.Select(series =>
        {
            string shut = shutDays.GetValueOrDefault(series.ShutDays)
                ?? (shutDays[series.ShutDays] = string.Join(' ', OddShutDays(series, horizon)));
            return found.GetValueOrDefault((series.Events, shut)) ?? (found[(series.Events, shut)] = WithEvents(series, [.. ofDates]));
        })];
        Dictionary<(bool, string), int> families = [];
        Families = [.. All.Select(term => (term.Kind == DayTermKind.DayOfMonth, term.Name))
            .Select(family => families.TryAdd(family, families.Count) ? families.Count - 1 : families[family])];
    }

    public List<DayTerm> All { get; } = [];

    /// <summary>For each term, a number that it shares with the other days of its event, or of the month, or of the year.</summary>
    public int[] Families { get; }

    public bool HasEvents => All.Exists(term => term.Kind == DayTermKind.Event);

    /// <summary>How many steps before an event have a term of their own.</summary>
    public static int StepsBefore(SalesTable table) => table.StepsPerYear > 200 ? DaysBefore : 1;

    /// <summary>Series with the same events and shut days share one array.</summary>
    public int[][] Of(int series) => _ofSeries[series];

    private int[][] OfDates(SalesTable table, int horizon)
    {
        int[][] terms = [.. Enumerable.Repeat(Array.Empty<int>(), horizon)];
        double years = table.StepsPerYear > 40 ? table.StepCount / table.StepsPerYear.Value : 0;
        for (int step = 0; step < horizon && years >= YearsForMonth && table.DateOf(step) is { } date; step++)
        {
            Add(terms, step, new DayTerm(DayTermKind.DayOfMonth, "", _isDaily ? date.Day : 1 + (date.Day / 4 * 4)));
            if (_isDaily && years >= YearsForYear)
            {
                Add(terms, step, new DayTerm(DayTermKind.DayOfYear, "", (100 * date.Month) + date.Day));
            }
        }

        return terms;
    }

    /// <summary>The weekday's own factor already allows for a day that is shut every week.</summary>
    private IEnumerable<int> OddShutDays(SalesSeries series, int horizon) => Enumerable.Range(0, _isDaily ? horizon : 0).Where(step =>
        series.IsShut(step) && !(series.IsShut(step + 7) && series.IsShut(step + 14)));

    private int[][] WithEvents(SalesSeries series, int[][] terms)
    {
        foreach (IGrouping<string, int> days in series.Events.GroupBy(each => each.Name, each => each.Step))
        {
            HashSet<int> steps = [.. days];
            foreach (int step in steps)
            {
                Add(terms, step, new DayTerm(DayTermKind.Event, days.Key, 0));
            }

            AddAround(terms, steps, new DayTerm(DayTermKind.NearEvent, days.Key, 0), _isDaily ? DaysBefore : 1, _isDaily ? DaysAfter : 1);
        }

        AddAround(terms, [.. OddShutDays(series, terms.Length)], new DayTerm(DayTermKind.NearShutDay, "", 0), before: 2, after: 1);
        return terms;
    }

    /// <summary>What lasts for several days has days before and after it only at its ends.</summary>
    private void AddAround(int[][] terms, HashSet<int> steps, DayTerm term, int before, int after)
    {
        foreach (int step in steps)
        {
            for (int offset = steps.Contains(step - 1) ? 0 : -before; offset <= (steps.Contains(step + 1) ? 0 : after); offset++)
            {
                if (!steps.Contains(step + offset))
                {
                    Add(terms, step + offset, term with { Number = offset });
                }
            }
        }
    }

    private void Add(int[][] terms, int step, DayTerm term)
    {
        if (step >= 0 && step < terms.Length)
        {
            if (_numbers.TryAdd(term, All.Count))
            {
                All.Add(term);
            }

            (int[] Others, int Term) key = (terms[step], _numbers[term]);
            terms[step] = _sets.GetValueOrDefault(key) ?? (_sets[key] = [.. key.Others, key.Term]);
        }
    }
}
