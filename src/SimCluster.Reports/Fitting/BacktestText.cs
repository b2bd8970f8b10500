namespace SimCluster.Reports;

/// <summary>The sentences and the table about a backtest of orders that the terminal and the page both show.</summary>
internal static class BacktestText
{
    public static IReadOnlyList<string> Headers { get; } = ["Orders by", "Cost", "Fill rate", "Mean stock", "Wasted"];

    public static string Heading(FitResult fit, Backtest backtest)
    {
        LearnerSettings incumbent = fit.Settings.Orders!.Incumbent;
        return $"Backtest of {Figures.Count(backtest.Records, "record")} from {fit.Table.StepLabel(backtest.Span.FirstScored)} on. "
            + $"The moving average has a window of {incumbent.Window} and a safety of {incumbent.Safety}.";
    }

    public static IEnumerable<string[]> Rows(FitResult fit, Backtest backtest) =>
        [Row(fit.Settings.Learner.Algorithm, backtest.Fitted), Row(fit.Settings.Orders!.Incumbent.Algorithm, backtest.Incumbent)];

    public static string Coverage(Backtest backtest) => double.IsNaN(backtest.IntervalCoverage)
        ? "The test is too short to check the 80% intervals."
        : $"The 80% intervals held the demand {Figures.Percent(backtest.IntervalCoverage)} of the time.";

    /// <summary>One sentence that says what to do, and what that would have changed.</summary>
    public static string Verdict(FitResult fit, Backtest backtest)
    {
        (string name, double saving, double margin) = (fit.Settings.Learner.Algorithm, backtest.Saving, backtest.Margin);
        double usual = backtest.Incumbent.Cost, size = Math.Abs(saving),
            most = saving >= 0 ? Math.Min(size + margin, usual) : size + margin;
        string advice = saving - margin > 0 ? $"Order by {name}: it"
            : saving + margin < 0 ? $"Keep the moving average: {name}"
            : $"Test more episodes before you switch, because the result could be chance: {name}";
        string share = usual > 0 ? $", or {Figures.Percent(size / usual)}," : "";
        string interval = double.IsNaN(margin) ? "too few records for an interval"
            : usual > 0 ? $"95% interval {Figures.Percent((size - margin) / usual)} to {Figures.Percent(most / usual)}"
            : $"95% interval {Figures.Range(size - margin, size + margin)}";
        (Tally fitted, Tally incumbent) = (backtest.Fitted, backtest.Incumbent);
        return $"{advice} would have cost {Figures.Number(size)}{share} {(saving >= 0 ? "less" : "more")} than the moving average "
            + $"({interval}), with a fill rate of {Figures.Percent(fitted.FillRate)} against {Figures.Percent(incumbent.FillRate)} "
            + $"and a mean stock of {Figures.Number(fitted.MeanStock)} units against {Figures.Number(incumbent.MeanStock)}.";
    }

    private static string[] Row(string name, Tally outcome) =>
        [name, Figures.Number(outcome.Cost), Figures.Percent(outcome.FillRate), Figures.Number(outcome.MeanStock),
            Figures.Number(outcome.Ledger.Wasted)];
}
