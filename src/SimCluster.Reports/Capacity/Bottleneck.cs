namespace SimCluster.Reports;

/// <summary>What ran out, as a word for summary.json and in sentences for the reader.</summary>
internal sealed record Bottleneck(string Name, string Explanation)
{
    /// <summary>A part that takes this much of the time is worth curing before any cores are added.</summary>
    private const double MuchOfTheTime = 0.3, BusyCores = 0.65;

    /// <summary>A trial just over the limit may fail by chance, so the resources are read from the one that was pushed hardest.</summary>
    public static Bottleneck Of(Trial limit, Trial hardest)
    {
        (double cpu, double pauses, double saves) = (hardest["cpu_share"], hardest["gc_pause_share"], hardest["clock_save_share"]);
        return limit.Figures.Count == 0 ? new("refused", "A larger run could not be started.")
            : limit.FailedMetric == "peak_memory_bytes" ? new("memory", "Memory ran out. Use fewer learners, or more silos.")
            : limit.FailedMetric?.StartsWith("decision_", StringComparison.Ordinal) == true
                ? new("learner", "A learner's own decisions took too long. Only a faster learner, or a faster processor, cures that.")
            : pauses > MuchOfTheTime ? new(
                "garbage_collection",
                $"Garbage collection stopped a silo for {Figures.Percent(pauses)} of the time. Use more, smaller silos.")
            : hardest["checkpoint_share"] > MuchOfTheTime ? new(
                "checkpoints",
                $"Checkpoints took {Figures.Percent(hardest["checkpoint_share"])} of the shards' time. Raise clock.checkpoint_interval.")
            : saves > MuchOfTheTime ? new(
                "storage", $"The clock waited for storage for {Figures.Percent(saves)} of the time. Use a faster disk, or a nearer Redis.")
            : cpu > BusyCores ? new(
                "cpu", $"The processor ran out: at the heaviest load the cores were {Figures.Percent(cpu)} busy. {WhereItWent(hardest)}")
            : new(
                "latency",
                $"No resource ran out: at the heaviest load the cores were only {Figures.Percent(cpu)} busy. Each tick waits for its "
                + "slowest shard, so the limit is the delay of messages, or other programs on the machine.");
    }

    private static string WhereItWent(Trial trial) => trial.LearnersShare switch
    {
        > 0.5 => $"The learners' own decisions took {Figures.Percent(Math.Min(trial.LearnersShare, 1))} of that. Add cores or silos.",
        > 0 => $"The learners' own decisions took {Figures.Percent(trial.LearnersShare)} of that, and the rest went to messages and "
            + "simulation. Add cores or silos, or raise clock.episodes_per_tick.",
        _ => "Add cores or silos.",
    };
}
