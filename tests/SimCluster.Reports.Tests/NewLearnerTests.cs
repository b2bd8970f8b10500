using SimCluster.Core.Tests.Docs;
using SimCluster.Fitting;
using SimCluster.Sales;

namespace SimCluster.Reports.Tests;

/// <summary>A new built-in learner is one file and one line, and every part of the product then knows it.</summary>
public class NewLearnerTests
{
    private static readonly LearnerCatalog Catalog = new(
        BuiltInLearners.Kinds, [new("staircase", LearnerTraits.Online | LearnerTraits.Offline, (_, task) => new StaircaseLearner(task))]);

    [Fact]
    public void A_scenario_plays_it()
    {
        RunPlan plan = RunPlanner.Parse(
            Plans.Small.Replace("algorithm: greedy", "algorithm: staircase").Replace("episodes: 20", "episodes: 400"), catalog: Catalog);

        Assert.All(plan.ProductLocations()[0].Play().Learners[1].Levels, level => Assert.InRange(level, 8, 18));
    }

    [Fact]
    public void The_schema_offers_it() => Assert.Contains("\"staircase\"", ScenarioSchema.For(Catalog));

    [Fact]
    public void Fit_offers_it_and_uses_it()
    {
        using var folder = new ScratchFolder();
        string sales =
            folder.Write("sales.csv", "day,stock,sales\n" + string.Concat(Enumerable.Range(1, 400).Select(day => $"{day},30,5\n")));
        var settings = new FitSettings(new("staircase")) { Catalog = Catalog, Holding = [1], LostSale = [3], MaxStock = 30 };

        FitResult fit = Fitter.Fit(SalesReader.Read(sales, new SalesReadOptions { Periods = 1, IsBacktest = false }), settings);

        Assert.Contains("staircase", Catalog.NamesOf(FitSettings.CanFit));
        Assert.InRange(fit.Series[0].Periods[0].Level, 5, 6);
    }
}
