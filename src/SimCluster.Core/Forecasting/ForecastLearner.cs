using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Stocks for what a <see cref="Forecaster"/> predicts. The prediction is wider while it is unsure, which is most of the exploring that it
/// needs. Nothing is proven for it.
/// </summary>
internal sealed class ForecastLearner(LearnerSettings settings, LearningTask task)
    : ILearner, IHoldsModel, IPromotionListener, ISharingLearner
{
    /// <summary>Two forecasts that differ by less than this many standard deviations of demand may stand for each other.</summary>
    private const double CloseEnough = 0.04;

    private readonly Forecaster _forecaster = new(task.Periods, task.CalendarHasYear ? 1 : task.EpisodesPerYear ?? 52, settings.Guess)
    {
        Calendar = task.Calendar,
        Start = Exploration.StartOf(task),
    };

    private readonly Exploration _exploration = new(task);
    private readonly bool[] _announced = new bool[task.Supply?.EpisodesInView(task.Periods) ?? 1];
    private readonly NegativeBinomial[] _planned = new NegativeBinomial[task.Periods];
    private WayOut _wayOut = new(settings, task);
    private EpisodeSoFar? _soFar;

    /// <summary>One behind a warehouse, whose plan adds up its shops' variances, and otherwise none.</summary>
    private readonly Narrowing[] _narrowing = task.Supply?.WarehouseWait > 0 ? [new()] : [];
    private int _largestSale = (int)Math.Min(2 * settings.Guess ?? 0, task.MaxStock);

    public Policy Policy { get; } = new(task.Periods, task.MaxStock);

    /// <summary>As the last whole episode left it.</summary>
    public Forecaster Forecaster => _forecaster;

    /// <summary>The same with any news of the present episode.</summary>
    public Forecaster Latest => _soFar?.Inform(_forecaster) ?? _forecaster;

    /// <summary>What it makes of the periods of an episode that is still to come.</summary>
    public Occasion[] OccasionsOf(int episode) => Weigh(episode, new Occasion[task.Periods]).ToArray();

    public bool HasTakenWayOut => _wayOut.IsTaken;

    public int SummaryLength => _forecaster.SummaryLength;

    public bool Begin(int episode)
    {
        _forecaster.Episode = episode;
        _soFar?.Clear();
        return true;
    }

    /// <summary>For a caller that has no calendar to give.</summary>
    public void Announce(int episode, ReadOnlySpan<bool> isPromoted)
    {
        Begin(episode);
        _announced.AsSpan().Clear();
        isPromoted[..Math.Min(isPromoted.Length, _announced.Length)].CopyTo(_announced);
        HeedAnnouncements();
    }

    public bool Notice(int period, Observation seen)
    {
        if ((_soFar ??= new EpisodeSoFar(task.Periods)).IsEmpty)
        {
            _forecaster.Weigh(_soFar.Occasions);
        }

        return _soFar.Add(period, seen, _forecaster);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(ReadOnlySpan<Observation> episode)
    {
        Span<Observation> records = stackalloc Observation[episode.Length];
        episode.CopyTo(records);
        Span<Occasion> occasions = stackalloc Occasion[episode.Length];
        _forecaster.Weigh(occasions);
        if (_narrowing.Length > 0 && _forecaster.HasRecords)
        {
            CheckWidth(episode, occasions);
        }

        bool hasChanged = StandsOut(occasions)
            ? _wayOut.Pass(records, occasions, _forecaster)
            : _wayOut.Observe(records, occasions, _forecaster);
        _wayOut = hasChanged ? _wayOut.Anew(_forecaster) : _wayOut;
        _exploration.Observe(episode);
        for (int period = 0; period < episode.Length && task.HasNoStatedCeiling; period++)
        {
            if (episode[period].Sales > _largestSale)
            {
                // The present levels may have been held down by the old ceiling.
                (_largestSale, _planned[period]) = (episode[period].Sales, default);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Replan()
    {
        var request = new ModelRequest(_forecaster.Episode, Explores: !task.IsOffline) { IsByPeriod = true };
        ReadOnlySpan<Occasion> known = Weigh(request.Episode, stackalloc Occasion[task.Periods]);
        if (_wayOut.IsTaken && !StandsOut(known))
        {
            _planned.AsSpan().Clear();
            return Policy.SetLevels(request.Explores ? _wayOut.Levels() : this.Solve(request, task.Costs));
        }

        if (!_forecaster.IsInformed && !task.StartsSmall)
        {
            return false;
        }

        Span<NegativeBinomial> demands = stackalloc NegativeBinomial[task.Periods];
        int ceiling = Predict(_forecaster, request, known, demands);
        if (request.Explores && IsAsPlanned(demands))
        {
            return false;
        }

        // No level can exceed the highest quantile so far in the episode, so the chances above that are not needed.
        demands.CopyTo(_planned);
        using var buffer = ModelBuffer.Rent();
        CdfTable model = buffer.Table(task.Periods, ceiling);
        for (int period = 0, reach = 0; period < demands.Length; period++)
        {
            reach = demands[period].WriteCdf(model.Row(period), task.Costs.CriticalRatios.Highest, reach);
        }

        return Policy.SetLevels(SlopeSolver.Solve(model, task.Costs));
    }

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer)
    {
        // A calendar may hold something for the order after this one, which the planner also weighs.
        int periods = task.Periods;
        int episodes = Math.Max(_announced.Length + (task is { Supply: not null, Calendar: not null } ? 1 : 0), request.Episodes);
        ReadOnlySpan<Occasion> known = Weigh(request.Episode, stackalloc Occasion[periods * episodes]);
        Forecaster latest = Latest;
        if (!_wayOut.IsTaken || _soFar is { HasChanged: true })
        {
            return Forecast(latest, request, known, buffer);
        }

        if (!StandsOut(known))
        {
            return _wayOut.Thompson.Predict(request, buffer);
        }

        // The way out knows nothing of promotions or the calendar, so episodes that stand out keep their forecast.
        using var own = ModelBuffer.Rent();
        CdfTable counted = _wayOut.Thompson.Predict(request, own), model = Forecast(latest, request, known, buffer);
        for (int row = 0; row < model.Rows; row++)
        {
            if (!StandsOut(known.Slice(row - (row % periods), periods)))
            {
                model.Row(row).Fill(1);
                counted.Row(row % periods).CopyTo(model.Row(row));
            }
        }

        return model with { IsForecast = false };
    }

    public void AddSummary(Span<double> sums) => _forecaster.AddSummary(sums);

    public void Borrow(ReadOnlySpan<double> pooled) => _forecaster.Borrow(pooled);

    public void Save(BinaryWriter writer)
    {
        _forecaster.Save(writer);
        _wayOut.Save(writer);
        writer.WriteValues<bool>(_announced);
        writer.WriteValues<NegativeBinomial>(_planned);
        _exploration.Save(writer);
        writer.Write(_largestSale);
        writer.WriteValues<Narrowing>(_narrowing);
    }

    public void Load(BinaryReader reader)
    {
        _forecaster.Load(reader);
        _wayOut.Load(reader);
        reader.ReadValues<bool>(_announced);
        HeedAnnouncements();
        reader.ReadValues<NegativeBinomial>(_planned);
        _exploration.Load(reader);
        _largestSale = StoredBytes.FormatOf(reader) >= 3 ? reader.ReadInt32() : task.MaxStock;
        reader.ReadValues<Narrowing>(_narrowing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsClose(NegativeBinomial demand, NegativeBinomial other)
    {
        double variance = other.Variance, moved = demand.Mean - other.Mean;
        return moved * moved < CloseEnough * CloseEnough * variance && Math.Abs(demand.Variance - variance) < 2 * CloseEnough * variance;
    }

    private static bool StandsOut(ReadOnlySpan<Occasion> known)
    {
        foreach (Occasion period in known)
        {
            if (period.StandsOut)
            {
                return true;
            }
        }

        return false;
    }

    private void CheckWidth(ReadOnlySpan<Observation> episode, ReadOnlySpan<Occasion> occasions)
    {
        Span<NegativeBinomial> demands = stackalloc NegativeBinomial[episode.Length];
        Predict(_forecaster, new ModelRequest(_forecaster.Episode, Explores: false), occasions, demands);
        for (int period = 0; period < episode.Length; period++)
        {
            if (episode[period].Stock > 0 && !occasions[period].StandsOut && demands[period].Mean > 0)
            {
                _narrowing[0].Learn(demands[period], episode[period]);
            }
        }
    }

    private void HeedAnnouncements()
    {
        if (_forecaster.Calendar is null && (_announced.Contains(true) || _forecaster.HasMetOffers))
        {
            _forecaster.Calendar =
                (episode, _) => new Period { IsPromoted = _announced[Math.Min(episode - _forecaster.Episode, _announced.Length - 1)] };
        }
    }

    /// <summary>Fills the room with the occasions from the start of the present episode, or of a later one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Occasion> Weigh(int episode, Span<Occasion> room)
    {
        // An offer is weighed against those before it.
        int earlier = Math.Max(episode - _forecaster.Episode, 0) * _planned.Length;
        Span<Occasion> all = earlier == 0 ? room : new Occasion[earlier + room.Length];
        _forecaster.Weigh(all);
        all[earlier..].CopyTo(room);
        return room;
    }

    private CdfTable Forecast(Forecaster forecaster, ModelRequest request, ReadOnlySpan<Occasion> known, ModelBuffer buffer)
    {
        if (!forecaster.IsInformed && !task.StartsSmall)
        {
            return buffer.Certain(known.Length, task.MaxStock);
        }

        Span<NegativeBinomial> demands = stackalloc NegativeBinomial[known.Length];
        CdfTable model = buffer.Table(known.Length, Predict(forecaster, request, known, demands)) with { IsForecast = true };

        // A plan takes time by the length of the tail, and little of that can move an order.
        double enough = 1 - (request.IsByPeriod ? 1e-7 : Math.Max((1 - task.Costs.CriticalRatios.Highest) / 200, 1e-7));
        for (int row = 0, periods = task.Periods; row < model.Rows; row++)
        {
            if (_narrowing.Length > 0 && !known[row].StandsOut && demands[row].Mean > 0)
            {
                demands[row] = _narrowing[0].Of(demands[row]);
            }

            // Later episodes mostly look like the first, and copying is several times as quick.
            if (request.Explores && row >= periods && IsClose(demands[row], demands[row % periods]))
            {
                model.Row(row % periods).CopyTo(model.Row(row));
            }
            else
            {
                demands[row].WriteCdf(model.Row(row), enough);
            }
        }

        return model;
    }

    /// <summary>Writes the demand of each period of the coming episodes, and returns the highest level worth a thought.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Predict(Forecaster forecaster, ModelRequest request, ReadOnlySpan<Occasion> known, Span<NegativeBinomial> demands)
    {
        // The planner takes periods to be independent, but those of one episode all share the doubt about its level.
        int periods = _planned.Length, first = request.Episode - forecaster.Episode;
        double together = request.IsByPeriod || task.Supply is not { } supply ? 1
            : Math.Min(supply.LeadTime + supply.Late.Mean + ((double)periods / (supply.OrderPeriods?.Count ?? periods)), periods);
        Span<Estimate> levels = stackalloc Estimate[(demands.Length / periods) + Math.Max(first, 0)];
        forecaster.PredictLevels(levels, heedsGuess: !_exploration.IsStarved);
        double leap = request.Explores ? Exploration.Leap(forecaster) : 1, largest = Math.Max(_largestSale, _soFar?.LargestSale ?? 0);
        for (int row = 0, ahead = first; row < demands.Length; ahead++)
        {
            Estimate level = levels[Math.Max(ahead, 0)];
            level = new Estimate(leap * level.Mean, Math.Min(together * level.Doubt, FourFilters.MostDoubt));
            for (int period = 0; period < periods; period++, row++)
            {
                Estimate mean = forecaster.MeanOf(level, period, known[row]);
                mean = mean with { Mean = mean.Mean * forecaster.Echo.FactorAt(((long)request.Episode * periods) + row) };
                largest = known[row].StandsOut ? Math.Max(largest, mean.Mean / leap) : largest;
                demands[row] =
                    forecaster.Predictive(request.Explores ? _exploration.Hoped(mean, period, forecaster, Ceiling(largest)) : mean);
            }
        }

        return Ceiling(largest);
    }

    /// <summary>A grid that nobody stated was sized by later demand, so the forecast looks only as far as what it knows allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Ceiling(double largestSale) =>
        task.HasNoStatedCeiling ? Math.Min(Headroom.Above((int)Math.Min(largestSale, task.MaxStock)), task.MaxStock) : task.MaxStock;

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
