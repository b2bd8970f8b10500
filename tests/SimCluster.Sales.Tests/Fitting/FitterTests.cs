using System.Text.Json;

namespace SimCluster.Sales.Tests;

public class FitterTests
{
    [Theory]
    [InlineData("fits", 72)]
    [InlineData("tight_fits", 24)]
    public void Long_files_give_the_reference_levels(string list, int count)
    {
        using var cases = JsonDocument.Parse(File.ReadAllText(Repository.PathOf("tests/SimCluster.Core.Tests/Cases/offline.json")));
        int fits = 0;
        foreach (JsonElement one in cases.RootElement.EnumerateArray())
        {
            int[][][] log = one.GetProperty("log").Deserialize<int[][][]>()!;
            IEnumerable<string> rows = log.SelectMany((records, episode) => records.Select((record, period) =>
                $"p,l,{episode + 1},{period + 1},{record[0]},{record[1]}\n"));
            var table = SalesFiles.Read("product,location,episode,period,stock,sales\n" + string.Concat(rows), $"periods={log[0].Length}");
            foreach (JsonElement expected in one.GetProperty(list).EnumerateArray())
            {
                var learner = new LearnerSettings(expected.GetProperty("algorithm").GetString()!)
                {
                    Estimator = expected.GetProperty("estimator").GetString() == "aggregated" ? Estimator.Aggregated : Estimator.PeriodWise,
                    Confidence = list == "fits" ? Confidence.Practical : Confidence.Tight,
                };
                SeriesFit fit = Fitter.Fit(table, new FitSettings(learner)
                {
                    Holding = one.GetProperty("holding").Deserialize<double[]>(),
                    LostSale = one.GetProperty("lost_sale").Deserialize<double[]>(),
                    MaxStock = one.GetProperty("max_stock").GetInt32(),
                }).Series[0];

                Assert.Equal(expected.GetProperty("levels").Deserialize<double[]>(), fit.Periods.Select(period => period.Level));
                Assert.All(
                    fit.Periods, period => Assert.InRange(period.Low, learner.Algorithm == "dp-ucb" ? period.Level : 0, period.High));
                if (expected.TryGetProperty("high_levels", out JsonElement high))
                {
                    Assert.Equal(high.Deserialize<double[]>(), fit.Periods.Select(period => period.High));
                }

                fits++;
            }
        }

        Assert.Equal(count, fits);
    }

    [Theory]
    [InlineData("0,5", 1, "kaplan-meier", 0, "few-records")]
    [InlineData("3,5", 1, "kaplan-meier", 3, "few-records")]
    [InlineData("0,0", 20, "kaplan-meier", 0, "no-records")]
    [InlineData("5,5", 20, "kaplan-meier", 5, "stock-too-low")]
    [InlineData("5,5 5,5 5,5 2,9", 20, "kaplan-meier", 5, "stock-too-low")]
    [InlineData("2,2 2,2 2,2 2,2 6,9", 20, "kaplan-meier", 6, "")]
    [InlineData("2,2 2,2 2,2 2,2 6,9", 20, "sales-as-demand", 2, "")]
    [InlineData("4,9", 5, "dp-ucb", 0, "set-by-radius few-records")]
    [InlineData("4,9", 200, "dp-ucb", 4, "")]
    [InlineData("4,9", 200, "sail", 4, "")]
    public void A_level_comes_with_its_warnings(string records, int copies, string algorithm, double level, string warnings)
    {
        PeriodFit fit = Fit(Repeat(records, copies), settings => settings with { Learner = new(algorithm) }).Series[0].Periods[0];

        Assert.Equal((level, warnings), (fit.Level, fit.Warnings.Name()));
    }

    [Theory]
    [InlineData(3, 0, "set-by-radius few-records")]
    [InlineData(12, 4, "")]
    public void With_tight_the_margin_decides_a_level_only_for_the_first_few_records(int copies, double level, string warnings)
    {
        var learner = new LearnerSettings("dp-ucb") { Confidence = Confidence.Tight };
        PeriodFit fit = Fit(Repeat("4,9", copies), settings => settings with { Learner = learner }).Series[0].Periods[0];

        Assert.Equal((level, warnings), (fit.Level, fit.Warnings.Name()));
    }

    [Fact]
    public void The_adaptive_estimator_lends_a_thin_period_the_records_of_the_others()
    {
        var table = SalesFiles.Read("step,sales\n" + string.Concat(Enumerable.Range(0, 28).Select(step => $"{step},{step * 3 % 10}\n")));
        double Spread(Estimator estimator)
        {
            var learner = new LearnerSettings("kaplan-meier") { Estimator = estimator };
            double[] costs = [1, 1, 1, 1, 1, 1, 1];
            PeriodFit[] periods = Fitter.Fit(table, new FitSettings(learner) { Holding = costs, LostSale = costs }).Series[0].Periods;
            return periods.Max(period => period.Level) - periods.Min(period => period.Level);
        }

        Assert.True(Spread(Estimator.Adaptive) < Spread(Estimator.PeriodWise));
    }

    [Fact]
    public void A_cap_below_the_sales_is_named_as_the_cause()
    {
        PeriodFit fit = Fit(Repeat("8,9", 20), settings => settings with { MaxStock = 5 }).Series[0].Periods[0];

        Assert.Equal((5, FitWarning.AtMaxStock), (fit.Level, fit.Warnings));
    }

    [Fact]
    public void Coverage_counts_the_records_with_stock_above_each_level()
    {
        SeriesFit fit = Fit(Repeat("2,4 1,1 0,0", 10), settings => settings with { MaxStock = 4 }).Series[0];

        // Level 2 holds stock above 0 and above 1, which 20 and 10 records reveal.
        Assert.Equal((2, 20, 10), (fit.Periods[0].Level, fit.Periods[0].Records, fit.Periods[0].Informing));
        Assert.Equal(4 / ((1 / 20.0) + (1 / 10.0)), fit.EffectiveSampleSize, 1e-12);
    }

    [Fact]
    public void Flags_on_days_with_sales_serve_Kaplan_Meier_alone()
    {
        const string File = "step,sales,in_stock\n1,2,no\n2,2,no\n3,2,no\n4,2,no\n5,6,yes";
        SeriesFit fit = Fit(File, settings => settings).Series[0];

        Assert.Equal((6, false, double.NaN), (fit.Periods[0].Level, fit.HasRange, fit.EffectiveSampleSize));
        var refusal = Assert.Throws<BadInputException>(() => Fit(File, settings => settings with { Learner = new("greedy") }));
        Assert.Contains("or kaplan-meier", refusal.Message);
        Holdout holdout = Fit(File + "\n6,3,yes", settings => settings with { HoldoutEpisodes = 1 }).Holdout!;
        Assert.Equal(["kaplan-meier", "sales-as-demand"], holdout.Algorithms);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2e6)]
    public void A_large_series_or_one_bulk_order_coarsens_nothing_else(double? cap)
    {
        string rows = string.Concat(
            Enumerable.Range(1, 20).Select(step => $"{step},{step},{step * 4001},{step / 8.0},{(step == 20 ? 1e6 : step)}\n"));
        FitResult fit = Fit("step,a,b,c,d\n" + rows, settings => settings with { MaxStock = cap });

        Assert.Equal(
            [(15, 1), (60_500, 500), (1.88, 0.02), (15, 1)], fit.Series.Select(series => (series.Periods[0].Level, series.GridStep)));
    }

    [Theory]
    [InlineData("10,99 10,99 10,99 10,99 50000,99999", null, 10_008, 0)]
    [InlineData("0,9 0,9 0,9 0,9 0,9 0,9 0,9 0,9 1,9 49999,99999", null, 5000, 0)]
    [InlineData("2,9 4,4 8,9 10,10", 3.0, 7.25, 3.75)]
    public void Neither_the_grid_nor_the_cap_moves_the_mean(string records, double? cap, double mean, double lostSaleCost)
    {
        SeriesFit fit = Fit(Repeat(records, 4), settings => settings with { MaxStock = cap }).Series[0];

        Assert.Equal((mean, lostSaleCost), (fit.MeanDemand, fit.LostSaleCost));
    }

    [Fact]
    public void A_holdout_is_scored_by_a_fit_that_never_saw_it()
    {
        FitResult fit = Fit(Repeat("4,9 4,9 4,9 1,9 7,9 2,2 0,0", 1), settings => settings with { HoldoutEpisodes = 4 });

        // Level 4 leaves 3, misses 3, and holds 2 more than a record that sold out: they cost 2 if unsold, and save 6 if sold.
        Assert.Equal(
            new HoldoutScore(3, 2, 3 + 9 - 6, 3 + 9 + 2), fit.Holdout!.Totals.Single(total => total.Algorithm == "kaplan-meier").Score);
    }

    private static string Repeat(string records, int copies) => "step,sales,stock\n"
        + string.Concat(
            Enumerable.Repeat(records.Split(' '), copies).SelectMany(all => all).Select((record, step) => $"{step},{record}\n"));

    private static FitResult Fit(string file, Func<FitSettings, FitSettings> change) => Fitter.Fit(
        SalesFiles.Read(file, "periods=1"),
        change(new FitSettings(new LearnerSettings("kaplan-meier")) { Holding = [1], LostSale = [3] }));
}
