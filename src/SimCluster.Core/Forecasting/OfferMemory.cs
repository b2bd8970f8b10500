namespace SimCluster.Core.Forecasting;

/// <summary>Follows a series' usual price and its recent offers, so that each period can be set against them.</summary>
internal struct OfferMemory
{
    /// <summary>In logarithms. A price that is further from the usual one is in the wrong unit, unless it stays so.</summary>
    private const double MostCut = 1.7, MostRise = 1.2, PeriodsToBelieve = 3;

    /// <summary>How far in an episode the usual price follows one above it, and one below it, which is more likely an offer.</summary>
    private const double Up = 0.2, Down = 0.05;

    /// <summary>How much of the memory of an offer fades in an episode.</summary>
    private const double Fades = 0.5;

    // The prices are logarithms, and _prices counts those seen.
    private double _prices, _usual, _last, _strays, _cutWhenPromoted, _recentCut, _recentPromotion, _lastCut;

    /// <summary>Whether an ordinary period with no price would come to nothing.</summary>
    public readonly bool IsEmpty => _prices == 0 && _recentPromotion == 0;

    /// <summary>Moves on by a period, which is this share of an episode.</summary>
    public Offer Next(in Period known, double share)
    {
        double price = LogPriceOf(known), below = _usual - price;
        var offer = Offer.Of(below, known.IsPromoted, known.Kind);
        (double promoted, double cut) = (offer[Offer.Promoted], offer[Offer.Cut]);
        (offer[Offer.AfterCut], offer[Offer.AfterPromotion], offer[Offer.GoesOn]) = (_recentCut, _recentPromotion, Math.Min(cut, _lastCut));
        _usual -= below * share * (below < 0 ? Up : Down);
        _recentCut += share * Fades * (cut - _recentCut);
        _recentPromotion += share * Fades * (promoted - _recentPromotion);
        _recentPromotion = _recentPromotion < 0.01 ? 0 : _recentPromotion;
        _lastCut += share * (cut - _lastCut);
        return offer;
    }

    /// <summary>Without a price to believe, a promotion is as deep as usual, and any other period has the last ordinary price.</summary>
    private double LogPriceOf(in Period known)
    {
        double price = known.Price > 0 ? Math.Log(known.Price.Value) : double.NaN;
        bool isStray = _prices > 0 && (_usual - price > MostCut || price - _usual > MostRise);
        _strays = isStray ? _strays + 1 : double.IsNaN(price) ? _strays : 0;
        if (!double.IsFinite(price) || (isStray && _strays < PeriodsToBelieve))
        {
            return known.IsPromoted ? _usual - _cutWhenPromoted : _last;
        }

        if (_prices++ == 0 || isStray)
        {
            (_usual, _last, _strays) = (price, price, 0);
        }

        _last = known.IsPromoted ? _last : price;
        _cutWhenPromoted += known.IsPromoted ? (_cutWhenPromoted == 0 ? 1 : 0.1) * (Math.Max(_usual - price, 0) - _cutWhenPromoted) : 0;
        return price;
    }
}
