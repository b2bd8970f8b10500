using System.Reflection;
using System.Text;

namespace SimCluster.Reports;

/// <summary>What every page has around its body: the style, plotly.js and our scripts, all inline.</summary>
internal static class PageFrame
{
    /// <summary>The browser itself then refuses any request to another host.</summary>
    private const string ContentPolicy =
        "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:; connect-src 'self'";

    /// <summary>plotly.js takes a second to load, so the tables are made ready before it.</summary>
    private static readonly string[] TableScripts = ["page.js", "search.js", "detail.js", "lookup.js"];
    private static readonly string[] ChartScripts = ["saving.js", "legend.js", "charts.js"];

    public static void Write(Stream page, string title, string bodyMarkup, params IEnumerable<string> moreScripts)
    {
        Assembly own = typeof(PageFrame).Assembly, plotly = Assembly.Load("Plotly.NET");
        string library = plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal));
        Markup($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{ContentPolicy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{HtmlPage.Escape(title)}</title>
            <style>
            """);
        Copy(own, "page.css");
        Markup($"</style>\n</head>\n<body>\n<main>\n{bodyMarkup}");
        Markup("<noscript>The charts and the search need JavaScript.</noscript>\n</main>\n");
        Array.ForEach(TableScripts, Script);
        Markup("<script>");
        Copy(plotly, library + ".LICENSE.txt");
        Copy(plotly, library);
        Markup("</script>\n");
        Array.ForEach([.. ChartScripts, .. moreScripts], Script);
        Markup("</body>\n</html>\n");

        void Script(string name)
        {
            Markup("<script>");
            Copy(own, name);
            Markup("</script>\n");
        }

        void Markup(string text) => page.Write(Encoding.UTF8.GetBytes(text));

        void Copy(Assembly assembly, string resource)
        {
            using Stream source = assembly.GetManifestResourceStream(resource)
                ?? throw new InvalidOperationException($"{assembly.GetName().Name} does not embed {resource}.");
            source.CopyTo(page);
        }
    }
}
