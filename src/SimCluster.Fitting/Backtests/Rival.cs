namespace SimCluster.Fitting;

/// <summary>The rule that a backtest compares with.</summary>
internal abstract record Rival
{
    /// <summary>Its name in the outputs.</summary>
    public abstract string Name { get; }

    public TestedShelf Play(TestedSeries tested, BacktestSpan span)
    {
        int periods = tested.Rules.Costs.Periods, start = span.FirstEpisode * periods;
        ReadOnlyMemory<SalesRecord> records = tested.Series.Records.Load();
        LearnerSettings settings = tested.Demand.Length > 0 ? LearnerFor(tested) : new LearnerSettings(AverageRival.Algorithm);
        int known = records.Length;
        while (known > 0 && records.Span[known - 1].Step >= start)
        {
            known--;
        }

        // Older records could not change its levels, so it is spared them.
        int first = known == 0 ? span.FirstEpisode : records.Span[Math.Max(known - (settings.Window * periods), 0)].Step / periods;
        while (known > 0 && records.Span[known - 1].Step >= first * periods)
        {
            known--;
        }

        (SalesSeries latest, SeriesCalendar none) = (tested.Series with { Records = records[known..] }, new([], []));
        var player = new SeriesPlayer(latest, tested.Grid, tested.Rules, new NamedLearner(Name, settings), none, start);
        var shelf = new TestedShelf(player, tested, span);
        for (int episode = first; episode < span.End / periods; episode++)
        {
            shelf.Pass(episode);
        }

        return shelf;
    }

    protected abstract LearnerSettings LearnerFor(TestedSeries tested);
}

/// <summary>How long goods keep: up to 6 periods, up to 21, or longer. No shop would give them all the same safety stock.</summary>
internal enum Keeping { Fresh, Chilled, Lasting }

/// <summary>A moving average's episodes, and its safety stock in standard deviations.</summary>
internal readonly record struct AverageSetting(int Window, double Safety)
{
    private static readonly int[] s_windows = [26, 52, 13, 8, 4, 2, 1];
    private static readonly double[] s_safeties = [1.5, 0, 0.25, 0.5, 0.75, 1, 2, 2.5, 3, 4, 5, 7, 10];

    /// <summary>The settings worth a try, around any that the user has fixed. The first is the usual one.</summary>
    public static AverageSetting[] Candidates(int? window, double? safety) =>
    [
        .. from episodes in window is { } own ? [own] : s_windows
           from deviations in safety is { } own ? [own] : s_safeties
           select new AverageSetting(episodes, deviations),
    ];
}

/// <summary>A moving average with a setting for each kind of goods.</summary>
internal sealed record AverageRival(IReadOnlyDictionary<Keeping, AverageSetting> Settings) : Rival
{
    public const string Algorithm = "moving-average";

    /// <summary>Whether the settings are those that did best before the test.</summary>
    public bool IsTuned { get; init; }

    public override string Name => Algorithm;

    public static Keeping KeepingOf(TestedSeries tested) =>
        tested.Rules.Terms.ShelfLife switch { <= 6 => Keeping.Fresh, <= 21 => Keeping.Chilled, _ => Keeping.Lasting };

    protected override LearnerSettings LearnerFor(TestedSeries tested) => new(Name)
    {
        Window = Settings[KeepingOf(tested)].Window,
        Safety = Settings[KeepingOf(tested)].Safety,
    };
}

/// <summary>The user's own levels and reorder points.</summary>
internal sealed record TableRival(LevelsFile Table) : Rival
{
    public override string Name => "current";

    protected override LearnerSettings LearnerFor(TestedSeries tested)
    {
        (double[] levels, double[] points) = Table.For(tested.Series.Key);
        return new LearnerSettings("fixed")
        {
            Window = 1,
            Levels = [.. levels.Select(level => (int)Math.Ceiling(InSteps(level) - Shelf.Rounding))],
            ReorderPoints = [.. points.Zip(levels, (point, level) => (int)(InSteps(double.IsNaN(point) ? level : point) + Shelf.Rounding))],
        };

        double InSteps(double units) => Math.Min(tested.Grid.InSteps(units), SupplyTerms.LargestLevel);
    }
}
