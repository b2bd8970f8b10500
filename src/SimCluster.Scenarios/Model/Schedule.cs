namespace SimCluster.Scenarios;

/// <summary>A part of a load test. One that ramps goes evenly from the pace before it, or from 0, to its own.</summary>
internal sealed record Stage(string Name, double TicksPerSecond, double Seconds, bool Ramps = false);

/// <summary>When each tick is due. Ticks count from 0, and the last stage's pace goes on for as long as the run does.</summary>
internal sealed class Schedule
{
    /// <summary>A stage whose pace times its duration is a whole number must not gain a tick from rounding.</summary>
    private const double Slack = 1e-4;

    private readonly List<Stretch> _stretches = [];

    public Schedule(IReadOnlyList<Stage> stages)
    {
        Stages = stages;
        (double seconds, double ticks, double pace) = (0, 0, 0);
        foreach (Stage stage in stages)
        {
            double firstPace = stage.Ramps ? pace : stage.TicksPerSecond, own = stage.Seconds * (firstPace + stage.TicksPerSecond) / 2;
            double stretching = own / (Whole(ticks + own) - Whole(ticks));
            _stretches.Add(new Stretch(seconds, Whole(ticks), firstPace, (stage.TicksPerSecond - firstPace) / stage.Seconds, stretching));
            (seconds, ticks, pace) = (seconds + stage.Seconds, ticks + own, stage.TicksPerSecond);
        }

        _stretches.Add(new Stretch(seconds, Whole(ticks), pace, 0, 1));

        static long Whole(double ticks) => (long)Math.Ceiling(ticks - Slack);
    }

    /// <summary>A steady pace is one stage with no name.</summary>
    public IReadOnlyList<Stage> Stages { get; }

    public bool IsSteady => Stages is [{ Name: "" }];

    /// <summary>The ticks that fall due within the stages.</summary>
    public long Ticks => FirstTickOf(Stages.Count);

    public static Schedule Steady(TimeSpan interval) => new([new Stage("", 1 / interval.TotalSeconds, interval.TotalSeconds)]);

    public int IndexOf(string? stage) => Stages.Select(each => each.Name).ToList().IndexOf(stage ?? "");

    public double MeanPaceOf(int stage) => (FirstTickOf(stage + 1) - FirstTickOf(stage)) / Stages[stage].Seconds;

    /// <summary>The stage with the highest mean pace, among those that a run of so many ticks reaches.</summary>
    public int FastestIn(long runTicks) => Enumerable.Range(0, Stages.Count).Where(stage => TicksIn(stage, runTicks) > 0).MaxBy(MeanPaceOf);

    public int StageOf(long tick) => Math.Min(StretchOf(tick), Stages.Count - 1);

    /// <summary>The ticks of a stage, in a run of so many ticks.</summary>
    public long TicksIn(int stage, long runTicks) =>
        Math.Max(0, (stage == Stages.Count - 1 ? runTicks : Math.Min(runTicks, FirstTickOf(stage + 1))) - FirstTickOf(stage));

    public double DueSeconds(long tick)
    {
        (double start, long firstTick, double pace, double climb, double stretching) = _stretches[StretchOf(tick)];
        double ticks = (tick - firstTick) * stretching;

        // This solves pace t + climb t² / 2 = ticks, in the form that also holds with no climb.
        return ticks <= 0 ? start : start + (2 * ticks / (pace + Math.Sqrt((pace * pace) + (2 * climb * ticks))));
    }

    private long FirstTickOf(int stretch) => _stretches[stretch].FirstTick;

    private int StretchOf(long tick) => _stretches.FindLastIndex(stretch => stretch.FirstTick <= tick);

    /// <summary>
    /// A stage's ticks are stretched to fill it exactly. Otherwise the last tick of a spike would be given part of the slow stage after it.
    /// </summary>
    private sealed record Stretch(double StartSeconds, long FirstTick, double FirstPace, double ClimbPerSecond, double Stretching);
}
