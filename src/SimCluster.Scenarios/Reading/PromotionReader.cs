namespace SimCluster.Scenarios;

/// <summary>Reads when a group is promoted, and what a promotion does.</summary>
internal sealed class PromotionReader(Section promotions, ParameterReader parameters, int episodes)
{
    public const int Longest = 1000;

    private static readonly Bounds Length = new(1, Longest, $"a whole number of periods from 1 to {Longest:N0}") { IsWhole = true };
    private static readonly Bounds Discount = new(0, 0.99, "a share of the price from 0 to 0.99, such as 0.2 for 20% off");
    private static readonly Bounds Elasticity = new(0, 10, "a number from 0 to 10, with no minus sign, such as 2");

    /// <summary>The step in which the promotion of a period started, or null if it has none.</summary>
    private delegate int? Starts(int episode, int period);

    public PromotionSpec Read()
    {
        bool hasPrices = promotions["discount"].Exists || promotions["elasticity"].Exists;
        Parameter lift = hasPrices && !promotions["lift"].Exists
            ? Parameter.Constant(1)
            : Required("lift", "1.8, or discount: 0.2 with elasticity: 2", "lift", Bounds.Amount);
        Parameter elasticity = hasPrices ? Required("elasticity", "2", "elasticity", Elasticity) : Parameter.Constant(0);
        (double deepest, Func<double[], RandomSource, int, double> discountOf) = hasPrices ? ReadDiscount() : (0, (_, _, _) => 0);
        Func<double[], (Starts, RandomSource)> timing = promotions["episodes"].Exists ? ReadListed() : ReadRandom();
        return new PromotionSpec(lift.Most * Math.Pow(1 - deepest, -elasticity.Most), hasPrices, drawn =>
        {
            (Starts starts, RandomSource random) = timing(drawn);
            (double factor, double power) = (lift.At(drawn, 0), -elasticity.At(drawn, 0));
            return (episode, period) => starts(episode, period) is { } start && discountOf(drawn, random, start) is var discount
                ? new Offer(discount == 0 ? factor : factor * Math.Pow(1 - discount, power), discount)
                : null;
        });
    }

    /// <summary>An elasticity shows only where discounts differ, so one is drawn anew for each promotion, unless it has a per.</summary>
    private (double Deepest, Func<double[], RandomSource, int, double> Of) ReadDiscount()
    {
        Field field = promotions.Required("discount", "0.2");
        bool isDrawnOnce = field.Node is MapNode map && (map.ValueOf("per") is not null || map.ValueOf("multiply") is not null);
        ParameterReader reader = isDrawnOnce ? parameters : new ParameterReader(parameters.Periods) { LeavesOutPer = true };
        Parameter discount = reader.ReadOne(field, "discount", Discount) ?? Parameter.Constant(double.NaN);
        return !isDrawnOnce && reader.Draws is [Draw draw]
            ? (discount.Most, (_, random, start) => draw.Quantile(random.Uniform(start, 1)))
            : (discount.Most, (drawn, _, _) => discount.At(drawn, 0));
    }

    private Func<double[], (Starts, RandomSource)> ReadListed()
    {
        promotions["chance"].Forbid("Promotions have episodes or a chance, not both.");
        promotions["periods"].Forbid("A listed episode is promoted in all its periods.");
        Field[] items = promotions["episodes"].Node is Scalar ? [promotions["episodes"]] : promotions["episodes"].Items("[5, 9]");
        HashSet<int> listed = [.. items.Select(item => (int)item.Number(MovementReader.Episode(episodes)))];
        Func<double[], RandomSource> stream = _ => default;
        if (promotions["discount"].Node is MapNode)
        {
            stream = parameters.Stream(promotions, "promotions");
        }
        else
        {
            promotions["per"].Forbid("Listed episodes are promoted for the whole group.");
        }

        return drawn => ((episode, _) => listed.Contains(episode + 1) ? episode : null, stream(drawn));
    }

    private Func<double[], (Starts, RandomSource)> ReadRandom()
    {
        Parameter chance = Required("chance", "0.1, or episodes: [5, 9]", "promotion chance", Bounds.Share);
        Parameter? length = parameters.ReadOne(promotions["periods"], "promotion periods", Length);
        Func<double[], RandomSource> stream = parameters.Stream(promotions, "promotions");
        int periods = parameters.Periods;
        return drawn =>
        {
            RandomSource random = stream(drawn);
            Func<int, int?> startOf = PromotionSpec.AtRandom(random, chance.At(drawn, 0), (int)(length?.At(drawn, 0) ?? 1));
            return ((episode, period) => startOf(length is null ? episode : (episode * periods) + period), random);
        };
    }

    private Parameter Required(string key, string example, string stream, Bounds bounds) =>
        parameters.ReadOne(promotions.Required(key, example), stream, bounds) ?? Parameter.Constant(double.NaN);
}
