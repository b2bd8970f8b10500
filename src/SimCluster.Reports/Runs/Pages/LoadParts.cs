namespace SimCluster.Reports;

/// <summary>Throughput and latency, for the report and the live page.</summary>
internal static class LoadParts
{
    public static List<Fact> Facts(RunPlan plan, RunLoad load)
    {
        PaceLoad pace = load.Pace();
        List<Fact> facts = plan.Clock.Schedule is null ? [] :
        [
            new("Ticks a second, asked", Figures.Number(pace.AskedPace())),
            new("Ticks a second, held", Figures.Number(pace.HeldPace())),
            new("Median response", Figures.Duration(pace.ResponseSeconds.Quantile(0.5))),
            new("p99 response", Figures.Duration(pace.ResponseSeconds.Quantile(0.99))),
            new("Missed ticks", Figures.Count(load.MissedTicks)),
            new("Lag", Figures.Duration(load.LagSeconds)),
        ];
        facts.AddRange(
            new Fact("Ticks", Figures.Count(load.TickSeconds.Count)),
            new Fact("Median tick", Figures.Duration(load.TickSeconds.Quantile(0.5))),
            new Fact("p99 tick", Figures.Duration(load.TickSeconds.Quantile(0.99))));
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
        if (load.Timeline.Count < 2)
        {
            return [];
        }

        var time = new Axis("Seconds into the run");
        Series ticks = Line("tick time", load.Timeline, sample => sample.TickSeconds * 1000) with { Colour = Series.Grey };
        if (plan.Clock.Schedule is null)
        {
            return
            [
                new Chart("Throughput", time, new Axis("Episodes a second"), Rate("", load, sample => sample.EpisodesPlayed))
                {
                    Caption = "An episode is one learner in one product-location.",
                },
                new Chart("Tick time", time, new Axis("Milliseconds"), ticks with { Name = "" })
                {
                    Caption = "From a tick's start until its last shard has answered.",
                },
            ];
        }

        TickSample[] paced = [.. load.Timeline.Where(sample => sample.AskedPace > 0)];

        // A pace is asked for when its tick is due, however late that tick ends.
        double[] due = [.. paced.Select(sample => sample.ElapsedSeconds - sample.ResponseSeconds)];
        Series asked = Line("asked", paced, sample => sample.AskedPace) with { X = due, Colour = Series.Grey, IsDashed = true };
        return
        [
            new Chart("Pace", time, new Axis("Ticks a second"), Rate("held", load with { Timeline = paced }, sample => sample.Ticks), asked)
            {
                Caption = "Where the pace held is above the pace asked, the run is catching up.",
            },
            new Chart(
                "Response time", time, new Axis("Milliseconds"), Line("response time", paced, one => one.ResponseSeconds * 1000), ticks)
            {
                Caption = "Response time counts from when a tick was due, and tick time from when it started. They part under overload.",
            },
        ];
    }

    private static Series Line(string name, IReadOnlyList<TickSample> samples, Func<TickSample, double> value) =>
        new(name, [.. samples.Select(sample => sample.ElapsedSeconds)], [.. samples.Select(value)]);

    /// <summary>Each point is the middle of a fortieth of the samples, since the rate between two ticks is mostly noise.</summary>
    private static Series Rate(string name, RunLoad load, Func<TickSample, double> total)
    {
        IEnumerable<(TickSample Before, TickSample Now)> spans = load.Timeline.Zip(load.Timeline.Skip((load.Timeline.Count / 40) + 1));
        return new Series(
            name, [.. spans.Select(span => (span.Before.ElapsedSeconds + span.Now.ElapsedSeconds) / 2)],
            [.. spans.Select(span => (total(span.Now) - total(span.Before)) / (span.Now.ElapsedSeconds - span.Before.ElapsedSeconds))]);
    }
}

internal sealed record Fact(string Label, string Value);
