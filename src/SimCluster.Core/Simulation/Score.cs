using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Simulation;

/// <summary>One learner's totals so far in one product-location. Checkpoints store these fields in this order.</summary>
internal struct Score
{
    private const int BytesInFormat1 = 56;

    /// <summary>The exact gaps of the policies played, added up. On a real shelf it is path regret, or NaN if there is none.</summary>
    public double Regret;

    /// <summary>The exact gap of the policy that it would play next.</summary>
    public double Gap;

    public double RealisedCost;

    /// <summary>In steps of the stock grid, like <see cref="Sales"/>.</summary>
    public double Demand;

    public double Sales;

    public int StockOuts;

    /// <summary>The periods played, which leaves out those with no record.</summary>
    public int Periods;

    /// <summary>The episodes in which most periods were held at the largest stock, above their optimum.</summary>
    public int EpisodesAtMaxStock;

    /// <summary>The episodes with at least one record.</summary>
    public int Episodes;

    public Ledger Ledger;

    /// <summary>The latest episodes, without a break, whose levels were clearly too low.</summary>
    public long EpisodesBelowOptimum;

    /// <summary>1 if the gap is 0, and otherwise 0, or NaN where there is no gap.</summary>
    public readonly double AtOptimum => Gap == 0 ? 1 : Gap > 0 ? 0 : double.NaN;

    public readonly double FillRate => Tally.FillRateOf(Sales, Demand);

    /// <summary>Adds what an episode of the paper's shelf came to. Its costs are added up first, as they are in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddEpisode(in Score episode)
    {
        (RealisedCost, Demand, Sales) = (RealisedCost + episode.RealisedCost, Demand + episode.Demand, Sales + episode.Sales);
        (StockOuts, Periods) = (StockOuts + episode.StockOuts, Periods + episode.Periods);
        Ledger.Add(episode.Ledger with { LostSaleCost = episode.RealisedCost - episode.Ledger.HoldingCost });
    }

    public static Score Load(BinaryReader reader)
    {
        var score = new Score { Ledger = Ledger.Unknown() };
        Span<byte> bytes = MemoryMarshal.AsBytes(new Span<Score>(ref score));
        reader.ReadValues(StoredBytes.FormatOf(reader) >= 2 ? bytes : bytes[..BytesInFormat1]);
        return score;
    }
}
