namespace SimCluster.Reports;

/// <summary>The sentences and tables that the terminal and the page both show.</summary>
internal static class FitText
{
    public const string Unknown = "unknown";

    public static IReadOnlyList<string> SeriesHeaders { get; } = ["Series", "Warnings", "Levels", "Stock-outs", "Lost-sale cost"];

    public static IReadOnlyList<string> PeriodHeaders { get; } =
        ["Period", "Warnings", "Level", "Could be", "Mean demand", "Records", "With more stock"];

    public static IReadOnlyList<string> HoldoutHeaders { get; } = ["Algorithm", "Cost per period", "Known exactly"];

    public static string Heading(FitResult fit) =>
        fit.Settings.Learner.Algorithm
        + (fit.Settings.Kind.Has(LearnerTraits.Forecasts) ? "" : $" ({SalesOptions.NameOf(fit.Settings.Learner.Estimator)})")
        + $" on {fit.Series.Length:N0} series: "
        + $"{Figures.Count(fit.Records, "record")}, {fit.Table.StepUnit} "
        + $"from {fit.Table.StepLabel(0)} to {fit.Table.StepLabel(fit.Table.SalesEnd - 1)}.";

    public static string Finding(FitResult fit)
    {
        int doubtful = fit.Series.Count(series => series.Warnings != FitWarning.None);
        return doubtful == 0
            ? $"No level has a warning, in {fit.Series.Length:N0} series."
            : $"{doubtful:N0} of {fit.Series.Length:N0} series {(doubtful == 1 ? "has" : "have")} a level with a warning.";
    }

    public static IEnumerable<string> Warnings(FitResult fit) => fit.Warnings.Select(count =>
        $"{count.Warning.Name()}, on {Figures.Count(count.Levels, "level")} of {count.Series:N0} series. {count.Warning.Meaning()}");

    public static string Name(SalesSeries series) => (series.Product, series.Location) switch
    {
        ("", "") => "(unnamed)",
        ("", _) or (_, "") => Shorten(series.Product + series.Location),
        _ => $"{Shorten(series.Product)} at {Shorten(series.Location)}",
    };

    /// <summary>For a heading, where there is room to say which name is which.</summary>
    public static string FullName(SalesSeries series) => series is { Product: not "", Location: not "" }
        ? $"Product {Shorten(series.Product)}, location {Shorten(series.Location)}"
        : Name(series);

    public static string Quantity(double value) => double.IsNaN(value) ? Figures.Missing : value.ToString("0.######");

    public static string Money(double value) => double.IsNaN(value) ? Figures.Missing : value.ToString("#,0.00");

    /// <summary>A step's label, after its weekday if it is a day.</summary>
    public static string Day(SalesTable table, int step) =>
        $"{(table.Dates.IsDaily ? $"{table.DateOf(step):ddd} " : "")}{table.StepLabel(step)}";

    /// <summary>A plus sign marks a range that reaches the cap, where the records set no upper limit.</summary>
    public static string Range(SeriesFit series, PeriodFit period) => series.HasRange
        ? $"{Quantity(period.Low)} to {Quantity(period.High)}{(period.High >= series.MaxStock ? "+" : "")}"
        : Figures.Missing;

    public static string[] SeriesRow(SeriesFit series) =>
    [
        Name(series.Series),
        series.Warnings.Name(),
        string.Join(' ', series.Periods.Take(12).Select(period => Quantity(period.Level))) + (series.Periods.Length > 12 ? " ..." : ""),
        series.Series.HasStockData ? Figures.Percent(series.StockOutShare) : Unknown,
        series.Series.HasStockData ? Figures.Number(series.LostSaleCost) : Unknown,
    ];

    public static IEnumerable<string[]> PeriodRows(FitResult fit, SeriesFit series) => series.Periods.Select((period, index) => new[]
    {
        fit.Table.PeriodLabel(index), period.Warnings.Name(), Quantity(period.Level), Range(series, period),
        Figures.Number(period.MeanDemand), Figures.Count(period.Records), Figures.Count(period.Informing),
    });

    public static IEnumerable<string[]> HoldoutRows(Holdout holdout) => holdout.Totals.Select(total => new[]
    {
        total.Algorithm,
        total.Score.LowCost == total.Score.HighCost
            ? Figures.Number(total.Score.MeanLowCost)
            : Figures.Range(total.Score.MeanLowCost, total.Score.MeanHighCost),
        Figures.Percent(total.Score.ExactShare),
    });

    public static string HoldoutHeading(FitResult fit, Holdout holdout) =>
        $"Fitted to the records before {fit.Table.StepLabel(holdout.FirstStep)}, "
        + $"and scored on the {Figures.Count(holdout.Totals[0].Score.Records, "record")} from then on.";

    public static string HoldoutVerdict(Holdout holdout)
    {
        (string best, HoldoutScore score) = holdout.Totals[0];
        string[] rivals =
            [.. holdout.Totals.Skip(1).Where(other => other.Score.LowCost <= score.HighCost).Select(other => other.Algorithm)];
        return rivals.Length == 0
            ? $"{best} cost the least on these records."
            : $"No clear winner: the cost of {best} meets or overlaps that of "
                + $"{string.Join(", ", rivals[..^1])}{(rivals.Length > 1 ? " and " : "")}{rivals[^1]}.";
    }

    /// <summary>The median over the series that have an effective sample size, or NaN if none has.</summary>
    public static double MedianSampleSize(FitResult fit)
    {
        double[] sizes = [.. fit.Series.Select(series => series.EffectiveSampleSize).Where(double.IsFinite).Order()];
        return sizes.Length == 0 ? double.NaN : (sizes[(sizes.Length - 1) / 2] + sizes[sizes.Length / 2]) / 2;
    }

    /// <summary>The middle goes, since long names mostly differ at the end, in a size or a flavour.</summary>
    private static string Shorten(string name) => name.Length <= 40 ? name
        : $"{name[..(char.IsHighSurrogate(name[17]) ? 17 : 18)]}...{name[^(char.IsLowSurrogate(name[^19]) ? 18 : 19)..]}";
}
