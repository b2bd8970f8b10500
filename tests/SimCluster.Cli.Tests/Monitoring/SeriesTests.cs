using System.Text.RegularExpressions;

namespace SimCluster.Cli.Tests.Monitoring;

public sealed class SeriesTests
{
    [SkippableFact]
    public async Task A_large_fleet_has_the_series_of_a_small_one_and_the_docs_and_alerts_name_them()
    {
        Scrape[] scrapes = await Task.WhenAll(ScrapeEmbeddedRun(products: 8), ScrapeEmbeddedRun(products: 1000));

        Assert.Equal([16, 2000], scrapes.Select(scrape => scrape.Values("simcluster_silo_product_locations").Single()));
        Assert.Equal([2000], scrapes[1].Values("orleans_catalog_activations", "product-location"));
        Assert.Equal(Unnamed(scrapes[0]), Unnamed(scrapes[1]));
        Assert.Equal(
            scrapes[1].Names.Order(),
            Scrape.NamesIn(File.ReadAllText(Repository.PathOf("docs/load-testing.md")))
                .Where(name => !name.Contains("_warehouse_")).Order());
        Assert.Empty(Scrape.NamesIn(File.ReadAllText(Repository.PathOf("deploy/prometheus/alerts.yml"))).Except(scrapes[1].Names));
        await scrapes[1].PassPromtool();

        // The worst product-locations differ between the fleets, but there are as many of them.
        static IEnumerable<string> Unnamed(Scrape scrape) =>
            scrape.Series.Select(series => Regex.Replace(series, "(product|location)=\"[^\"]*\"", "")).Order();
    }

    private static async Task<Scrape> ScrapeEmbeddedRun(int products)
    {
        using var folder = new ScratchFolder();
        int port = FreePort.Next();
        using ChildProcess run = Tool.Start(
            [
                "run", Repository.PathOf("deploy/demo.yaml"), "--http", $"{port}",
                "--set", $"fleet.products={products}", "--set", "fleet.locations=2", "--set", "clock.tick_interval=600s",
                "--set", "fleet.groups=[{name: fresh}]", "--set", "tags={team: fresh}", "--set", "clock.episodes_per_tick=64",
                "--set", "demand.shifts=[{episode: 9, factor: 0.9}]",
                "--set", "thresholds=[{learner: aggregated, metric: mean_regret, max: 1}]",
            ],
            folder.Root);
        var scrape = new Scrape("");
        await Eventually.True(
            async () => (scrape = await Scrape.Of($"http://127.0.0.1:{port}")).Names.Contains("simcluster_regret_mean") || run.HasExited,
            () => run.Errors);
        Assert.False(run.HasExited, run.Errors);
        return scrape;
    }
}
