namespace SimCluster.Core.Forecasting;

/// <summary>What a forecaster makes of all that is known of a period beforehand.</summary>
/// <param name="Calendar">The fleet's factor for it.</param>
/// <param name="Offer">The factor of its price and promotion.</param>
/// <param name="IsOnOffer">Whether it is promoted, or clearly cheaper than usual.</param>
/// <param name="StandsOut">Whether it is too unlike the same period of other episodes to be counted with them.</param>
internal readonly record struct Occasion(double Calendar, Estimate Offer, bool IsOnOffer, bool StandsOut)
{
    public bool HasPriceOrPromotion { get; init; }

    public static Occasion Ordinary => new(1, Estimate.One, false, false);
}
