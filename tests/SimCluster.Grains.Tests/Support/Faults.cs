namespace SimCluster.Testing;

/// <summary>Decides from a seed which calls and writes go wrong. With no seed, none does.</summary>
internal sealed class Faults : IIncomingGrainCallFilter
{
    private readonly Dictionary<string, int> _counts = [];
    private Random? _random;

    public IReadOnlyDictionary<string, int> Counts => _counts;

    /// <summary>Set where a run has workers.</summary>
    public Action? KillWorker { get; set; }

    public void Seed(int? seed) => _random = seed is { } value ? new Random(value) : null;

    public bool Strikes(string kind, double chance)
    {
        lock (_counts)
        {
            bool strikes = _random?.NextDouble() < chance;
            _counts[kind] = _counts.GetValueOrDefault(kind) + (strikes ? 1 : 0);
            return strikes;
        }
    }

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        // A shard makes several calls for each that it takes, and any one of them undoes its whole step.
        (string grain, double chance) = context.Grain switch
        {
            IClockGrain or IRunRecordsGrain => ("clock", 0.05),
            IShardGrain => ("shard", 0.02),
            IPoolGrain => ("pool", 0.01),
            IProductLocationGrain => ("product-location", 0.01),
            IDemandGeneratorGrain => ("generator", 0.015),
            _ => ("", 0),
        };
        if (chance == 0)
        {
            await context.Invoke();
            return;
        }

        if (KillWorker is not null && grain == "generator" && Strikes("worker: killed", 0.05))
        {
            KillWorker();
        }

        if (Strikes($"{grain}: lost call", chance))
        {
            throw new TimeoutException("The call was lost.");
        }

        await context.Invoke();
        if (Strikes($"{grain}: repeated call", chance))
        {
            await context.Invoke();
        }

        if (Strikes($"{grain}: deactivation", chance))
        {
            context.TargetContext.Deactivate(new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "A fault."));
        }

        if (Strikes($"{grain}: lost reply", chance))
        {
            throw new TimeoutException("The reply was lost.");
        }
    }
}
