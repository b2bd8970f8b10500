using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace SimCluster.Sales;

/// <summary>What ExcelDataReader does not tell of an xlsx workbook, read from the workbook's own parts.</summary>
/// <param name="Date1904">The flag for the 1904 calendar, as it is spelt there.</param>
/// <param name="UnsavedFormulas">For each sheet's name, the columns whose formulas were saved without their values.</param>
internal sealed record WorkbookParts(string? Date1904, ILookup<string, int> UnsavedFormulas)
{
    public static WorkbookParts None { get; } = new(null, Array.Empty<int>().ToLookup(_ => ""));

    public static WorkbookParts Of(ZipArchive zip, string path)
    {
        if (Load(zip, "xl/workbook.xml") is not { } workbook)
        {
            return None;
        }

        if (workbook.Name.NamespaceName.Contains("purl.oclc.org", StringComparison.Ordinal))
        {
            throw new BadInputException(
                path, "A Strict Open XML workbook cannot be read. Save it as an ordinary Excel Workbook (.xlsx), or as CSV.");
        }

        XElement[] links = [.. Load(zip, "xl/_rels/workbook.xml.rels")?.Elements() ?? []];
        IEnumerable<(string Sheet, int Column)> unsaved =
            from sheet in workbook.Descendants(workbook.Name.Namespace + "sheet")
            let id = sheet.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value
            let target = links.FirstOrDefault(link => link.Attribute("Id")?.Value == id)?.Attribute("Target")?.Value ?? ""
            from column in UnsavedColumns(zip.GetEntry(target is ['/', ..] ? target[1..] : $"xl/{target}"))
            select (sheet.Attribute("name")?.Value ?? "", column);
        return new WorkbookParts(
            workbook.Element(workbook.Name.Namespace + "workbookPr")?.Attribute("date1904")?.Value,
            unsaved.ToLookup(each => each.Sheet, each => each.Column));
    }

    private static XElement? Load(ZipArchive zip, string name)
    {
        using Stream? part = zip.GetEntry(name)?.Open();
        using XmlReader? xml = part is null ? null : XmlReader.Create(part);
        return xml is null ? null : XElement.Load(xml);
    }

    /// <summary>Only the top rows are searched. A formula here and there is a total, which is not read anyway.</summary>
    private static int[] UnsavedColumns(ZipArchiveEntry? sheet)
    {
        if (sheet is null)
        {
            return [];
        }

        using Stream part = sheet.Open();
        using var xml = XmlReader.Create(part);
        (List<int> columns, int rows) = ([], 0);
        while (rows < TableTop.Rows && xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                using XmlReader row = xml.ReadSubtree();
                columns.AddRange(XElement.Load(row).Elements().Where(IsUnsaved).Select(ColumnOf));
                rows++;
            }
        }

        return [.. columns.CountBy(column => column).Where(column => 2 * column.Value >= rows).Select(column => column.Key)];
    }

    /// <summary>A formula whose result is empty text has the type str.</summary>
    private static bool IsUnsaved(XElement cell) => cell.Element(cell.Name.Namespace + "f") is not null
        && cell.Attribute("t")?.Value != "str" && string.IsNullOrEmpty(cell.Element(cell.Name.Namespace + "v")?.Value);

    private static int ColumnOf(XElement cell) =>
        (cell.Attribute("r")?.Value ?? "").TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => (26 * sum) + letter - '@') - 1;
}
