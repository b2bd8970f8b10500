using System.Drawing;
using System.Text.Json.Nodes;

namespace SimCluster.Cli.Tests.Monitoring;

public sealed class DashboardTests
{
    [Fact]
    public void Every_panel_has_a_description_a_unit_and_the_chosen_data_source() =>
        Assert.All(Dashboard.All.SelectMany(dashboard => dashboard.Panels), panel =>
        {
            Assert.EndsWith(".", (string?)panel["description"]);
            Assert.Contains(
                (string?)panel["fieldConfig"]!["defaults"]!["unit"],
                new[] { "none", "short", "locale", "percentunit", "s", "bytes", "ops" });
            Assert.Equal("${datasource}", (string?)panel["datasource"]!["uid"]);
        });

    [Fact]
    public void Panels_have_their_own_ids_and_places() => Assert.All(Dashboard.All, dashboard =>
    {
        Rectangle[] places = [.. dashboard.Panels.Select(panel => PlaceOf(panel["gridPos"]!))];

        Assert.Distinct(dashboard.Panels.Select(panel => (int)panel["id"]!));
        Assert.All(places, place => Assert.Single(places, place.IntersectsWith));
        Assert.All(places, place => Assert.InRange(place.Right, 1, 24));
    });

    [Fact]
    public void The_default_data_source_is_the_provisioned_one() => Assert.All(Dashboard.All, dashboard =>
    {
        JsonNode variable = dashboard.Variables.Single(each => (string?)each["name"] == "datasource");

        Assert.Contains($"    uid: {variable["current"]!["value"]}", File.ReadLines(Repository.PathOf("deploy/grafana/datasource.yml")));
    });

    /// <summary>Two processes may give the same run, and a query that kept them apart, or added them, would show it twice.</summary>
    [Fact]
    public void Every_query_of_a_run_merges_its_sources() => Assert.All(
        Dashboard.All.SelectMany(dashboard => dashboard.Queries).Where(query => query.Contains("$run")),
        query => Assert.Matches(@"^(sum ?(by \(run\) )?\(|topk\(10, )?max by \(run(, (?!instance|job)\w+)*\) \(", query));

    /// <summary>A silo repeats an ended run's last figures for minutes, and a flat line would look like a learner at the optimum.</summary>
    [Fact]
    public void Every_line_of_a_run_stops_when_the_run_ends() => Assert.All(
        Dashboard.All.SelectMany(dashboard => dashboard.Panels).Where(panel => (string?)panel["type"] == "timeseries")
            .SelectMany(Dashboard.QueriesOf).Where(query => query.Contains("$run")),
        query => Assert.EndsWith(" unless on (run) max by (run) (simcluster_run_running offset $__interval) == 0", query));

    private static Rectangle PlaceOf(JsonNode grid) => new((int)grid["x"]!, (int)grid["y"]!, (int)grid["w"]!, (int)grid["h"]!);
}
