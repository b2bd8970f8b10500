using System.Text.Json.Serialization;

namespace SimCluster.Reports;

/// <summary>The summary.json of fit. Each property is a key, in this order.</summary>
internal sealed class FitJson(FitResult fit)
{
    public string Algorithm => fit.Settings.Learner.Algorithm;
    public string Estimator => SalesOptions.NameOf(fit.Settings.Learner.Estimator);
    public int Units => fit.Series.Length;
    public int Episodes => fit.Episodes;
    public int Periods => fit.Settings.Periods;
    public long Records => fit.Records;
    public string FirstStep => fit.Table.StepLabel(0);
    public string LastStep => fit.Table.StepLabel(fit.Table.SalesEnd - 1);
    public double? MedianEffectiveSampleSize => FitText.MedianSampleSize(fit);

    public IEnumerable<LevelWarningJson> Warnings =>
        fit.Warnings.Select(count => new LevelWarningJson(count.Warning.Name(), count.Levels, count.Series, count.Warning.Meaning()));

    public IEnumerable<PlanNote> Notes => fit.Notes.Select(note => new PlanNote(note.Key, note.Count, note.Text));

    public IEnumerable<HoldoutJson> Holdout => fit.Holdout?.Totals.Select(total => new HoldoutJson(
        total.Algorithm, total.Score.Records, total.Score.ExactRecords, total.Score.MeanLowCost, total.Score.MeanHighCost)) ?? [];

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OrdersJson? Orders => fit.Orders.Length > 0 ? new(fit) : null;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public BacktestJson? Backtest => fit.Backtest is { } backtest ? new(fit, backtest) : null;
}

internal sealed class OrdersJson(FitResult fit)
{
    public string Step => fit.Table.StepLabel(fit.Table.StepCount);
    public int SeriesOrdered => fit.Orders.Count(order => order.Order > 0);
    public double UnitsOrdered => fit.Orders.Where(order => order.Order > 0).Sum(order => order.Order);
    public double Value => Math.Round(fit.BySupplier.Sum(order => order.Value), 6);
    public int SeriesToCheck => fit.Orders.Count(order => order.NeedsCheck);

    public IEnumerable<OrderWarningJson> Warnings =>
        OrderText.Counts(fit).Select(count => new OrderWarningJson(count.Warning.Name(), count.Series, count.Warning.Meaning()));
}

internal sealed class BacktestJson(FitResult fit, Backtest backtest)
{
    public string FirstStep => fit.Table.StepLabel(backtest.Span.FirstScored);
    public long Records => backtest.Records;
    public double Saving => backtest.Saving;
    public double SavingCiLow => backtest.SavingInterval.Low;
    public double SavingCiHigh => backtest.SavingInterval.High;
    public double? SavingPerYear => backtest.Saving / backtest.Years;
    public double SavingAtEqualFillRate => backtest.SavingAtEqualFill;
    public int SeriesWorse => backtest.BySeries.Count(series => series.IsWorse);
    public string Description => BacktestText.Heading(fit, backtest);
    public double IntervalCoverage => backtest.IntervalCoverage;

    public IEnumerable<RuleJson> Rules => BacktestText.Rules(fit, backtest).Select(rule =>
        new RuleJson(rule.Name, rule.Outcome.Cost, rule.Outcome.FillRate, rule.Outcome.MeanStock, rule.Outcome.Ledger.Wasted));

    public string Verdict => BacktestText.Verdict(fit, backtest);
}

internal sealed record LevelWarningJson(string Key, long Levels, long Series, string Text);

internal sealed record OrderWarningJson(string Key, long Series, string Text);

internal sealed record HoldoutJson(string Algorithm, long Records, long ExactRecords, double MeanLowCost, double MeanHighCost);

internal sealed record RuleJson(string Algorithm, double Cost, double FillRate, double MeanStock, double UnitsWasted);
