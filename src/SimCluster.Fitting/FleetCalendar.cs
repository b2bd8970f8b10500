namespace SimCluster.Fitting;

/// <summary>
/// What all the series of a file teach each one about the calendar: the periods of an episode, and the weeks of the year.
/// </summary>
internal sealed class FleetCalendar
{
    /// <summary>The latest weeks set the level, so a year is of use only once they too have a year before them.</summary>
    private const int WeeksBeyondAYear = 4;

    private readonly SalesTable _table;
    private readonly double[] _shape;
    private readonly YearlyPattern? _year;
    private readonly int _stepsInWeek;

    /// <summary>
    /// Learns from the records before step <paramref name="known"/>, and gives factors up to step <paramref name="horizon"/>.
    /// </summary>
    public FleetCalendar(SalesTable table, int known, int horizon, CancellationToken cancellation)
    {
        (_table, _shape) = (table, ShapeOf(table, known));
        _stepsInWeek = (int)Math.Max(Math.Round((table.StepsPerYear ?? 0) / 52), 1);
        int weeks = (known + _stepsInWeek - 1) / _stepsInWeek;
        double weeksPerYear = (table.StepsPerYear ?? 0) / _stepsInWeek;
        if (weeksPerYear >= 2 && weeks + 1 >= weeksPerYear * (1 + (WeeksBeyondAYear / 52.0)))
        {
            Dictionary<string, int> products = Numbered(series => series.Product), locations = Numbered(series => series.Location);
            WeeklySales[] sales =
                [.. table.Series.Select(series => Weekly(series, products[series.Product], locations[series.Location], known, weeks))];
            _year = new YearlyPattern(sales, weeksPerYear, (horizon / _stepsInWeek) + 1, cancellation);
        }

        Dictionary<string, int> Numbered(Func<SalesSeries, string> name) =>
            table.Series.Select(name).Distinct().Index().ToDictionary(each => each.Item, each => each.Index);
    }

    public bool HasYear => _year is not null;

    /// <summary>Once the fleet's year is known, a year of one episode leaves the forecaster nothing to look for by itself.</summary>
    public ForecastLearner LearnerFor(int series, LearnerSettings settings, LearningTask task) =>
        new(settings, task with { EpisodesPerYear = HasYear ? 1 : _table.StepsPerYear / _table.PeriodsPerEpisode })
        {
            Calendar = For(series),
        };

    /// <summary>What is known of each step of a series.</summary>
    public Func<int, Occasion> For(int series)
    {
        float[] weeks = _year?.FactorsOf(series) ?? [1];
        HashSet<int> promoted = [.. _table.Series[series].PromotedSteps];
        return step =>
        {
            double week = weeks[Math.Min(step / _stepsInWeek, weeks.Length - 1)];
            bool isPromoted = promoted.Count > 0 && promoted.Contains(step);
            return new Occasion(_shape[step % _shape.Length] * week, isPromoted) { StandsOut = isPromoted || week is < 0.8 or > 1.25 };
        };
    }

    /// <summary>The fleet's shape is only where a product's own starts from, so it is kept mild enough to be undone.</summary>
    private static double[] ShapeOf(SalesTable table, int known)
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
        return [.. factors.Select(factor => Math.Clamp(factor.Mean, 0.25, 4))];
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

    private WeeklySales Weekly(SalesSeries series, int product, int location, int known, int weeks)
    {
        var weekly = new WeeklySales(product, location, new float[weeks], new float[weeks]);
        ForEachOrdinary(series, known, record =>
        {
            weekly.Sold[record.Step / _stepsInWeek] += (float)record.Sales;
            weekly.Records[record.Step / _stepsInWeek] += (float)_shape[record.Step % _shape.Length];
        });
        return weekly;
    }
}
