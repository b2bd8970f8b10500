namespace SimCluster.Core.Learning;

/// <summary>What a shop knows of a period beforehand. The default is an ordinary period with no date.</summary>
public readonly record struct Period
{
    /// <summary>The day on which it starts, if the sales have dates.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>Whether the shop is shut, so that there is no demand and no record.</summary>
    public bool IsShut { get; init; }

    /// <summary>Whether the product is promoted. A learner is never told the lift.</summary>
    public bool IsPromoted { get; init; }

    /// <summary>The kind of promotion, in the words of the shop's own files, if they say.</summary>
    public string? Promotion { get; init; }

    /// <summary>The names of its holidays and other events, with a vertical bar between them, or null if it has none.</summary>
    public string? Events { get; init; }

    /// <summary>The price of a unit, if it is known.</summary>
    public double? Price { get; init; }

    /// <summary>What the whole fleet's records say that the weekday and the time of year do to demand.</summary>
    internal double Factor { get => field + 1; init => field = value - 1; }

    /// <summary>Whether its time of year, or its length, makes it unlike the same period of other episodes.</summary>
    internal bool IsUnusual { get; init; }

    /// <summary>From 1, for the few kinds of promotion that are common enough to be told apart. It is 0 for any other.</summary>
    internal int Kind { get; init; }
}

/// <summary>Says what is known of any period, past or to come. Episodes and periods count from 0.</summary>
public delegate Period ShopCalendar(int episode, int period);

internal static class ShopCalendars
{
    /// <summary>For those who hear of promotions only by the episode: whether any of its periods has one.</summary>
    public static bool Promotes(this ShopCalendar? calendar, int episode, int periods)
    {
        for (int period = 0; calendar is not null && period < periods; period++)
        {
            if (calendar(episode, period).IsPromoted)
            {
                return true;
            }
        }

        return false;
    }
}
