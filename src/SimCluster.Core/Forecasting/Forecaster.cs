using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Forecasts one series. Its demand is negative binomial, with a mean of own level × the pool's movement × shape of the period × the
/// fleet's calendar × the offer.
/// </summary>
internal sealed class Forecaster
{
    /// <summary>A guess that is not plainly wrong is taken to be right within a factor of about 1.7.</summary>
    private const double GuessDoubt = 0.3;

    /// <summary>A stock-out that had this chance is no surprise, and shows that the forecast has caught up with a run of them.</summary>
    private const double Expected = 0.75;

    private readonly double _episodesPerYear;
    private readonly double? _guess;
    private readonly LevelTracker _level;
    private readonly EpisodeShape _shape;
    private readonly SpreadFit _spread = new();

    // These follow from the parts above. They change ever more slowly, so they are reviewed ever less often.
    private readonly Estimate[] _shapeNow;
    private double _spreadNow;
    private int _records, _nextReview;
    private SurpriseWatch _watch;
    private Echo _echo;
    private Offers _offers;

    // In a pool, an episode's evidence waits until the others have shown how much of its surprise was common to all.
    private Movement? _movement;
    private LevelTracker? _levelWithWaiting;
    private SharingPace _pace;
    private Waiting _waiting;
    private Evidence _plainForPool, _promotedForPool;

    public Forecaster(int periods, double episodesPerYear, double? guess = null)
    {
        (_episodesPerYear, _guess) = (episodesPerYear, guess);
        (_level, _shape, _shapeNow) = (new LevelTracker(episodesPerYear), new EpisodeShape(periods), new Estimate[periods]);
        Review();
    }

    /// <summary>Without one, every period is ordinary.</summary>
    public ShopCalendar? Calendar { get; set; }

    /// <summary>The mean to expect with neither a record nor a guess.</summary>
    public double Start { get; init; } = 1;

    /// <summary>The episode that comes next. Set it to pass over episodes that have no record.</summary>
    public int Episode { get; set; }

    /// <summary>Whether there is a record or a guess to forecast from. With neither, the forecast is only a place to start.</summary>
    public bool IsInformed => _level.HasStarted || _guess is not null;

    public bool HasMetOffers => _offers.HasMetOne;

    public bool HasRecords => _level.HasStarted;

    /// <summary>Whether all that it has to go by is stock-outs.</summary>
    public bool HasOnlySoldOut => _level.HasStarted && _records == 0 && _guess is null;

    /// <summary>The chance that the forecasts gave to the latest unbroken run of stock-outs.</summary>
    public double ChanceOfRun { get; private set; } = 1;

    /// <summary>The latest period whose sale was set aside as too large, counted from 0.</summary>
    public long? LastOneOff => _watch.LastOneOff > 0 ? _watch.LastOneOff - 1 : null;

    public double LogLikelihood => _spread.LogLikelihood;

    public int SummaryLength =>
        SharingPace.SummaryLength + 5 + LevelTracker.SummaryLength + _shape.SummaryLength + SpreadFit.SummaryLength
            + OfferEffects.SummaryLength;

    /// <summary>The spread of demand around its true mean.</summary>
    public double Spread => _spreadNow;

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
            ReadOnlySpan<Estimate> movements = _movement.Predict(Episode, levels.Length);
            for (int index = 0; index < levels.Length; index++)
            {
                levels[index] *= movements[index];
            }
        }
    }

    public Estimate NextLevel()
    {
        Estimate level = default;
        PredictLevels(new Span<Estimate>(ref level));
        return level;
    }

    /// <summary>A period's mean demand, given the level of its episode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Estimate MeanOf(Estimate level, int period, in Occasion occasion) =>
        level * Shape[period] * occasion.Offer * new Estimate(occasion.Calendar, 0);

    /// <inheritdoc cref="Forecasting.Echo"/>
    public ref readonly Echo Echo => ref _echo;

    /// <summary>What an offer does to demand, as far as that has been learned.</summary>
    public double FactorOf(in Offer offer) => _offers.Of(offer).Mean;

    /// <summary>Weighs what is known of the periods from the start of the next episode on.</summary>
    public void Weigh(Span<Occasion> occasions)
    {
        if (Calendar is null)
        {
            occasions.Fill(Occasion.Ordinary);
            return;
        }

        _offers.Weigh(Calendar, Episode, _shapeNow.Length, occasions);
    }

    /// <summary>Demand as far as it can be foreseen: the doubt about its mean widens it.</summary>
    public NegativeBinomial Predictive(Estimate mean) => new(mean.Mean, Spread + (mean.Doubt * (1 + Spread)));

    /// <summary>
    /// Learns from the next episode, and says whether the level changed in it. A period with no stock tells nothing. Records that say
    /// nothing of the future, such as a one-off sale, are made missing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(Span<Observation> episode, ReadOnlySpan<Occasion> occasions)
    {
        Settle(_waiting.Movement);
        if (!HasStock(episode))
        {
            Episode++;
            return false;
        }

        // Stock-outs alone say only that the level is higher still, so until some demand has been seen whole, each episode is the first.
        bool isFirst = !_level.HasStarted || HasOnlySoldOut, showsDemand = !isFirst || ShowsDemand(episode);
        if (isFirst)
        {
            _level.Start(Episode, FirstLevel(episode, occasions, showsDemand));
        }

        Estimate own = default, movement = Estimate.One;
        _level.Predict(Episode, new Span<Estimate>(ref own));
        if (_movement is { HasStarted: true })
        {
            movement = _movement.Predict(Episode, 1)[0];
            if (isFirst)
            {
                _level.Scale(1 / movement.Mean);
                own = own with { Mean = own.Mean / movement.Mean };
            }
        }

        Estimate level = _guess is { } guess && _movement is null ? WithGuess(own, guess) : own * movement;
        Span<Estimate> means = stackalloc Estimate[episode.Length];
        WriteMeans(level, occasions, means);
        Span<Observation> tamed = stackalloc Observation[episode.Length];
        var forecast = new EpisodeForecast
        {
            FirstPeriod = (long)Episode * episode.Length,
            Level = level,
            Spread = _spreadNow,
            Means = means,
            Occasions = occasions,
        };
        Evidence? change = _watch.Screen(forecast, episode, tamed);
        if (change is { } since)
        {
            level = new Estimate(since.Sold / since.Expected, Math.Min(1 / since.Sold, FourFilters.MostDoubt));
            WriteMeans(level, occasions, means);
        }

        Span<Evidence> surprises = stackalloc Evidence[episode.Length];
        Evidence plain = default, promoted = default;
        double offerDoubt = 0;
        for (int period = 0; period < episode.Length; period++)
        {
            if (tamed[period] is { Stock: > 0 } seen)
            {
                var demand = new NegativeBinomial(means[period].Mean, _spreadNow);
                double chance = 0;
                surprises[period] = seen.SoldOut ? demand.AtLeast(seen.Sales, out chance) : demand.Exactly(seen.Sales);
                ChanceOfRun = !seen.SoldOut ? 1 : chance < Expected ? ChanceOfRun * Math.Max(chance, 0.01) : Math.Sqrt(ChanceOfRun);
                (occasions[period].IsOnOffer ? ref promoted : ref plain) += surprises[period];
                offerDoubt = Math.Max(offerDoubt, occasions[period].IsOnOffer ? occasions[period].Offer.Doubt : 0);
                if (!isFirst && !occasions[period].IsOnOffer)
                {
                    _spread.Add(means[period], episode[period].Sales, episode[period].SoldOut, _records);
                }
            }
        }

        LearnShape(surprises, occasions, level.Doubt, plain, offerDoubt, promoted);
        _echo.Learn((long)Episode * episode.Length, surprises, moved: new Estimate(1, level.Doubt).After(plain + promoted).Mean);
        if (Calendar is not null)
        {
            _offers.Learn(Calendar, Episode, occasions, surprises, tamed, Math.Min(episode.Length, 7) * level.Doubt);
        }

        var lift = new Estimate(1, offerDoubt);
        (plain, promoted) = (plain.Given(1 / level.Mean), promoted.Given(1 / level.Mean));
        _waiting = new Waiting(Episode++, Changes: change is null ? 0 : 1, change ?? plain, promoted, movement.Mean, lift);

        // One shop's new level is no news about the others. If they all changed, each has seen that for itself.
        if (!isFirst && change is null)
        {
            (_plainForPool, _promotedForPool) = (_plainForPool + plain.Given(own), _promotedForPool + promoted.Given(own * lift));
        }

        if (_movement is null)
        {
            Settle(1);
        }

        _records += showsDemand ? 1 : 0;
        if (_records >= _nextReview)
        {
            Review();
        }

        return change is not null;
    }

    public void AddSummary(Span<double> sums)
    {
        _pace.AddSummary(ref sums, _records);
        Summary.Add(ref sums, _plainForPool, _promotedForPool);
        Summary.Add(ref sums, _promotedForPool.Expected == 0 ? 0 : _promotedForPool.Expected * _offers.Caution * _waiting.Lift.Doubt);
        _offers.AddSummary(sums[^OfferEffects.SummaryLength..]);
        _level.AddSummary(ref sums);
        if (_pace.IsDue)
        {
            _shape.AddSummary(ref sums);
            _spread.AddSummary(ref sums);
        }
    }

    /// <summary>Takes the sums of a pool, which include this series' own summary.</summary>
    public void Borrow(ReadOnlySpan<double> pooled)
    {
        if (pooled[0] < 2)
        {
            return;
        }

        bool hasSlowParts = _pace.Borrow(ref pooled);
        ReadOnlySpan<Evidence> recent = Summary.TakeEvidence(ref pooled, 2);
        double liftDoubt = Summary.Take(ref pooled, 1)[0] / Math.Max(recent[1].Expected, 1e-300);
        Evidence common = recent[0] + recent[1].Given(new Estimate(1, liftDoubt));
        _offers.Borrow(pooled[^OfferEffects.SummaryLength..]);
        (_plainForPool, _promotedForPool) = (default, default);
        _level.Borrow(ref pooled);
        if (hasSlowParts)
        {
            _shape.Borrow(ref pooled);
            _spread.Borrow(ref pooled);
            Review();
        }

        _movement ??= new Movement(_episodesPerYear);
        double movement = _waiting.Movement;
        if (common.Expected > 0 && Episode > 0)
        {
            bool isFirst = !_movement.HasStarted;
            _movement = _movement.After(Episode - 1, common);
            movement = _movement.Hindsight;
            if (isFirst)
            {
                _level.Scale(1 / movement);
            }
        }

        _waiting = _waiting.Promoted == default ? _waiting : _waiting with { Lift = _offers.Revision };
        Settle(movement);
    }

    /// <summary>A copy, which takes the place of an earlier one if that is given.</summary>
    public Forecaster CopyInto(Forecaster? copy)
    {
        copy ??= new Forecaster(_shapeNow.Length, _episodesPerYear, _guess) { Start = Start };
        (copy.Calendar, copy.Episode, copy.ChanceOfRun) = (Calendar, Episode, ChanceOfRun);
        (copy._records, copy._nextReview, copy._spreadNow) = (_records, _nextReview, _spreadNow);
        (copy._watch, copy._echo, copy._offers) = (_watch, _echo, _offers.Copy());
        (copy._waiting, copy._plainForPool, copy._promotedForPool) = (_waiting, _plainForPool, _promotedForPool);
        _shapeNow.CopyTo(copy._shapeNow, 0);
        copy._level.CopyFrom(_level);
        copy._shape.CopyFrom(_shape);
        copy._spread.CopyFrom(_spread);
        (copy._movement, copy._pace) = (_movement, _pace);
        return copy;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([Episode, _records, _nextReview]);
        writer.WriteValues<Estimate>(_shapeNow);
        writer.WriteValues([_spreadNow, ChanceOfRun]);
        writer.WriteValues([_waiting]);
        writer.WriteValues([_plainForPool, _promotedForPool]);
        _level.Save(writer);
        _shape.Save(writer);
        _offers.Save(writer);
        _spread.Save(writer);
        writer.Write(_movement is not null);
        _movement?.Save(writer);
        writer.WriteValues([_watch]);
        writer.WriteValues([_echo]);
        writer.WriteValues([_pace]);
    }

    public void Load(BinaryReader reader)
    {
        (Episode, _records, _nextReview) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        reader.ReadValues<Estimate>(_shapeNow);
        bool hadOneLift = StoredBytes.FormatOf(reader) < 3;
        reader.ReadValues(stackalloc Estimate[hadOneLift ? 1 : 0]);
        (_spreadNow, ChanceOfRun) = (reader.ReadDouble(), reader.ReadDouble());
        reader.ReadValues(new Span<Waiting>(ref _waiting));
        reader.ReadValues(new Span<Evidence>(ref _plainForPool));
        reader.ReadValues(new Span<Evidence>(ref _promotedForPool));
        _level.Load(reader);
        _shape.Load(reader);
        _offers = hadOneLift ? Offers.LoadOneLift(reader) : Offers.Load(reader);
        _spread.Load(reader);
        _movement = reader.ReadBoolean() ? Movement.Load(reader, _episodesPerYear) : null;
        if (!hadOneLift)
        {
            reader.ReadValues(new Span<SurpriseWatch>(ref _watch));
            reader.ReadValues(new Span<Echo>(ref _echo));
            reader.ReadValues(new Span<SharingPace>(ref _pace));
        }
    }

    private void Review()
    {
        _shape.Estimate(_shapeNow);
        (_spreadNow, _nextReview) = (_spread.Spread(), _records + 1 + (_records / (_movement is null ? 32 : 6)));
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
            levels.Fill(new Estimate(_guess ?? Start, GuessDoubt));
        }
        else if (_waiting.IsEmpty)
        {
            _level.Predict(Episode, levels);
        }
        else
        {
            _levelWithWaiting ??= new LevelTracker(_episodesPerYear);
            _levelWithWaiting.CopyFrom(_level);
            _waiting.Teach(_levelWithWaiting, _waiting.Movement);
            _levelWithWaiting.Predict(Episode, levels);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteMeans(Estimate level, ReadOnlySpan<Occasion> occasions, Span<Estimate> means)
    {
        for (int period = 0; period < means.Length; period++)
        {
            means[period] = MeanOf(level, period, occasions[period]);
        }
    }

    /// <summary>A first level from the episode's own sales, so vague that it only says where to start looking.</summary>
    private Estimate FirstLevel(ReadOnlySpan<Observation> episode, ReadOnlySpan<Occasion> occasions, bool showsDemand)
    {
        double earlier = _level.HasStarted && !showsDemand ? NextLevel().Mean : 0, sold = 0.5, periods = 0;
        for (int period = 0; period < episode.Length; period++)
        {
            if (episode[period].Stock > 0)
            {
                (sold, periods) = (sold + episode[period].Sales, periods + MeanOf(Estimate.One, period, occasions[period]).Mean);
            }
        }

        return new Estimate(Math.Max(sold / periods, earlier), FourFilters.MostDoubt);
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

    private static bool ShowsDemand(ReadOnlySpan<Observation> episode)
    {
        foreach (Observation seen in episode)
        {
            if (seen.Sales < seen.Stock)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>What the whole episode sold over its forecast is news about the level or the lift, and not about the shape.</summary>
    private void LearnShape(
        ReadOnlySpan<Evidence> surprises, ReadOnlySpan<Occasion> occasions, double doubt, Evidence plain, double offerDoubt,
        Evidence promoted)
    {
        double plainFactor = new Estimate(1, doubt).After(plain).Mean;
        double promotedFactor = new Estimate(1, doubt + offerDoubt).After(promoted).Mean;
        for (int period = 0; period < surprises.Length; period++)
        {
            _shape.Add(
                period, surprises[period].Given((occasions[period].IsOnOffer ? promotedFactor : plainFactor) / _shapeNow[period].Mean));
        }
    }

    private void Settle(double movement)
    {
        if (!_waiting.IsEmpty)
        {
            _waiting.Teach(_level, movement);
        }

        _waiting = default;
    }

    /// <summary>An episode's evidence about its level, with the movement and the lift that were expected of it.</summary>
    /// <remarks>Changes is 1 if the level changed in it, and else 0. Checkpoints store these fields as they lie in memory.</remarks>
    private readonly record struct Waiting(int Episode, int Changes, Evidence Plain, Evidence Promoted, double Movement, Estimate Lift)
    {
        public bool IsEmpty => Movement == 0;

        public void Teach(LevelTracker level, double movement) =>
            level.Learn(Episode, Plain.Given(movement) + Promoted.Given(movement).Given(Lift), hasChanged: Changes > 0);
    }
}
