namespace SimCluster.Reports.Tests.Html;

public sealed class LookupTests
{
    [Fact]
    public void A_table_that_outgrows_the_page_stops_and_says_so()
    {
        using var folder = new ScratchFolder();
        LookupColumn[] names = [new("product", CellFormat.Text), new("location", CellFormat.Text)];
        var lookup = new Lookup(names, new LookupDetail("period", [], [new("level", CellFormat.Quantity)]));
        var random = new Random(1);
        while (!lookup.IsFull)
        {
            lookup.Add(["</script><img src=x>", "shop"], "</script>", [1000], (_, _, _) => random.Next());
        }

        new HtmlPage("Many").Lookup(lookup, rows: 1_000_000, "series", "levels.csv").Save(folder.PathOf("page.html"));

        string page = File.ReadAllText(folder.PathOf("page.html"));
        Assert.InRange(page.Length, 20_000_000, 25_000_000);
        Assert.Contains($"only the first {lookup.Count:#,0} of the 1,000,000 series. All series are in <a href=\"levels.csv\">", page);
        Assert.DoesNotContain("<img src=x", page);
    }
}
