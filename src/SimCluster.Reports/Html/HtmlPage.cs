using System.Net;
using System.Text;
using System.Text.Json;

namespace SimCluster.Reports;

/// <summary>A page that needs no other file, built from top to bottom. Every string given to it is text, never markup.</summary>
internal sealed class HtmlPage(string title)
{
    private readonly StringBuilder _body = new($"<h1>{Escape(title)}</h1>\n");
    private readonly List<string> _headings = [];
    private int _firstSectionAt;

    /// <summary>The one sentence that a reader should take away.</summary>
    public HtmlPage Finding(string sentence) => Add($"<p class=\"finding\">{Escape(sentence)}</p>");

    public HtmlPage Section(string heading)
    {
        _firstSectionAt = _headings.Count == 0 ? _body.Length : _firstSectionAt;
        _headings.Add(heading);
        return Add($"<h2 id=\"part-{_headings.Count}\">{Escape(heading)}</h2>");
    }

    public HtmlPage Subsection(string heading) => Add($"<h3>{Escape(heading)}</h3>");

    public HtmlPage Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    /// <summary>A link to a place on this page.</summary>
    public HtmlPage Link(string text, string link) => Add($"<p>{Anchor(text, link)}</p>");

    /// <summary>Small print.</summary>
    public HtmlPage Aside(string text) => Add($"<p class=\"aside\">{Escape(text)}</p>");

    public HtmlPage Warning(string text) => Add($"<p class=\"warning\">{Escape(text)}</p>");

    /// <summary>The outcome of a check, in green or red. The text should say which, for those who cannot see colour.</summary>
    public HtmlPage Verdict(bool held, string text) => Add($"<p class=\"{(held ? "held" : "failed")}\">{Escape(text)}</p>");

    public HtmlPage List(IEnumerable<string> items) => Add($"<ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>");

    /// <summary>A row of headline figures.</summary>
    public HtmlPage Facts(params IEnumerable<(string Label, string Value)> facts) => Add(
        $"<dl>{string.Concat(facts.Select(fact => $"<div><dt>{Escape(fact.Label)}</dt><dd>{Escape(fact.Value)}</dd></div>"))}</dl>");

    /// <summary>Names, each with the rest of a sentence that says what it is. Of many, all but the first few are folded away.</summary>
    public HtmlPage Terms(IReadOnlyList<(string Name, string Meaning)> terms)
    {
        int shown = terms.Count > 5 ? 3 : terms.Count;
        Add(List(terms.Take(shown)));
        return shown == terms.Count ? this
            : Add($"<details><summary>The other {terms.Count - shown}</summary>{List(terms.Skip(shown))}</details>");

        static string List(IEnumerable<(string Name, string Meaning)> some) => "<dl class=\"terms\">"
            + $"{string.Concat(some.Select(one => $"<div><dt>{Escape(one.Name)}</dt> <dd>{Escape(one.Meaning)}</dd></div>"))}</dl>";
    }

    /// <summary>A table to search, after a line that says how many rows it holds and which files hold them all.</summary>
    public HtmlPage Lookup(Lookup lookup, long rows, string plural, params IEnumerable<string> files)
    {
        string links = string.Join(" and ", files.Select(file => $"<a href=\"{Uri.EscapeDataString(file)}\">{Escape(file)}</a>"));
        string cut = lookup.Count == rows ? "" : $"This page holds only the first {lookup.Count:#,0} of the {rows:#,0} {Escape(plural)}. ";
        return Add($"<p class=\"{(cut == "" ? "aside" : "warning")}\">{cut}All {Escape(plural)} are in {links}, beside this page.</p>")
            .Add($"<div class=\"lookup\"><script type=\"application/json\">{lookup.ToJson()}</script></div>");
    }

    /// <summary>Fixed-width text, folded away under a label.</summary>
    public HtmlPage Listing(string label, string text) =>
        Add($"<details><summary>{Escape(label)}</summary><pre>{Escape(text)}</pre></details>");

    /// <summary>The first <paramref name="textColumns"/> columns are text, and the rest are figures. A row may start with a link.</summary>
    public HtmlPage Table(
        IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows, int textColumns = 1, string[]? links = null)
    {
        _body.Append("<div class=\"table\"><table><thead>");
        AddRow("th", headers, textColumns);
        _body.Append("</thead><tbody>");
        foreach ((int place, IReadOnlyList<string> row) in rows.Index())
        {
            AddRow("td", row, textColumns, links?[place]);
        }

        return Add("</tbody></table></div>");
    }

    /// <summary>One chart takes the page's width. Several stand two abreast.</summary>
    public HtmlPage Charts(params IEnumerable<Chart> charts)
    {
        _body.Append("<div class=\"charts\">");
        foreach (Chart chart in charts)
        {
            string json = JsonSerializer.Serialize(new ChartJson(chart), PageJson.Default.ChartJson);
            _body.Append($"<figure><script type=\"application/json\">{json}</script></figure>\n");
        }

        return Add("</div>");
    }

    /// <summary>Parts of a page, of which the reader chooses one at a time. The first is shown at the start.</summary>
    public HtmlPage Choice(string label, IEnumerable<(string Name, Action<HtmlPage> Add)> views)
    {
        (string Name, Action<HtmlPage> Add)[] all = [.. views];
        string options = string.Concat(all.Select(view => $"<option>{Escape(view.Name)}</option>"));
        Add($"<div class=\"choice\"><p class=\"controls\"{(all.Length > 1 ? "" : " hidden")}>");
        Add($"<label>{Escape(label)}<select>{options}</select></label></p><div></div>");
        foreach ((_, Action<HtmlPage> add) in all)
        {
            add(Add("<template>"));
            Add("</template>");
        }

        return Add("</div>");
    }

    public void Save(string path)
    {
        using var file = OutputFile.Create(path);
        IEnumerable<string> links = _headings.Select((heading, place) => $"<a href=\"#part-{place + 1}\">{Escape(heading)}</a>");
        string contents = _headings.Count > 2 ? $"<nav aria-label=\"On this page\">On this page: {string.Join(' ', links)}</nav>\n" : "";
        PageFrame.Write(file, title, _body.Insert(_firstSectionAt, contents).ToString());
    }

    internal static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Shortens text, because a name or a swept value can be of any length and a page repeats it many times.</summary>
    internal static string Clip(string text) => Wording.Shorten(text, 600);

    private static string Anchor(string text, string link) => $"<a href=\"{Escape(link)}\">{Escape(text)}</a>";

    private void AddRow(string tag, IReadOnlyList<string> cells, int textColumns, string? link = null)
    {
        _body.Append("<tr>");
        for (int column = 0; column < cells.Count; column++)
        {
            string cell =
                column == 0 && link is not null ? Anchor(cells[0] == "" ? "(unnamed)" : cells[0], link) : Escape(Clip(cells[column]));
            _body.Append($"<{tag}{(column < textColumns ? " class=\"text\"" : "")}>{cell}</{tag}>");
        }

        _body.Append("</tr>\n");
    }

    private HtmlPage Add(string markup)
    {
        _body.Append(markup).Append('\n');
        return this;
    }
}
