using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>What a period's price and promotion come to, as the numbers that <see cref="OfferEffects"/> weighs.</summary>
[InlineArray(Count)]
internal struct Offer
{
    public const int Promoted = 0, Cut = 1, CutSquared = 2, Rise = 3, AfterCut = 4, AfterPromotion = 5, GoesOn = 6, PromotedCut = 7;
    public const int FirstKind = 8, Kinds = 4, Count = FirstKind + Kinds;

    /// <summary>A price that is lower by less than this, in logarithms, is no offer. A mean price wavers about as much.</summary>
    public const double LeastCut = 0.07;

    private double _first;

    public readonly bool IsOn => this[Promoted] > 0 || this[Cut] > LeastCut;

    /// <summary>An offer that follows no other. <paramref name="below"/> is the logarithm of the usual price over this one.</summary>
    public static Offer Of(double below, bool isPromoted, int kind)
    {
        (double cut, double promoted) = (Math.Max(below, 0), isPromoted ? 1 : 0);
        Offer offer = default;
        (offer[Promoted], offer[Cut], offer[CutSquared]) = (promoted, cut, cut * cut);
        (offer[Rise], offer[PromotedCut]) = (Math.Max(-below, 0), promoted * cut);
        if (kind > 0)
        {
            offer[FirstKind + kind - 1] = promoted;
        }

        return offer;
    }
}
