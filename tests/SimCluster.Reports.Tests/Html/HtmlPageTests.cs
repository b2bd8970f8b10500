namespace SimCluster.Reports.Tests.Html;

public sealed class HtmlPageTests
{
    private const string Hostile = "</script><img src=x onerror=alert(1)>";

    [Fact]
    public void No_part_of_a_page_lets_markup_through()
    {
        using var folder = new ScratchFolder();
        var axis = new Axis(Hostile) { Categories = [Hostile] };
        var chart = new Chart(Hostile, axis, axis, new Series(Hostile, [0], [double.NaN]) { Labels = [Hostile] })
        {
            Caption = Hostile,
            Map = new TileMap([[new(0, 1, Hostile, Hostile)]], [new(Hostile, 0)]),
        };

        new HtmlPage(Hostile).Finding(Hostile).Section(Hostile).Subsection(Hostile).Paragraph(Hostile).Aside(Hostile).Warning(Hostile)
            .Verdict(true, Hostile).List([Hostile]).Facts((Hostile, Hostile)).Listing(Hostile, Hostile).Table([Hostile], [[Hostile]])
            .Choice(Hostile, [(Hostile, view => view.Charts(chart))]).Save(folder.PathOf("page.html"));

        string page = File.ReadAllText(folder.PathOf("page.html"));
        Assert.DoesNotContain("<img src=x", page);
        Assert.Contains("&lt;img src=x", page);
        Assert.Contains("plotly.js v", page);
    }
}
