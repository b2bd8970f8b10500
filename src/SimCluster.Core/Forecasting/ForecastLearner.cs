using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Stocks for what a <see cref="Forecaster"/> predicts. The prediction is wider while it is unsure, which is all the exploring that it
/// needs as long as there is any stock. Nothing is proven for it.
/// </summary>
internal sealed class ForecastLearner(LearnerSettings settings, LearningTask task)
    : ILearner, IExplores, IHearsPromotions, IPromotionListener, ISharingLearner
{
    /// <summary>Two forecasts that differ by less than this many standard deviations of demand may stand for each other.</summary>
    private const double CloseEnough = 0.04;

    private const double UnlikelyRun = 2e-5, LongestLeap = 3;

    private readonly Forecaster _forecaster = new(task.Periods, task.EpisodesPerYear ?? 52, settings.Guess);
    private readonly bool[] _isPromoted = new bool[task.Supply?.EpisodesInView(task.Periods) ?? 1];
    private readonly NegativeBinomial[] _planned = new NegativeBinomial[task.Periods];

    // For each period, how many episodes it has had no stock: in a row, and in all.
    private readonly int[] _starved = new int[task.Periods], _everStarved = new int[task.Periods];
    private WayOut _wayOut = new(settings, task);
    private int _largestSale = (int)Math.Min(2 * settings.Guess ?? 0, task.MaxStock);

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    public Forecaster Forecaster => _forecaster;

    /// <summary>What is known of each period, counted from the first episode's first. It takes the place of announcements.</summary>
    public Func<int, Occasion>? Calendar { get; init; }

    public bool HasTakenWayOut => _wayOut.IsTaken;

    public int SummaryLength => _forecaster.SummaryLength;

    private bool CanForecast => _forecaster.IsInformed || task.StartsSmall;

    /// <summary>A grid that nobody stated was sized by later demand, so the forecast looks only as far as its own sales allow.</summary>
    private int Ceiling => task.HasNoStatedCeiling ? Math.Min(Headroom.Above(_largestSale), task.MaxStock) : task.MaxStock;

    public void Announce(int episode, ReadOnlySpan<bool> isPromoted)
    {
        _forecaster.Episode = episode;
        _isPromoted.AsSpan().Clear();
        isPromoted[..Math.Min(isPromoted.Length, _isPromoted.Length)].CopyTo(_isPromoted);
    }

    public void Observe(ReadOnlySpan<Observation> episode) => Observe(episode, shares: []);

    /// <summary>Takes records that each cover a share of a usual period, as a short week does. With no shares they are all whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(ReadOnlySpan<Observation> episode, ReadOnlySpan<double> shares)
    {
        Span<Occasion> occasions = stackalloc Occasion[episode.Length];
        bool standsOut = shares.ContainsAnyExcept(1);
        for (int period = 0; period < episode.Length; period++)
        {
            Occasion occasion = OccasionOf(_forecaster.Episode, period);
            occasions[period] = shares.IsEmpty ? occasion : occasion with { Factor = occasion.Factor * shares[period] };
            standsOut |= occasion.StandsOut;
        }

        Span<Observation> records = stackalloc Observation[episode.Length];
        episode.CopyTo(records);
        bool hasChanged = standsOut ? _wayOut.Pass(records, occasions, _forecaster) : _wayOut.Observe(records, occasions, _forecaster);
        _wayOut = hasChanged ? _wayOut.Anew(_forecaster) : _wayOut;
        for (int period = 0; period < episode.Length; period++)
        {
            int empty = episode[period].Stock == 0 ? 1 : 0;
            _starved[period] = episode[period].Stock > 0 ? 0 : _starved[period] + empty;
            _everStarved[period] += empty;
            if (episode[period].Sales > _largestSale && task.HasNoStatedCeiling)
            {
                // The present levels may have been held down by the old ceiling.
                (_largestSale, _planned[period]) = (episode[period].Sales, default);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Replan()
    {
        if (_wayOut.IsTaken && !StandsOut(_forecaster.Episode))
        {
            _planned.AsSpan().Clear();
            return Policy.SetLevels(task.IsOffline ? SlopeSolver.Solve(SettledModel(), task.Costs) : _wayOut.Levels());
        }

        if (!CanForecast)
        {
            return false;
        }

        Span<NegativeBinomial> demands = stackalloc NegativeBinomial[task.Periods];
        Predict(_forecaster.Episode, demands, together: 1, explores: !task.IsOffline);
        if (!task.IsOffline && IsAsPlanned(demands))
        {
            return false;
        }

        // No level can exceed the highest quantile so far in the episode, so the chances above that are not needed.
        demands.CopyTo(_planned);
        CdfTable model = CdfTable.Scratch(task.Periods, Ceiling);
        for (int period = 0, reach = 0; period < demands.Length; period++)
        {
            reach = demands[period].WriteCdf(model.Row(period), task.Costs.CriticalRatios.Highest, reach);
        }

        return Policy.SetLevels(SlopeSolver.Solve(model, task.Costs));
    }

    public CdfTable Model() => ModelOf(_forecaster.Episode, _isPromoted.Length, task.Supply, explores: !task.IsOffline);

    public CdfTable SettledModel() => ModelFrom(_forecaster.Episode, _isPromoted.Length, task.Supply);

    /// <summary>The settled model for some episodes, on a real shelf or the paper's. It may have seen part of the first.</summary>
    public CdfTable ModelFrom(int firstEpisode, int episodes, SupplyTerms? supply) =>
        ModelOf(firstEpisode, episodes, supply, explores: false);

    public void AddSummary(Span<double> sums) => _forecaster.AddSummary(sums);

    public void Borrow(ReadOnlySpan<double> pooled) => _forecaster.Borrow(pooled);

    public void Save(BinaryWriter writer)
    {
        _forecaster.Save(writer);
        _wayOut.Save(writer);
        writer.WriteValues<bool>(_isPromoted);
        writer.WriteValues<NegativeBinomial>(_planned);
        writer.WriteCounts(_starved);
        writer.WriteCounts(_everStarved);
        writer.Write(_largestSale);
    }

    public void Load(BinaryReader reader)
    {
        _forecaster.Load(reader);
        _wayOut.Load(reader);
        reader.ReadValues<bool>(_isPromoted);
        reader.ReadValues<NegativeBinomial>(_planned);
        reader.ReadCounts(_starved);
        reader.ReadCounts(_everStarved);
        _largestSale = StoredBytes.FormatOf(reader) >= 3 ? reader.ReadInt32() : task.MaxStock;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsClose(NegativeBinomial demand, NegativeBinomial other)
    {
        double variance = other.Variance, moved = demand.Mean - other.Mean;
        return moved * moved < CloseEnough * CloseEnough * variance && Math.Abs(demand.Variance - variance) < 2 * CloseEnough * variance;
    }

    private Occasion OccasionOf(int episode, int period) =>
        Calendar?.Invoke((episode * _starved.Length) + period) ?? new Occasion(1, _isPromoted[episode - _forecaster.Episode]);

    private bool StandsOut(int episode)
    {
        for (int period = 0; period < (Calendar is null ? 1 : task.Periods); period++)
        {
            if (OccasionOf(episode, period).StandsOut)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The way out knows nothing of promotions or the calendar, so episodes that stand out keep their forecast.</summary>
    private CdfTable ModelOf(int firstEpisode, int episodes, SupplyTerms? supply, bool explores)
    {
        if (!_wayOut.IsTaken)
        {
            return Forecast(firstEpisode, episodes, supply, explores);
        }

        CdfTable counted = explores ? _wayOut.Thompson.Model() : _wayOut.Thompson.SettledModel();
        if (!Enumerable.Range(firstEpisode, episodes).Any(StandsOut))
        {
            return counted;
        }

        double[][] ordinary = [.. Enumerable.Range(0, task.Periods).Select(period => counted.Row(period).ToArray())];
        CdfTable model = Forecast(firstEpisode, episodes, supply, explores);
        for (int row = 0; row < model.Rows; row++)
        {
            if (!StandsOut(firstEpisode + (row / task.Periods)))
            {
                model.Row(row).Fill(1);
                ordinary[row % task.Periods].CopyTo(model.Row(row));
            }
        }

        return model;
    }

    private CdfTable Forecast(int firstEpisode, int episodes, SupplyTerms? supply, bool explores)
    {
        CdfTable model = CdfTable.Scratch(task.Periods * episodes, Ceiling);
        if (!CanForecast)
        {
            model.Values.AsSpan(0, model.Rows * model.MaxStock).Clear();
            return model;
        }

        // The planner takes periods to be independent, but those of one episode all share the doubt about its level.
        int periods = task.Periods;
        double together =
            supply is null ? 1 : Math.Min(supply.LeadTime + ((double)periods / (supply.OrderPeriods?.Count ?? periods)), periods);
        Span<NegativeBinomial> demands = stackalloc NegativeBinomial[model.Rows];
        Predict(firstEpisode, demands, together, explores);
        for (int row = 0; row < model.Rows; row++)
        {
            // Later episodes mostly look like the first, and copying is several times as quick. A user's own orders get no shortcut.
            if (explores && row >= periods && IsClose(demands[row], demands[row % periods]))
            {
                model.Row(row % periods).CopyTo(model.Row(row));
            }
            else
            {
                demands[row].WriteCdf(model.Row(row));
            }
        }

        return model;
    }

    /// <summary>Gives the demand of each period of the coming episodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(int firstEpisode, Span<NegativeBinomial> demands, double together, bool explores)
    {
        // A real shelf is empty until its first delivery, and now and then by chance.
        int patience = task.Supply is null ? 0 : _isPromoted.Length, emptyPeriods = _starved.Length - _starved.AsSpan().Count(0);
        Span<Estimate> levels = stackalloc Estimate[demands.Length / _starved.Length];
        _forecaster.PredictLevels(levels, heedsGuess: !_starved.AsSpan().ContainsAnyExceptInRange(0, patience));

        // Stock-outs only ever say "a little more", so a run of them that cannot be chance calls for a leap.
        double leap = !explores ? 1
            : _forecaster.HasOnlySoldOut ? LongestLeap
            : Math.Clamp(1 + (Math.Log(UnlikelyRun / _forecaster.ChanceOfRun) / 4), 1, LongestLeap);
        for (int ahead = 0, row = 0; ahead < levels.Length; ahead++)
        {
            Estimate level = levels[Math.Max(firstEpisode + ahead - _forecaster.Episode, 0)];
            level = new Estimate(leap * level.Mean, Math.Min(together * level.Doubt, FourFilters.MostDoubt));
            for (int period = 0; period < _starved.Length; period++)
            {
                Estimate mean = _forecaster.MeanOf(level, period, OccasionOf(firstEpisode + ahead, period));
                mean = explores && _starved[period] > patience ? Hoped(mean, period, patience, emptyPeriods) : mean;
                demands[row++] = _forecaster.Predictive(mean);
            }
        }
    }

    /// <summary>
    /// An empty shelf teaches nothing, so the longer it stays empty, the more benefit of the doubt demand gets. The wait is measured
    /// against all its empty spells, so that a product that never sells is tried ever less often. A mere guess is simply doubled.
    /// </summary>
    private Estimate Hoped(Estimate mean, int period, int patience, int emptyPeriods)
    {
        int episodes = _starved[period] - patience;

        // A trial in many periods at once tells more, and costs more, so it waits longer.
        double fullWait = Math.Min(emptyPeriods / 6.0, 1) * _everStarved[period];
        double reach = Math.Log(1 + episodes) * mean.Doubt * Math.Min(episodes / fullWait, 1);
        double factor = _forecaster.HasRecords ? 1 + Math.Sqrt(2 * reach) + reach : Math.Pow(2, Math.Min(episodes, 40));
        return mean with { Mean = Math.Min(mean.Mean * factor, Math.Max(mean.Mean, Ceiling)) };
    }

    /// <summary>Whether every forecast is so close to the one behind the present levels that solving again is not worth its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAsPlanned(ReadOnlySpan<NegativeBinomial> demands)
    {
        for (int period = 0; period < demands.Length; period++)
        {
            if (!IsClose(demands[period], _planned[period]))
            {
                return false;
            }
        }

        return true;
    }
}
