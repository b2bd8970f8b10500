namespace SimCluster.Core.Supply;

/// <summary>How late a supplier is: the chance of each delay beyond the lead time, in periods.</summary>
internal sealed class Delays
{
    public const int MostPeriods = 30;

    private readonly double[] _chances, _nowIfNotYet, _atMost;

    private Delays(double[] weights)
    {
        (double total, double later) = (weights.Sum(), 0);
        (_chances, _nowIfNotYet) = ([.. weights.Select(weight => weight / total)], new double[weights.Length]);
        _atMost = new double[weights.Length];
        for (int delay = Longest; delay >= 0; delay--)
        {
            _atMost[delay] = 1 - (later / total);
            _nowIfNotYet[delay] = weights[delay] / (later += weights[delay]);
            Mean += delay * _chances[delay];
        }

        Variance = _chances.Select((chance, delay) => chance * (delay - Mean) * (delay - Mean)).Sum();
    }

    public static Delays None { get; } = new([1]);

    public IReadOnlyList<double> Chances => _chances;

    public int Longest => _chances.Length - 1;

    public double Mean { get; }

    public double Variance { get; }

    /// <summary>Takes chances that <see cref="AreValid"/>.</summary>
    public static Delays Of(IReadOnlyList<double>? chances) =>
        chances?.Reverse().SkipWhile(chance => !(chance > 0)).Reverse().ToArray() is { Length: > 1 } weights ? new Delays(weights) : None;

    /// <summary>Chances that were rounded as they were typed are close enough.</summary>
    public static bool AreValid(IReadOnlyList<double> chances) =>
        chances.Count <= MostPeriods + 1 && chances.All(chance => chance >= 0) && Math.Abs(chances.Sum() - 1) <= 0.011;

    /// <summary>The chance of no more than this delay.</summary>
    public double AtMost(int delay) => delay < 0 ? 0 : _atMost[Math.Min(delay, Longest)];

    /// <summary>The chance that an order comes with this delay, given that it has not come yet. It is 0 before the order is due.</summary>
    public double NowIfNotYet(int delay) => delay < 0 ? 0 : _nowIfNotYet[Math.Min(delay, Longest)];
}

/// <summary>With that chance, a delivery brings only that share, in whole packs. The default is a supplier who is never short.</summary>
internal readonly record struct Shortfall(double Chance, double Share)
{
    /// <summary>The share of an order that is missing on average.</summary>
    public double MeanLoss() => Chance * (1 - Share);

    /// <summary>The variance of the share that comes.</summary>
    public double Variance() => MeanLoss() * (1 - Chance) * (1 - Share);

    public double Brought(double ordered, double pack) => pack * Math.Floor((Share * ordered / pack) + Shelf.Rounding);
}
