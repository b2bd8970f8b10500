namespace SimCluster.Reports;

/// <summary>The sentences and the table about a backtest of orders that the terminal and the page both show.</summary>
internal static class BacktestText
{
    public static IReadOnlyList<string> Headers { get; } = ["Orders by", "Cost", "Fill rate", "Mean stock", "Wasted"];

    public static string Heading(FitResult fit, Backtest backtest) =>
        $"Backtest of {Figures.Count(backtest.Records, "record")} from {fit.Table.StepLabel(backtest.Span.FirstScored)} on. "
        + (backtest.Rival is AverageRival average
            ? $"The moving average has {SettingsOf(average)}{(average.IsTuned ? ", which did best before the test" : "")}."
            : "The rival is your own table of levels.");

    public static (string Name, Tally Outcome)[] Rules(FitResult fit, Backtest backtest) =>
        [(fit.Settings.Orderer, backtest.Fitted), (backtest.Rival.Name, backtest.Incumbent)];

    public static IEnumerable<string[]> Rows(FitResult fit, Backtest backtest) => Rules(fit, backtest).Select(string[] (rule) =>
    [
        rule.Name, Figures.Number(rule.Outcome.Cost), Figures.Percent(rule.Outcome.FillRate), Figures.Number(rule.Outcome.MeanStock),
        Figures.Number(rule.Outcome.Ledger.Wasted),
    ]);

    public static string Coverage(Backtest backtest) => !backtest.HasIntervals ? "Your own learner gives no intervals to check."
        : double.IsNaN(backtest.IntervalCoverage) ? "The test is too short to check the 80% intervals."
        : $"The 80% intervals held the demand {Figures.Percent(backtest.IntervalCoverage)} of the time.";

    public static string Worse(FitResult fit, Backtest backtest) =>
        $"{fit.Settings.Orderer} did worse in {backtest.BySeries.Count(series => series.IsWorse):N0} of the "
        + $"{backtest.BySeries.Count(series => series.Records > 0):N0} series that were tested.";

    /// <summary>Says what to do, and what that would have changed.</summary>
    public static string Verdict(FitResult fit, Backtest backtest)
    {
        (string name, double saving, double usual) = (fit.Settings.Orderer, backtest.Saving, backtest.Incumbent.Cost);
        (string rival, (double low, double high)) =
            (backtest.Rival is AverageRival ? "the moving average" : "your own levels", backtest.SavingInterval);
        string advice = low > 0 ? $"Order by {name}: it"
            : high < 0 ? $"Keep {rival}: {name}"
            : $"Test more episodes before you switch, because the result could be chance: {name}";
        (low, high) = saving >= 0 ? (low, high) : (-high, -low);
        string size = usual > 0 ? $"{Figures.Percent(Math.Abs(saving) / usual)}, " : "";
        string interval = double.IsNaN(low) ? "too few records for an interval"
            : usual > 0 ? $"95% interval {Figures.Percent(low / usual)} to {Figures.Percent(high / usual)}"
            : $"95% interval {Money(low)} to {Money(high)}";
        return $"{advice} would cost the whole chain {Difference(saving)} than {rival} ({size}{interval}), with a fill rate of "
            + $"{Figures.Percent(backtest.Fitted.FillRate)} against {Figures.Percent(backtest.Incumbent.FillRate)}. "
            + (double.IsNaN(backtest.SavingAtEqualFill)
                ? "It cannot be set to an equal fill rate."
                : $"At an equal fill rate, its stock and waste would cost {Difference(backtest.SavingAtEqualFill)}.");

        string Money(double amount) => Figures.Number(amount / (backtest.Years ?? 1));

        string Difference(double saved) =>
            $"{Money(Math.Abs(saved))} {(saved >= 0 ? "less" : "more")} {(backtest.Years is null ? "over the test" : "a year")}";
    }

    private static string SettingsOf(AverageRival average)
    {
        bool areAlike = average.Settings.Values.Distinct().Count() == 1;
        return string.Join(", and ", average.Settings.Take(areAlike ? 1 : int.MaxValue).Select(each =>
            $"a window of {each.Value.Window} and a safety of {each.Value.Safety}" + (areAlike ? "" : each.Key switch
            {
                Keeping.Fresh => " for goods that keep up to 6 periods",
                Keeping.Chilled => " for goods that keep up to 21 periods",
                _ => " for goods that keep long",
            })));
    }
}
