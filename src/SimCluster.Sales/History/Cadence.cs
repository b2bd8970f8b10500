namespace SimCluster.Sales;

/// <summary>How a file's steps relate to weeks and years.</summary>
/// <param name="Week">The steps after which opening days repeat: 7 for days, an episode for numbered steps, and otherwise 1.</param>
/// <param name="StepsPerYear">Null if the file does not say.</param>
internal readonly record struct Cadence(int Week, double? StepsPerYear)
{
    public bool IsDaily => StepsPerYear > 100;

    /// <summary>Fewer steps than this may be an export that is late or a delivery that failed. More are a season or an end.</summary>
    public int LongLull => StepsPerYear switch
    {
        null => 21,
        > 100 => 3 * Week,
        > 20 => 4,
        _ => 3,
    };

    public int? Year => StepsPerYear is { } steps ? (int)Math.Round(steps) : null;
}
