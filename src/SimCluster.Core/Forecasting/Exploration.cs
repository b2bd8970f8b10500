using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// The two rules that keep a forecast from being trapped by its own shelf: one for stock-outs, and one for no stock at all.
/// </summary>
internal sealed class Exploration(LearningTask task)
{
    private const double UnlikelyRun = 2e-5, LongestLeap = 3;

    // For each period, how many episodes it has had no stock: in a row, and in all.
    private readonly int[] _starved = new int[task.Periods], _everStarved = new int[task.Periods];

    /// <summary>A real shelf is empty until its first delivery, and now and then by chance.</summary>
    private readonly int _patience = task.Supply?.EpisodesInView(task.Periods) ?? 0;

    public bool IsStarved => _starved.AsSpan().ContainsAnyExceptInRange(0, _patience);

    /// <summary>
    /// A stock-out soon shows that a start was too low, but one that was too high takes long to sell off. So the start is one unit, or
    /// else about the least demand that would pay for an order. With less, nothing would be ordered, and nothing learned.
    /// </summary>
    public static double StartOf(LearningTask task)
    {
        (double holding, double lostSale) = (task.Costs.Holding.ToArray().Average(), task.Costs.LostSale.ToArray().Average());
        if (task.Supply is not { } supply || lostSale == 0)
        {
            return 1;
        }

        double lot = Math.Max(supply.LeastOrder, 3 * supply.OrderCost / lostSale);
        double longestStay = Math.Min(supply.ShelfLife ?? double.PositiveInfinity, Math.Max(lostSale / holding, 1));
        return Math.Clamp(lot / longestStay, 1, Math.Max(task.MaxStock, 1));
    }

    /// <summary>Stock-outs only ever say "a little more", so a run of them that cannot be chance calls for a leap.</summary>
    public static double Leap(Forecaster forecaster) => forecaster.HasOnlySoldOut ? LongestLeap
        : forecaster.ChanceOfRun < UnlikelyRun ? Math.Min(1 + (Math.Log(UnlikelyRun / forecaster.ChanceOfRun) / 4), LongestLeap)
        : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(ReadOnlySpan<Observation> episode)
    {
        for (int period = 0; period < episode.Length; period++)
        {
            int empty = episode[period].Stock == 0 ? 1 : 0;
            _starved[period] = episode[period].Stock > 0 ? 0 : _starved[period] + empty;
            _everStarved[period] += empty;
        }
    }

    /// <summary>An empty shelf teaches nothing, so the longer it stays empty, the more benefit of the doubt demand gets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Estimate Hoped(Estimate mean, int period, Forecaster forecaster, int ceiling) => _starved[period] <= _patience ? mean
        : mean with { Mean = Math.Min(mean.Mean * Hope(mean.Doubt, period, forecaster.HasRecords), Math.Max(mean.Mean, ceiling)) };

    public void Save(BinaryWriter writer)
    {
        writer.WriteCounts(_starved);
        writer.WriteCounts(_everStarved);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadCounts(_starved);
        reader.ReadCounts(_everStarved);
    }

    /// <summary>
    /// The wait is measured against all the period's empty spells, so that a product that never sells is tried ever less often. A mere
    /// guess is simply doubled.
    /// </summary>
    private double Hope(double doubt, int period, bool hasRecords)
    {
        int episodes = _starved[period] - _patience, emptyPeriods = _starved.Length - _starved.AsSpan().Count(0);

        // A trial in many periods at once tells more, and costs more, so it waits longer.
        double fullWait = Math.Min(emptyPeriods / 6.0, 1) * _everStarved[period];
        double reach = Math.Log(1 + episodes) * doubt * Math.Min(episodes / fullWait, 1);
        return hasRecords ? 1 + Math.Sqrt(2 * reach) + reach : Math.Pow(2, Math.Min(episodes, 40));
    }
}
