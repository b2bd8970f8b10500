using System.Runtime.InteropServices;

namespace SimCluster.Fitting;

/// <summary>
/// The demand of a file's records, for a replay or a backtest. Leaving out the periods that sold out would drop the busy ones, and their
/// sales are too low. So each is drawn from the forecast for that period, given that it was at least the sales.
/// </summary>
internal sealed class SoldOutDemand
{
    private readonly SalesTable _table;
    private readonly (StockGrid Grid, Dictionary<int, NegativeBinomial> ByStep)?[] _forecasts;

    public SoldOutDemand(SalesTable table, CancellationToken cancellation)
    {
        _table = table;
        _forecasts = new (StockGrid, Dictionary<int, NegativeBinomial>)?[table.Series.Count];
        int[][] pools = [.. LearningPool.ByProduct(table).Where(pool => pool.Any(index => SoldOutIn(table.Series[index]).Any()))];
        if (pools.Length > 0)
        {
            SalesTable ordinary = new OneOffSales(table).Rest;
            var calendar = new FleetCalendar(ordinary, table.StepCount, table.StepCount, cancellation);
            Parallel.ForEach(
                pools, new ParallelOptions { CancellationToken = cancellation }, pool => Forecast(ordinary, pool, calendar, cancellation));
        }
    }

    /// <summary>Demand at every step of the file, and NaN where nothing is known.</summary>
    public double[] Of(int index, long seed)
    {
        SalesSeries series = _table.Series[index];
        double[] demand = series.SalesByStep();
        if (_forecasts[index] is not var (grid, byStep))
        {
            return demand;
        }

        RandomSource random = new RandomSource(seed).For(series.Product).For(series.Location).For("sold out");
        double[] cdf = new double[grid.Steps];
        foreach ((int step, NegativeBinomial forecast) in byStep)
        {
            forecast.WriteCdf(cdf);
            int sold = grid.LevelOf(demand[step]);
            double below = sold > 0 ? cdf[sold - 1] : 0, target = below + (random.Uniform(step, 0) * (1 - below));
            int drawn = Array.FindIndex(cdf, sold, chance => chance >= target) is >= 0 and int found ? found : grid.Steps;
            demand[step] += grid.InUnits(drawn - sold);
        }

        return demand;
    }

    private static IEnumerable<SalesRecord> SoldOutIn(SalesSeries series) =>
        MemoryMarshal.ToEnumerable(series.Records).Where(record => record.SoldOut);

    /// <summary>A period's level is the one expected before it. The shape, lift and spread are best known at the end.</summary>
    private void Forecast(SalesTable ordinary, int[] members, FleetCalendar calendar, CancellationToken cancellation)
    {
        int periods = ordinary.PeriodsPerEpisode, episodes = (ordinary.StepCount + periods - 1) / periods;
        var pool = new LearningPool(
            [.. members.Select(index => SeriesLearner.Forecasting(ordinary.Series[index], periods, calendar, index))], episodes);
        Forecaster[] forecasters = [.. pool.Members.Select(member => ((ForecastLearner)member.Learner).Forecaster)];
        Estimate[][] levels = [.. members.Select(_ => new Estimate[episodes + 1])];
        for (int episode = 1; episode <= episodes; episode++)
        {
            pool.ReadUpTo(episode, cancellation);
            for (int place = 0; place < members.Length; place++)
            {
                forecasters[place].PredictLevels(levels[place].AsSpan(episode, forecasters[place].HasRecords ? 1 : 0));
            }
        }

        foreach ((int place, SeriesLearner member) in pool.Members.Index())
        {
            // Until a series has a forecast, its first one stands in.
            int first = Array.FindIndex(levels[place], level => level != default);
            Func<int, Occasion> occasionOf = calendar.For(members[place]);
            _forecasts[members[place]] = (member.Grid, SoldOutIn(member.Series).Where(_ => first >= 0).ToDictionary(
                record => record.Step,
                record => forecasters[place].Predictive(forecasters[place].MeanOf(
                    levels[place][Math.Max(record.Step / periods, first)], record.Step % periods, occasionOf(record.Step)))));
        }
    }
}
