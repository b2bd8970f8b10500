namespace SimCluster.Runs;

/// <summary>One tick. Its times are seconds into the run, and a run with no pace has NaN for those that need one.</summary>
/// <param name="Tick">Counted from 0.</param>
/// <param name="Episode">The episodes played when it ended.</param>
/// <param name="Stage">The index of its stage.</param>
/// <param name="Due">When it should have started.</param>
/// <param name="Start">When it did.</param>
/// <param name="End">When its last shard had answered.</param>
/// <param name="NextDue">When the tick after it should start.</param>
internal readonly record struct TickTimes(int Tick, int Episode, int Stage, double Due, double Start, double End, double NextDue)
{
    /// <summary>load/ticks.csv has every tick of a run up to this many, and evenly spaced ones of a longer run.</summary>
    public const int MostKept = 20_000;

    public static TickTimes Load(BinaryReader reader) => new(
        reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(),
        reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    public static void Save(BinaryWriter writer, TickTimes tick)
    {
        writer.WriteValues([tick.Tick, tick.Episode, tick.Stage]);
        writer.WriteValues([tick.Due, tick.Start, tick.End, tick.NextDue]);
    }

    public double TickSeconds() => End - Start;

    /// <summary>Counted from when the tick was due, so it includes any wait behind late ticks.</summary>
    public double ResponseSeconds() => End - Due;

    public double LagSeconds() => Math.Max(End - NextDue, 0);
}

/// <summary>How well a paced run kept to its schedule, over one stage or over all.</summary>
internal sealed record PaceLoad
{
    public LogHistogram TickSeconds { get; init; } = new();

    public LogHistogram ResponseSeconds { get; init; } = new();

    /// <summary>The ticks that had not ended when the next was due.</summary>
    public long MissedTicks { get; init; }

    /// <summary>How far behind its schedule the last of these ticks ended.</summary>
    public double LagSeconds { get; init; }

    /// <summary>The time that the schedule gave these ticks.</summary>
    public double AskedSeconds { get; init; }

    /// <summary>The time that they took. A tick that is on time takes all that it was given.</summary>
    public double HeldSeconds { get; init; }

    /// <summary>Adds later ticks to earlier ones.</summary>
    public static PaceLoad operator +(PaceLoad earlier, PaceLoad later) => new()
    {
        TickSeconds = earlier.TickSeconds.Plus(later.TickSeconds),
        ResponseSeconds = earlier.ResponseSeconds.Plus(later.ResponseSeconds),
        MissedTicks = earlier.MissedTicks + later.MissedTicks,
        LagSeconds = later.TickSeconds.Count > 0 ? later.LagSeconds : earlier.LagSeconds,
        AskedSeconds = earlier.AskedSeconds + later.AskedSeconds,
        HeldSeconds = earlier.HeldSeconds + later.HeldSeconds,
    };

    /// <summary>One tick, which followed one that ended <paramref name="lagBefore"/> seconds behind.</summary>
    public static PaceLoad Of(TickTimes tick, double lagBefore) => new()
    {
        TickSeconds = LogHistogram.Of(tick.TickSeconds()),
        ResponseSeconds = LogHistogram.Of(tick.ResponseSeconds()),
        MissedTicks = tick.LagSeconds() > 0 ? 1 : 0,
        LagSeconds = tick.LagSeconds(),
        AskedSeconds = tick.NextDue - tick.Due,
        HeldSeconds = tick.NextDue - tick.Due + tick.LagSeconds() - lagBefore,
    };

    public double AskedPace() => TickSeconds.Count / AskedSeconds;

    public double HeldPace() => TickSeconds.Count / HeldSeconds;
}
