namespace SimCluster.Reports;

/// <summary>Throughput and latency, for the report and the live page.</summary>
internal static class LoadParts
{
    public static List<Fact> Facts(RunPlan plan, RunLoad load)
    {
        List<Fact> facts =
        [
            new("Ticks", Figures.Count(load.TickSeconds.Count)),
            new("Median tick", Figures.Duration(load.TickSeconds.Quantile(0.5))),
            new("p99 tick", Figures.Duration(load.TickSeconds.Quantile(0.99))),
        ];
        if (plan.Clock.TickInterval is not null)
        {
            facts.AddRange(new Fact("Missed ticks", Figures.Count(load.MissedTicks)), new Fact("Lag", Figures.Duration(load.LagSeconds)));
        }

        if (load.Retries + load.ReplayedEpisodes > 0)
        {
            facts.AddRange(
                new Fact("Retries", Figures.Count(load.Retries)), new Fact("Replayed episodes", Figures.Count(load.ReplayedEpisodes)));
        }

        return facts;
    }

    /// <summary>None for a run of a single tick.</summary>
    public static Chart[] Charts(RunPlan plan, RunLoad load)
    {
        int count = load.Timeline.Count;
        if (count < 2)
        {
            return [];
        }

        (double[] seconds, double[] rates, double[] latencies) = (new double[count], new double[count], new double[count]);
        for (int sample = 0; sample < count; sample++)
        {
            TickSample now = load.Timeline[sample], before = sample == 0 ? default : load.Timeline[sample - 1];
            seconds[sample] = now.ElapsedSeconds;
            rates[sample] = (now.EpisodesPlayed - before.EpisodesPlayed) / (now.ElapsedSeconds - before.ElapsedSeconds);
            latencies[sample] = now.TickSeconds * 1000;
        }

        var time = new Axis("Seconds into the run");
        List<Series> latency = [new("", seconds, latencies) { Colour = Series.Grey }];
        if (plan.Clock.TickInterval?.TotalMilliseconds is { } due)
        {
            latency.Add(new Series("", [seconds[0], seconds[^1]], [due, due]) { Colour = 1, IsDashed = true });
        }

        return
        [
            new Chart("Throughput", time, new Axis("Episodes a second"), new Series("", seconds, rates) { Colour = Series.Grey })
            {
                Caption = "An episode is one learner in one product-location.",
            },
            new Chart("Tick latency", time, new Axis("Milliseconds"), latency)
            {
                Caption = "From a tick's start until its last shard has answered."
                    + (latency.Count > 1 ? " The dashed line is the pace." : ""),
            },
        ];
    }
}

internal sealed record Fact(string Label, string Value);
