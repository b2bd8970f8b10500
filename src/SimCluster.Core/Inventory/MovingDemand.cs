using System.Runtime.InteropServices;

namespace SimCluster.Core.Inventory;

/// <summary>Writes what the mean is multiplied by in each period of an episode, counted from 0.</summary>
internal delegate void EpisodeFactors(int episode, Span<double> factors);

/// <summary>Demand whose mean is multiplied by a factor in each period. Episodes with the same factors share one solution.</summary>
/// <param name="ordinary">The problem at a factor of 1, and the source of its demand.</param>
/// <param name="factorsOf">The factors of an episode.</param>
/// <param name="scaled">The model at some factors, and the source of its demand.</param>
internal sealed class MovingDemand(
    (InventoryProblem Problem, IDemandSource Source) ordinary, EpisodeFactors factorsOf,
    Func<double[], (DemandModel Model, IDemandSource Source)> scaled) : IDemandSource
{
    /// <summary>The process keeps at most so many levels' worth of solutions, which is about 16 MB, however long the run.</summary>
    private const int LevelsKept = 1 << 20, MostKept = 1 << 10;

    private static readonly Scaled?[] s_kept = new Scaled[MostKept];

    private readonly int _slots = Math.Clamp(LevelsKept / (ordinary.Problem.Costs.Periods * ordinary.Problem.Demand.MaxStock), 1, MostKept);

    public InventoryProblem ProblemOf(int episode) =>
        At(episode) is { } found ? found.Problem ??= new InventoryProblem(found.Model, ordinary.Problem.Costs) : ordinary.Problem;

    public DemandModel ModelOf(int episode) => At(episode)?.Model ?? ordinary.Problem.Demand;

    public void Fill(RandomSource random, int firstEpisode, Span<double> demand)
    {
        int periods = ordinary.Problem.Costs.Periods;
        for (int start = 0, episode = firstEpisode; start < demand.Length; start += periods, episode++)
        {
            (At(episode)?.Source ?? ordinary.Source).Fill(random, episode, demand.Slice(start, periods));
        }
    }

    /// <summary>Null where every factor is 1. Two threads may build the same entry, which is harmless, since both are equal.</summary>
    private Scaled? At(int episode)
    {
        Span<double> factors = stackalloc double[ordinary.Problem.Costs.Periods];
        factorsOf(episode, factors);
        if (!factors.ContainsAnyExcept(1))
        {
            return null;
        }

        var hash = new HashCode();
        hash.Add(this);
        hash.AddBytes(MemoryMarshal.AsBytes(factors));
        ref Scaled? slot = ref s_kept[(uint)hash.ToHashCode() % _slots];
        if (slot is { } kept && kept.Owner == this && factors.SequenceEqual(kept.Factors))
        {
            return kept;
        }

        double[] own = [.. factors];
        (DemandModel model, IDemandSource source) = scaled(own);
        return slot = new Scaled(this, own, model, source);
    }

    private sealed record Scaled(MovingDemand Owner, double[] Factors, DemandModel Model, IDemandSource Source)
    {
        public InventoryProblem? Problem { get; set; }
    }
}
