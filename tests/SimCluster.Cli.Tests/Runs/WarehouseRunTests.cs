using System.Globalization;

namespace SimCluster.Cli.Tests.Runs;

public sealed class WarehouseRunTests
{
    [Fact]
    public async Task The_warehouses_and_their_shops_add_up_to_what_the_product_locations_paid()
    {
        using var folder = new ScratchFolder();
        string example = Repository.PathOf("examples/warehouse.yaml");

        (await Tool.Run(folder, "run", example, "--set", "episodes=16", "--set", "fleet.locations=3", "--out", "out")).Succeeded();

        Assert.Equal(10 * 3 * 3, Total("warehouses", "shops"));
        Assert.Equal(Total("units", "warehouse_cost"), Total("warehouses", "cost"), 1e-6);
        Assert.Equal(Total("units", "realised_cost"), Total("warehouses", "cost") + Total("warehouses", "shops_cost"), 1e-6);
        Assert.InRange(Total("warehouses", "units_shipped"), 1, Total("warehouses", "units_asked"));
        Assert.Contains("The warehouses", File.ReadAllText(folder.PathOf("out/report.html")));

        double Total(string file, string column)
        {
            string[][] rows = [.. File.ReadLines(folder.PathOf($"out/{file}.csv")).Select(row => row.Split(','))];
            return rows[1..].Sum(row => double.Parse(row[Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture));
        }
    }
}
