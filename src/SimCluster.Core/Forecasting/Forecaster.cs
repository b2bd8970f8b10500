using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>What is known of a period beforehand: whether it is promoted, and any factor that the calendar gives it.</summary>
internal readonly record struct Occasion(double Factor, bool IsPromoted)
{
    /// <summary>Whether it is known to be unlike the same period of other episodes.</summary>
    public bool StandsOut { get; init; } = IsPromoted;
}

/// <summary>
/// Forecasts one series. Its demand is negative binomial, with a mean of own level × the pool's movement × shape of the period × lift.
/// </summary>
internal sealed class Forecaster
{
    /// <summary>A guess that is not plainly wrong is taken to be right within a factor of about 1.7.</summary>
    private const double GuessDoubt = 0.3;

    private readonly double _episodesPerYear;
    private readonly double? _guess;
    private readonly LevelTracker _level;
    private readonly EpisodeShape _shape;
    private readonly PromotionLift _lift = new();
    private readonly SpreadFit _spread = new();

    // These follow from the parts above. They change ever more slowly, so they are reviewed ever less often.
    private readonly Estimate[] _shapeNow;
    private Estimate _liftNow;
    private double _spreadNow;
    private int _records, _nextReview;

    // In a pool, an episode's evidence waits until the others have shown how much of its surprise was common to all.
    private LevelTracker? _movement, _levelWithWaiting;
    private Waiting _waiting;
    private Evidence _plainForPool, _promotedForPool;

    public Forecaster(int periods, double episodesPerYear, double? guess = null)
    {
        (_episodesPerYear, _guess) = (episodesPerYear, guess);
        (_level, _shape, _shapeNow) = (new LevelTracker(episodesPerYear), new EpisodeShape(periods), new Estimate[periods]);
        Review();
    }

    /// <summary>The episode that comes next. Set it to pass over episodes that have no record.</summary>
    public int Episode { get; set; }

    /// <summary>Whether there is a record or a guess to forecast from.</summary>
    public bool CanForecast => _level.HasStarted || _guess is not null;

    public bool HasRecords => _level.HasStarted;

    /// <summary>The chance that the forecasts gave to the latest unbroken run of stock-outs.</summary>
    public double ChanceOfRun { get; private set; } = 1;

    public double LogLikelihood => _spread.LogLikelihood;

    public int SummaryLength => 5 + LevelTracker.SummaryLength + _shape.SummaryLength + _lift.SummaryLength + SpreadFit.SummaryLength;

    /// <summary>The spread of demand around its true mean.</summary>
    public double Spread => _spreadNow;

    public Estimate Lift => _liftNow;

    public ReadOnlySpan<Estimate> Shape => _shapeNow;

    /// <summary>The mean demand of an ordinary period, in each of the coming episodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PredictLevels(Span<Estimate> levels, bool heedsGuess = true)
    {
        PredictOwn(levels);
        for (int index = 0; index < levels.Length && heedsGuess && _guess is not null && _level.HasStarted && _movement is null; index++)
        {
            levels[index] = WithGuess(levels[index], _guess.Value);
        }

        if (_movement is { HasStarted: true })
        {
            Span<Estimate> movements = stackalloc Estimate[levels.Length];
            _movement.Predict(Episode, movements);
            for (int index = 0; index < levels.Length; index++)
            {
                levels[index] *= movements[index];
            }
        }
    }

    /// <summary>A period's mean demand, given the level of its episode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Estimate MeanOf(Estimate level, int period, Occasion occasion) =>
        level * Shape[period] * (occasion.IsPromoted ? _liftNow : Estimate.One) * new Estimate(occasion.Factor, 0);

    /// <summary>Demand as far as it can be foreseen: the doubt about its mean widens it.</summary>
    public NegativeBinomial Predictive(Estimate mean) => new(mean.Mean, Spread + (mean.Doubt * (1 + Spread)));

    /// <summary>Learns from the next episode. A period with no stock tells nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(ReadOnlySpan<Observation> episode, ReadOnlySpan<Occasion> occasions)
    {
        Settle(_waiting.Movement);
        bool isFirst = !_level.HasStarted;
        if (!HasStock(episode))
        {
            Episode++;
            return;
        }

        if (isFirst)
        {
            _level.Start(Episode, FirstLevel(episode, occasions));
        }

        Estimate own = default, movement = Estimate.One;
        _level.Predict(Episode, new Span<Estimate>(ref own));
        if (_movement is { HasStarted: true })
        {
            _movement.Predict(Episode, new Span<Estimate>(ref movement));
            if (isFirst)
            {
                _level.Scale(1 / movement.Mean);
                own = own with { Mean = own.Mean / movement.Mean };
            }
        }

        Estimate level = _guess is { } guess && _movement is null ? WithGuess(own, guess) : own * movement;
        Span<Evidence> surprises = stackalloc Evidence[episode.Length];
        Evidence plain = default, promoted = default;
        for (int period = 0; period < episode.Length; period++)
        {
            if (episode[period] is { Stock: > 0 } seen)
            {
                Estimate mean = MeanOf(level, period, occasions[period]);
                var demand = new NegativeBinomial(mean.Mean, _spreadNow);
                double chance = 0;
                surprises[period] = seen.SoldOut ? demand.AtLeast(seen.Sales, out chance) : demand.Exactly(seen.Sales);
                ChanceOfRun = seen.SoldOut ? ChanceOfRun * Math.Max(chance, 0.01) : 1;
                (occasions[period].IsPromoted ? ref promoted : ref plain) += surprises[period];
                if (!isFirst)
                {
                    _spread.Add(mean, seen.Sales, seen.SoldOut);
                }
            }
        }

        LearnShape(surprises, occasions, level.Doubt, plain, promoted);
        (plain, promoted) = (plain.Given(1 / level.Mean), promoted.Given(1 / (level.Mean * _liftNow.Mean)));
        _waiting = new Waiting(Episode++, plain, promoted, movement.Mean, _liftNow);
        if (!isFirst)
        {
            (_plainForPool, _promotedForPool) = (_plainForPool + plain.Given(own), _promotedForPool + promoted.Given(own));
        }

        _lift.Add(0, promoted.Given(level));
        if (_movement is null)
        {
            Settle(1);
        }

        if (++_records >= _nextReview || promoted != default)
        {
            Review();
        }
    }

    public void AddSummary(Span<double> sums)
    {
        Summary.Add(ref sums, 1.0);
        Summary.Add(ref sums, _plainForPool, _promotedForPool);
        _level.AddSummary(ref sums);
        _shape.AddSummary(ref sums);
        _lift.AddSummary(ref sums);
        _spread.AddSummary(ref sums);
    }

    /// <summary>Takes the sums of a pool, which include this series' own summary.</summary>
    public void Borrow(ReadOnlySpan<double> pooled)
    {
        if (Summary.Take(ref pooled, 1)[0] < 2)
        {
            return;
        }

        ReadOnlySpan<Evidence> recent = Summary.TakeEvidence(ref pooled, 2);
        Evidence common = recent[0] + recent[1].Given(_waiting.Lift == default ? Lift : _waiting.Lift);
        _level.Borrow(ref pooled);
        _shape.Borrow(ref pooled);
        _lift.Borrow(ref pooled);
        _spread.Borrow(ref pooled);
        (_plainForPool, _promotedForPool) = (default, default);
        Review();

        _movement ??= new LevelTracker(_episodesPerYear);
        double movement = _waiting.Movement;
        if (common.Expected > 0 && Episode > 0)
        {
            bool isFirst = !_movement.HasStarted;
            if (isFirst)
            {
                _movement.Start(Episode - 1, new Estimate(1, 1));
            }

            movement = _movement.Learn(Episode - 1, common);
            _level.Scale(isFirst ? 1 / movement : 1);
        }

        _waiting = _waiting with { Lift = Lift };
        Settle(movement);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([Episode, _records, _nextReview]);
        writer.WriteValues<Estimate>([.. _shapeNow, _liftNow]);
        writer.WriteValues([_spreadNow, ChanceOfRun]);
        writer.WriteValues([_waiting]);
        writer.WriteValues([_plainForPool, _promotedForPool]);
        _level.Save(writer);
        _shape.Save(writer);
        _lift.Save(writer);
        _spread.Save(writer);
        writer.Write(_movement is not null);
        _movement?.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        (Episode, _records, _nextReview) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        reader.ReadValues<Estimate>(_shapeNow);
        reader.ReadValues(new Span<Estimate>(ref _liftNow));
        (_spreadNow, ChanceOfRun) = (reader.ReadDouble(), reader.ReadDouble());
        reader.ReadValues(new Span<Waiting>(ref _waiting));
        reader.ReadValues(new Span<Evidence>(ref _plainForPool));
        reader.ReadValues(new Span<Evidence>(ref _promotedForPool));
        _level.Load(reader);
        _shape.Load(reader);
        _lift.Load(reader);
        _spread.Load(reader);
        _movement = reader.ReadBoolean() ? new LevelTracker(_episodesPerYear) : null;
        _movement?.Load(reader);
    }

    private void Review()
    {
        _shape.Estimate(_shapeNow);
        _lift.Estimate(new Span<Estimate>(ref _liftNow));
        (_spreadNow, _nextReview) = (_spread.Spread(), _records + 1 + (_records / 32));
    }

    /// <summary>The guess counts as a few records for as long as the real ones leave it plausible, and for nothing after that.</summary>
    private static Estimate WithGuess(Estimate level, double guess)
    {
        const double DoubtIfWrong = 4;
        double apart = Math.Log(guess / level.Mean), ifRight = GuessDoubt + level.Doubt, ifWrong = DoubtIfWrong + level.Doubt;
        double oddsOfWrong = 0.1 * Math.Sqrt(ifRight / ifWrong) * Math.Exp(apart * apart * ((1 / ifRight) - (1 / ifWrong)) / 2);
        double pull = level.Doubt / ifRight / (1 + oddsOfWrong);
        return new Estimate(level.Mean * Math.Exp(pull * apart), level.Doubt * (1 - pull));
    }

    private void PredictOwn(Span<Estimate> levels)
    {
        if (!_level.HasStarted)
        {
            levels.Fill(new Estimate(_guess!.Value, GuessDoubt));
        }
        else if (_waiting.IsEmpty)
        {
            _level.Predict(Episode, levels);
        }
        else
        {
            _levelWithWaiting ??= new LevelTracker(_episodesPerYear);
            _levelWithWaiting.CopyFrom(_level);
            _levelWithWaiting.Learn((int)_waiting.Episode, _waiting.Given(_waiting.Movement));
            _levelWithWaiting.Predict(Episode, levels);
        }
    }

    /// <summary>A first level from the episode's own sales, so vague that it only says where to start looking.</summary>
    private Estimate FirstLevel(ReadOnlySpan<Observation> episode, ReadOnlySpan<Occasion> occasions)
    {
        double sold = 0.5, periods = 0;
        for (int period = 0; period < episode.Length; period++)
        {
            if (episode[period].Stock > 0)
            {
                (sold, periods) = (sold + episode[period].Sales, periods + MeanOf(Estimate.One, period, occasions[period]).Mean);
            }
        }

        return new Estimate(sold / periods, FourFilters.MostDoubt);
    }

    private static bool HasStock(ReadOnlySpan<Observation> episode)
    {
        foreach (Observation seen in episode)
        {
            if (seen.Stock > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>What the whole episode sold over its forecast is news about the level or the lift, and not about the shape.</summary>
    private void LearnShape(
        ReadOnlySpan<Evidence> surprises, ReadOnlySpan<Occasion> occasions, double doubt, Evidence plain, Evidence promoted)
    {
        double plainFactor = new Estimate(1, doubt).After(plain).Mean;
        double promotedFactor = new Estimate(1, doubt + _liftNow.Doubt).After(promoted).Mean;
        for (int period = 0; period < surprises.Length; period++)
        {
            _shape.Add(
                period, surprises[period].Given((occasions[period].IsPromoted ? promotedFactor : plainFactor) / _shapeNow[period].Mean));
        }
    }

    private void Settle(double movement)
    {
        if (!_waiting.IsEmpty)
        {
            _level.Learn((int)_waiting.Episode, _waiting.Given(movement));
        }

        _waiting = default;
    }

    /// <summary>An episode's evidence about its level, with the movement and the lift that were expected of it.</summary>
    private readonly record struct Waiting(long Episode, Evidence Plain, Evidence Promoted, double Movement, Estimate Lift)
    {
        public bool IsEmpty => Movement == 0;

        public Evidence Given(double movement) => Plain.Given(movement) + Promoted.Given(movement).Given(Lift);
    }
}
