namespace SimCluster.Fitting;

/// <summary>
/// The demand of a file's records, for a replay or a backtest. Leaving out the periods that sold out would drop the busy ones, and their
/// sales are too low. So each is drawn from the forecast for that period, given that it was at least the sales.
/// </summary>
internal sealed class SoldOutDemand
{
    private static readonly NamedLearner s_forecast = new(FitSettings.Recommended, new LearnerSettings(FitSettings.Recommended));

    private readonly SalesTable _table;
    private readonly (StockGrid Grid, Dictionary<int, NegativeBinomial> ByStep)?[] _forecasts;

    public SoldOutDemand(SalesTable table, CancellationToken cancellation)
    {
        _table = table;
        _forecasts = new (StockGrid, Dictionary<int, NegativeBinomial>)?[table.Series.Count];
        int[][] pools =
            [.. LearningPool.Partition(table, s_forecast.Kind).Where(pool => pool.Any(index => SoldOutIn(table.Series[index]).Any()))];
        if (pools.Length > 0)
        {
            SalesTable ordinary = new OneOffSales(table).Rest;
            var calendar = new FleetCalendar(ordinary, table.StepCount, cancellation);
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

    private static IEnumerable<SalesRecord> SoldOutIn(SalesSeries series) => series.AllRecords().Where(record => record.SoldOut);

    private static StockGrid GridOf(SalesSeries series)
    {
        double largest = series.AllRecords().Select(record => record.Sales).DefaultIfEmpty().Max();
        bool isWhole = series.AllRecords().All(record => double.IsInteger(record.Sales));
        return StockGrid.ForSeries(largest > 0 ? Math.Max(largest, 1e-9) : 0, isWhole).WithRoomAbove(largest);
    }

    /// <summary>A period's level and offer are as expected before it. The shape and the spread are best known at the end.</summary>
    private void Forecast(SalesTable ordinary, int[] members, FleetCalendar calendar, CancellationToken cancellation)
    {
        int periods = ordinary.PeriodsPerEpisode, episodes = (ordinary.StepCount + periods - 1) / periods;
        ShelfRules anyShelf = InventoryCosts.Constant(periods, 1, 1).PaperShelf;
        SeriesPlayer[] players = [.. members.Select(index => new SeriesPlayer(
            ordinary.Series[index], GridOf(ordinary.Series[index]), anyShelf, s_forecast, calendar.For(index), ordinary.StepCount))];
        var pool = new LearningPool(players, periods, cancellation);
        Forecaster[] forecasters = [.. players.Select(player => ((ForecastLearner)player.Player.Learner).Forecaster)];
        Estimate[][] levels = [.. members.Select(_ => new Estimate[episodes + 1])];
        Occasion[][] occasions = [.. members.Select(_ => new Occasion[episodes * periods])];
        for (int episode = 1; episode <= episodes; episode++)
        {
            for (int place = 0; place < members.Length; place++)
            {
                ((ForecastLearner)players[place].Player.Learner).OccasionsOf(episode - 1).CopyTo(occasions[place], (episode - 1) * periods);
            }

            pool.ReadUpTo(episode * periods);
            for (int place = 0; place < members.Length; place++)
            {
                levels[place][episode] = forecasters[place].HasRecords ? forecasters[place].NextLevel() : default;
            }
        }

        foreach ((int place, SeriesPlayer player) in players.Index())
        {
            // Until a series has a forecast, its first one stands in.
            int first = Array.FindIndex(levels[place], level => level != default);
            _forecasts[members[place]] =
                (player.Grid, SoldOutIn(player.Series).Where(_ => first >= 0).ToDictionary(record => record.Step, ForecastOf));

            NegativeBinomial ForecastOf(SalesRecord record)
            {
                (int episode, int period) = Math.DivRem(record.Step, periods);
                Estimate mean =
                    forecasters[place].MeanOf(levels[place][Math.Max(episode, first)], period, occasions[place][record.Step]);
                return forecasters[place].Predictive(mean with { Mean = mean.Mean / player.ShareOf(record) });
            }
        }
    }
}
