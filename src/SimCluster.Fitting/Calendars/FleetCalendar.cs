using System.Collections.Concurrent;

namespace SimCluster.Fitting;

/// <summary>
/// What is known beforehand of each series' steps: what the file says of them, and what all its series teach about the periods of an
/// episode, the weeks of the year and special days. Tonight's orders, a backtest and a replay all get their calendars here.
/// </summary>
internal sealed class FleetCalendar
{
    /// <summary>The latest weeks set the level, so a year is of use only once they too have a year before them.</summary>
    private const double YearsNeeded = 56.0 / 52;

    /// <summary>A test learns the year again twice a year, or less often if that would be more than so many times.</summary>
    private const int MostRevisions = 16, MostRevisionsOfDays = 6;

    /// <summary>
    /// A revised year is scaled to agree with the old one over so many weeks, since the level has already followed those.
    /// </summary>
    private const int WeeksJoined = 6;

    /// <summary>A week's season is judged with the weeks after it, and a delivery may be late.</summary>
    private const int WeeksToSpare = 10;

    /// <summary>More series would say little more of the fleet's shape.</summary>
    private const int MostForShape = 2000;

    private readonly SalesTable _table;

    /// <summary>The same with every step of a low price marked as promoted, so that no offer passes for a habit of the calendar.</summary>
    private readonly SalesTable _marked;
    private readonly int[] _days;
    private readonly string[] _commonKinds;
    private readonly ConcurrentDictionary<IReadOnlyList<(int Step, string Name)>, (int[], string[])> _events = [];
    private readonly float[] _shape = [1];
    private readonly List<(int FirstWeek, YearlyPattern Year)> _years = [];
    private readonly List<(int FirstStep, DayEffects Effects)> _specialDays = [];
    private readonly int _stepsInWeek, _horizon, _span;

    /// <param name="table">The file.</param>
    /// <param name="known">
    /// The steps whose records are there from the start. Each later step gets its factors only from the records before it. Null learns
    /// nothing, for algorithms that have no use for it.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="stepsAhead">How far past the file's end anything is forecast, if that is known.</param>
    public FleetCalendar(SalesTable table, int? known, CancellationToken cancellation, int stepsAhead = SeriesSupply.MostPeriods)
    {
        (_table, _stepsInWeek) = (table, (int)Math.Max(Math.Round((table.StepsPerYear ?? 0) / 52), 1));
        int longestWait = (int)Math.Min(2 * table.StepsPerYear ?? SeriesSupply.MostPeriods, SeriesSupply.MostPeriods);
        _horizon = table.StepCount + longestWait + (5 * table.PeriodsPerEpisode);
        _span = (Math.Min(table.StepCount + stepsAhead + (5 * table.PeriodsPerEpisode), _horizon) / _stepsInWeek) + WeeksToSpare;
        _days = [.. Enumerable.Range(0, _horizon).Select(table.DateOf).TakeWhile(date => date is not null)
            .Select(date => date!.Value.DayNumber)];
        _commonKinds = [.. table.Series.SelectMany(series => series.PromotionKinds).Where(kind => kind != "").CountBy(kind => kind)
            .OrderByDescending(count => count.Value).Take(Offer.Kinds).Select(count => count.Key)];
        _marked = known is null ? table : table with { Series = [.. table.Series.AsParallel().AsOrdered().Select(WithOffersMarked)] };
        if (known is { } steps)
        {
            _shape = ShapeOf(_marked, steps);
            LearnDays(steps, cancellation);
            LearnYears(steps, cancellation);
        }
    }

    public bool HasYear => _years.Count > 0;

    public int StepsBeforeEvent => DayTerms.StepsBefore(_table);

    public SeriesCalendar For(int index)
    {
        SalesSeries series = _table.Series[index];
        int[] shut = series.ShutDays == ShutDays.Never && series is { IsDelisted: false, Listing: { FirstStep: null, LastStep: null } }
            ? []
            : [.. Enumerable.Range(0, _horizon).Where(series.IsIdle)];
        return new SeriesCalendar(series.PromotedSteps, shut)
        {
            Days = _days,
            Kinds = series.PromotionKinds,
            CommonKinds = _commonKinds,
            Prices = series.Prices,
            Events = _events.GetOrAdd(series.Events, ByStep),
            Shape = _shape,
            Factors = FactorsOf(index),
        };
    }

    /// <summary>What special days do to a series at each step.</summary>
    public float[] DaysOf(int series)
    {
        float[] days = _specialDays is [var all, ..] ? all.Effects.FactorsOf(series, _horizon) : [.. Enumerable.Repeat(1f, _horizon)];
        foreach ((int first, DayEffects effects) in _specialDays.Skip(1))
        {
            effects.FactorsOf(series, _horizon).AsSpan(first).CopyTo(days.AsSpan(first));
        }

        return days;
    }

    private static (int[], string[]) ByStep(IReadOnlyList<(int Step, string Name)> events)
    {
        ILookup<int, string> names = events.ToLookup(each => each.Step, each => each.Name);
        return ([.. names.Select(step => step.Key)], [.. names.Select(step => string.Join('|', step))]);
    }

    /// <summary>The fleet's shape is only where a product's own starts from, so it is kept mild enough to be undone.</summary>
    private static float[] ShapeOf(SalesTable table, int known)
    {
        int periods = table.PeriodsPerEpisode;
        if (periods == 1 || table.Series.All(series => series.Product == table.Series[0].Product))
        {
            return [1];
        }

        var shape = new EpisodeShape(periods);
        var own = new Evidence[periods];
        foreach (int index in Sample.Of(table.Series.Count, MostForShape))
        {
            own.AsSpan().Clear();
            foreach (SalesRecord record in table.Series[index].Ordinary(known))
            {
                own[record.Step % periods] += new Evidence(record.Sales, 1);
            }

            Evidence total = own.Aggregate((sum, part) => sum + part);
            for (int period = 0; period < periods && total.Sold > 0; period++)
            {
                double mean = total.Sold / total.Expected;
                shape.Add(period, 1 / (1 + (YearlyPattern.Spread * mean)) * own[period].Given(mean));
            }
        }

        var factors = new Estimate[periods];
        shape.Estimate(factors);
        return [.. factors.Select(factor => (float)Math.Clamp(factor.Mean, 0.25, 4))];
    }

    private SalesSeries WithOffersMarked(SalesSeries series)
    {
        var calendar = new SeriesCalendar(series.PromotedSteps, []) { Prices = series.Prices };
        OfferMemory memory = default;
        return calendar.Prices is [] ? series : series.WithPromotedSteps(_table.Spill.Keep<int>(
            [.. Enumerable.Range(0, series.StepCount).Where(step => memory.Next(calendar.At(step), 1.0 / _table.PeriodsPerEpisode).IsOn)]));
    }

    private void LearnDays(int known, CancellationToken cancellation)
    {
        var terms = new DayTerms(_table, _horizon);
        int apart = Math.Max((int)((_table.StepsPerYear ?? 365) / 2), ((_table.StepCount - known) / MostRevisionsOfDays) + 1);
        for (int first = known; terms.All.Count > 0 && (first < _table.StepCount || first == known); first += apart)
        {
            _specialDays.Add((first == known ? 0 : first, new DayEffects(_marked, terms, first, cancellation)));
        }
    }

    private void LearnYears(int known, CancellationToken cancellation)
    {
        double weeksPerYear = (_table.StepsPerYear ?? 0) / _stepsInWeek;
        int all = (_table.StepCount + _stepsInWeek - 1) / _stepsInWeek, given = known < _table.StepCount ? known / _stepsInWeek : all;
        int first = Math.Max(given, (int)Math.Ceiling(YearsNeeded * weeksPerYear) - 1);
        if (weeksPerYear < 2 || first > all)
        {
            return;
        }

        Dictionary<string, int> products = Numbered(series => series.Product), locations = Numbered(series => series.Location);
        WeeklySales[] sales = [.. _table.Series.AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select((series, index) => Weekly(index, products[series.Product], locations[series.Location], all))];
        int apart = Math.Max((int)(weeksPerYear / 2), ((all - first) / MostRevisions) + 1);
        for (int weeks = first; weeks < all || weeks == given; weeks += apart)
        {
            int span = weeks + apart < all ? weeks + apart : _span;
            _years.Add((weeks == given ? 0 : weeks, new YearlyPattern(sales, weeks, weeksPerYear, span, cancellation)));
        }

        Dictionary<string, int> Numbered(Func<SalesSeries, string> name) =>
            _table.Series.Select(name).Distinct().Index().ToDictionary(each => each.Item, each => each.Index);
    }

    private float[] FactorsOf(int series)
    {
        float[] factors = _specialDays.Count > 0 || HasYear ? DaysOf(series) : [1], weeks = HasYear ? WeeksOf(series) : [];
        for (int week = 0, step = 0; step < factors.Length && HasYear; week = Math.Min(week + 1, weeks.Length - 1))
        {
            for (int end = Math.Min(step + _stepsInWeek, factors.Length); step < end; step++)
            {
                factors[step] *= weeks[week];
            }
        }

        return factors;
    }

    private float[] WeeksOf(int series)
    {
        float[] weeks = [.. Enumerable.Repeat(1f, _span)];
        foreach ((int first, YearlyPattern year) in _years)
        {
            float[] revised = year.FactorsOf(series);
            Range joined = Math.Max(first - WeeksJoined, 0)..first;
            float scale = first == 0 ? 1 : weeks[joined].Sum() / revised[joined].Sum();
            for (int week = first; week < revised.Length; week++)
            {
                weeks[week] = scale * revised[week];
            }
        }

        return weeks;
    }

    private WeeklySales Weekly(int series, int product, int location, int weeks)
    {
        float[]? days = _specialDays.Count > 0 ? _specialDays[0].Effects.FactorsOf(series, _table.StepCount) : null;
        var weekly = new Week[weeks];
        foreach (SalesRecord record in _marked.Series[series].Ordinary())
        {
            ref Week week = ref weekly[record.Step / _stepsInWeek];
            week = new(week.Sold + (float)record.Sales, week.Records + (_shape[record.Step % _shape.Length] * (days?[record.Step] ?? 1)));
        }

        return new WeeklySales(product, location, _table.Spill.Keep<Week>(weekly).Load);
    }
}
