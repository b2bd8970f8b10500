namespace SimCluster.Scenarios;

/// <summary>One promotion: what it multiplies the mean by, and the share that it takes off the price.</summary>
internal readonly record struct Offer(double Factor, double Discount);

/// <summary>Gives the promotion that runs in a period, or null. Episodes and periods count from 0.</summary>
internal delegate Offer? Offers(int episode, int period);

/// <summary>A group's promotions, which are announced.</summary>
/// <param name="LargestFactor">No promotion multiplies the mean by more.</param>
/// <param name="HasPrices">Whether they have discounts, so that learners are told a price.</param>
/// <param name="For">Takes a product-location's draws.</param>
internal sealed record PromotionSpec(double LargestFactor, bool HasPrices, Func<double[], Offers> For)
{
    /// <summary>
    /// Promotions that start at random, in any step of time, and last so many steps unless a later one takes their place. The result gives
    /// the step in which the running one started. <paramref name="chance"/> is the share of the steps that are promoted.
    /// </summary>
    public static Func<int, int?> AtRandom(RandomSource random, double chance, int length)
    {
        // A step is plain only if none starts in it or in the steps just before. Those before the run count too, or its start would lag.
        double starts = length == 1 ? chance : 1 - Math.Pow(1 - chance, 1.0 / length);
        return step =>
        {
            for (int age = 0; age < length; age++)
            {
                if (random.Uniform(step - age, 0) < starts)
                {
                    return step - age;
                }
            }

            return null;
        };
    }

    /// <summary>What a shop knows of them. The usual price is 1.</summary>
    public ShopCalendar CalendarFor(double[] drawn)
    {
        Offers offers = For(drawn);
        return (episode, period) =>
        {
            Offer? offer = offers(episode, period);
            return new Period { IsPromoted = offer is not null, Price = HasPrices ? 1 - (offer?.Discount ?? 0) : null };
        };
    }
}
