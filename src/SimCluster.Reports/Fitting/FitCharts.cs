namespace SimCluster.Reports;

internal static class FitCharts
{
    /// <summary>The least count of each bar of the coverage chart.</summary>
    private static readonly int[] CoverageBins = [0, 1, 5, 10, 20, 50, 100, 1000];

    public static Chart FleetDemand(FitResult fit)
    {
        int[] periods = [.. Enumerable.Range(0, fit.Settings.Periods)];
        return new Chart(
            "Estimated demand and levels",
            new Axis("Period") { Categories = [.. periods.Select(fit.Table.PeriodLabel)] },
            new Axis("Units, all series together"),
            Total("Mean demand", period => period.Records > 0 ? period.MeanDemand : 0) with { Mark = Mark.Bars },
            Total("Level", period => period.Level) with { Mark = Mark.LineAndPoints })
        {
            Caption = "Demand is estimated from sales. It is least sure where the shelf often sold out.",
        };

        Series Total(string name, Func<PeriodFit, double> value) =>
            new(name, [.. periods], [.. periods.Select(period => fit.Series.Sum(series => value(series.Periods[period])))]);
    }

    public static Chart FleetCoverage(FitResult fit)
    {
        double[] counts = new double[CoverageBins.Length];
        foreach (PeriodFit period in fit.Series.SelectMany(series => series.Periods))
        {
            int found = Array.BinarySearch(CoverageBins, period.Informing);
            counts[found >= 0 ? found : ~found - 1]++;
        }

        string[] names = ["none", .. CoverageBins[1..^1].Zip(CoverageBins[2..], (least, next) => $"{least} to {next - 1}"), "more"];
        return new Chart(
            "Coverage",
            new Axis("Records with stock above the level") { Categories = names },
            new Axis("Levels"),
            new Series("", [.. Enumerable.Range(0, counts.Length)], counts) { Mark = Mark.Bars })
        {
            Caption = "Only a record with stock above a level shows whether that level would have been enough.",
        };
    }

    /// <summary>The estimate and the coverage in the series' most doubtful period, or else its busiest.</summary>
    public static Chart[] OfSeries(FitResult fit, SeriesFit series)
    {
        (int period, PeriodFit result) = series.Periods.Index()
            .MaxBy(each => (each.Item.Warnings.HasFlag(FitWarning.StockTooLow), each.Item.Level));
        SeriesEstimate estimate = SeriesEstimate.Of(series.Series, fit.Settings);
        int steps = estimate.Grid.Steps;
        double[] levels = [.. Enumerable.Range(0, steps + 1).Select(level => estimate.Grid.InUnits(level))];
        double[] stocked =
            [.. SeriesFit.StockedAbove(series.Series, estimate, fit.Settings.Periods)
                .AsSpan(period % estimate.Tally.Rows * (steps + 1), steps + 1)];
        string name = fit.Table.PeriodLabel(period) is var label && char.IsDigit(label[0]) ? $"period {label}" : label;
        Series demand = Curve("Kaplan-Meier", estimate.Demand) with
        {
            Low = estimate.KnowsStock ? Rising(estimate.LowerBiased()) : null,
            High = estimate.KnowsStock ? Rising(estimate.UpperBiased()) : null,
        };
        return
        [
            new Chart(
                $"Estimated demand, {name}", new Axis("Units"), new Axis("Chance that demand is at most this") { IsShare = true },
                demand, Curve("Sales alone", estimate.Model(estimate.Tally.SalesAsDemand)), Level(1))
            {
                Caption = estimate.KnowsStock ? "The band shows how far the true curve could be from this estimate." : "",
            },
            new Chart(
                $"Coverage, {name}", new Axis("Units"), new Axis("Records with more stock than this"),
                new Series("Records", levels, stocked) { Mark = Mark.Steps }, Level(Math.Max(stocked[0], 1)))
            {
                Caption = "A record that is flagged as in stock, with no count, is counted at every level.",
            },
        ];

        Series Curve(string title, CdfTable model) =>
            new(title, levels[..steps], Rising(model)) { Mark = steps > 1 ? Mark.Steps : Mark.Points };

        Series Level(double height) =>
            new("Level", [result.Level, result.Level], [0, height]) { Colour = Series.Grey, IsDashed = true };

        double[] Rising(CdfTable model)
        {
            double highest = 0;
            return [.. model.Row(period).ToArray().Select(value => highest = Math.Max(highest, value))];
        }
    }
}
