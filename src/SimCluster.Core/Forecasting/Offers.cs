using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// One series' prices and promotions: their memory, and what they are learned to do. It holds nothing until it meets one.
/// </summary>
internal struct Offers
{
    private OfferMemory _memory;
    private OfferEffects? _effects;

    // The last period that was on offer, and the factor that was expected of it.
    private Offer _last;
    private double _lastFactor;

    public readonly bool HasMetOne => _effects is not null;

    /// <summary>By how much the last offer's factor has been revised since it was forecast, and the doubt that is left.</summary>
    public readonly Estimate Revision => _lastFactor > 0 ? Of(_last) * new Estimate(1 / _lastFactor, 0) : Estimate.One;

    /// <inheritdoc cref="OfferEffects.Caution"/>
    public readonly double Caution => _effects?.Caution ?? 1;

    public readonly Estimate Of(in Offer offer) => (_effects ?? OfferEffects.Usual).Of(offer);

    /// <summary>Weighs the periods from the start of the next episode on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Weigh(ShopCalendar calendar, int episode, int periods, Span<Occasion> occasions)
    {
        OfferMemory memory = _memory;
        for (int row = 0; row < occasions.Length; row++)
        {
            Period period = calendar(episode + (row / periods), row % periods);
            if (memory.IsEmpty && period is { IsPromoted: false, Price: null })
            {
                occasions[row] = new Occasion(period.Factor, Estimate.One, IsOnOffer: false, period.IsUnusual);
                continue;
            }

            Offer offer = memory.Next(period, 1.0 / periods);
            occasions[row] =
                new Occasion(period.Factor, Of(offer), offer.IsOn, offer.IsOn || period.IsUnusual) { HasPriceOrPromotion = true };
        }
    }

    /// <summary>Learns from each period's evidence against its forecast, and moves on by the episode.</summary>
    public void Learn(
        ShopCalendar calendar, int episode, ReadOnlySpan<Occasion> occasions, ReadOnlySpan<Evidence> surprises,
        ReadOnlySpan<Observation> seen, double levelDoubt)
    {
        for (int period = 0; _effects is null && period < seen.Length; period++)
        {
            _effects = occasions[period].HasPriceOrPromotion ? new() : null;
        }

        _effects?.BeginEpisode();
        for (int period = 0; _effects is not null && period < seen.Length; period++)
        {
            Offer offer = _memory.Next(calendar(episode, period), 1.0 / seen.Length);
            _effects.Add(offer, occasions[period].Offer, surprises[period], levelDoubt, seen[period].SoldOut);
            if (offer.IsOn)
            {
                (_last, _lastFactor) = (offer, occasions[period].Offer.Mean);
            }
        }

        _effects?.EndEpisode();
    }

    public readonly void AddSummary(Span<double> sums) => _effects?.AddSummary(sums);

    public void Borrow(ReadOnlySpan<double> pooled)
    {
        if (pooled.ContainsAnyExcept(0))
        {
            (_effects ??= new()).Borrow(pooled);
        }
    }

    public readonly Offers Copy() => this with { _effects = _effects?.Copy() };

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_effects is not null);
        if (_effects is not null)
        {
            writer.WriteValues([_memory]);
            writer.WriteValues<double>([.. _last, _lastFactor]);
            _effects.Save(writer);
        }
    }

    public static Offers Load(BinaryReader reader)
    {
        Offers offers = default;
        if (reader.ReadBoolean())
        {
            reader.ReadValues(new Span<OfferMemory>(ref offers._memory));
            reader.ReadValues<double>(offers._last);
            offers._lastFactor = reader.ReadDouble();
            (offers._effects = new()).Load(reader);
        }

        return offers;
    }

    /// <summary>Format 2 had one lift for all promotions. Its evidence becomes one promoted record, beside a sure ordinary one.</summary>
    public static Offers LoadOneLift(BinaryReader reader)
    {
        const int ValuesOfPool = 10;
        var lift = new Evidence(reader.ReadDouble(), reader.ReadDouble());
        reader.ReadValues(stackalloc double[reader.ReadBoolean() ? ValuesOfPool : 0]);
        Offers offers = default;
        if (lift.Sold > 0)
        {
            var promoted = Offer.Of(below: 0, isPromoted: true, kind: 0);
            offers._effects = new();
            offers._effects.Add(promoted, new Estimate(lift.Sold / lift.Expected, 0), new(lift.Sold, lift.Sold), 0, soldOut: false);
            offers._effects.Add(default, Estimate.One, new Evidence(10 * lift.Sold, 10 * lift.Sold), 0, soldOut: false);
        }

        return offers;
    }
}
