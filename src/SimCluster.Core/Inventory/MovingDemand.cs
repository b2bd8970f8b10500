namespace SimCluster.Core.Inventory;

/// <summary>Demand whose mean is multiplied by a factor of its own in each episode. Episodes with one factor share one solution.</summary>
/// <param name="ordinary">The problem at a factor of 1, and the source of its demand.</param>
/// <param name="factorOf">The factor of an episode, counted from 0.</param>
/// <param name="scaled">The model at a factor, and the source of its demand.</param>
internal sealed class MovingDemand(
    (InventoryProblem Problem, IDemandSource Source) ordinary, Func<int, double> factorOf,
    Func<double, (DemandModel Model, IDemandSource Source)> scaled) : IDemandSource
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

    /// <summary>Null at a factor of 1. Two threads may build the same entry, which is harmless, since both are equal.</summary>
    private Scaled? At(int episode)
    {
        double factor = factorOf(episode);
        if (factor == 1)
        {
            return null;
        }

        ref Scaled? slot = ref s_kept[(uint)HashCode.Combine(this, factor) % _slots];
        if (slot is { } kept && kept.Owner == this && kept.Factor == factor)
        {
            return kept;
        }

        (DemandModel model, IDemandSource source) = scaled(factor);
        return slot = new Scaled(this, factor, model, source);
    }

    private sealed record Scaled(MovingDemand Owner, double Factor, DemandModel Model, IDemandSource Source)
    {
        public InventoryProblem? Problem { get; set; }
    }
}
