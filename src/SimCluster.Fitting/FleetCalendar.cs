namespace SimCluster.Fitting;

/// <summary>
/// What is known beforehand of each series' steps: what the file says of them, and what all its series teach about the periods of an
/// episode and the weeks of the year. Tonight's orders, a backtest and a replay all get their calendars here.
/// </summary>
internal sealed class FleetCalendar
{
    /// <summary>The latest weeks set the level, so a year is of use only once they too have a year before them.</summary>
    private const double YearsNeeded = 56.0 / 52;

    /// <summary>A test learns the year again twice a year, or less often if that would be more than so many times.</summary>
    private const int MostRevisions = 16;

    /// <summary>
    /// A revised year is scaled to agree with the old one over so many weeks, since the level has already followed those.
    /// </summary>
    private const int WeeksJoined = 6;

    private readonly SalesTable _table;
    private readonly int[] _days;
    private readonly float[] _shape = [1];
    private readonly List<(int FirstWeek, YearlyPattern Year)> _years = [];
    private readonly int _stepsInWeek, _horizon;

    /// <param name="table">The file.</param>
    /// <param name="known">
    /// The steps whose records are there from the start. Each later step gets its factors only from the records before it. Null learns
    /// nothing, for algorithms that have no use for it.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public FleetCalendar(SalesTable table, int? known, CancellationToken cancellation)
    {
        (_table, _stepsInWeek) = (table, (int)Math.Max(Math.Round((table.StepsPerYear ?? 0) / 52), 1));
        int longestWait = (int)Math.Min(2 * table.StepsPerYear ?? SeriesSupply.MostPeriods, SeriesSupply.MostPeriods);
        _horizon = table.StepCount + longestWait + (5 * table.PeriodsPerEpisode);
        _days = [.. Enumerable.Range(0, _horizon).Select(table.DateOf).TakeWhile(date => date is not null)
            .Select(date => date!.Value.DayNumber)];
        if (known is { } steps)
        {
            _shape = ShapeOf(table, steps);
            LearnYears(steps, cancellation);
        }
    }

    public bool HasYear => _years.Count > 0;

    private int Span => (_horizon / _stepsInWeek) + 1;

    public SeriesCalendar For(int index)
    {
        SalesSeries series = _table.Series[index];
        int[] shut = series.ShutDays == ShutDays.Never && !series.IsDelisted ? [] : [.. Enumerable.Range(0, _horizon).Where(series.IsIdle)];
        return new SeriesCalendar([.. series.PromotedSteps], shut)
        {
            Days = _days,
            Shape = _shape,
            Weeks = HasYear ? WeeksOf(index) : [1],
            StepsInWeek = _stepsInWeek,
        };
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
        foreach (SalesSeries series in table.Series)
        {
            own.AsSpan().Clear();
            ForEachOrdinary(series, known, record => own[record.Step % periods] += new Evidence(record.Sales, 1));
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

    private static void ForEachOrdinary(SalesSeries series, int known, Action<SalesRecord> take)
    {
        int promotion = 0;
        foreach (SalesRecord record in series.Records.Span)
        {
            while (promotion < series.PromotedSteps.Count && series.PromotedSteps[promotion] < record.Step)
            {
                promotion++;
            }

            if (record.Step < known && record.Stock > 0
                && (promotion == series.PromotedSteps.Count || series.PromotedSteps[promotion] > record.Step))
            {
                take(record);
            }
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
        WeeklySales[] sales =
            [.. _table.Series.Select(series => Weekly(series, products[series.Product], locations[series.Location], all))];
        int apart = Math.Max((int)(weeksPerYear / 2), ((all - first) / MostRevisions) + 1);
        for (int weeks = first; weeks < all || weeks == given; weeks += apart)
        {
            int span = weeks + apart < all ? weeks + apart : Span;
            _years.Add((weeks == given ? 0 : weeks, new YearlyPattern(sales, weeks, weeksPerYear, span, cancellation)));
        }

        Dictionary<string, int> Numbered(Func<SalesSeries, string> name) =>
            _table.Series.Select(name).Distinct().Index().ToDictionary(each => each.Item, each => each.Index);
    }

    private float[] WeeksOf(int series)
    {
        float[] weeks = [.. Enumerable.Repeat(1f, Span)];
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

    private WeeklySales Weekly(SalesSeries series, int product, int location, int weeks)
    {
        var weekly = new WeeklySales(product, location, new float[weeks], new float[weeks]);
        ForEachOrdinary(series, int.MaxValue, record =>
        {
            weekly.Sold[record.Step / _stepsInWeek] += (float)record.Sales;
            weekly.Records[record.Step / _stepsInWeek] += _shape[record.Step % _shape.Length];
        });
        return weekly;
    }
}
