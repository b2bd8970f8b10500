using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using static SimCluster.Sales.Tests.SalesFiles;

namespace SimCluster.Sales.Tests;

public class SavedFormTests
{
    private const string WithStock = "7@nörth 1250.5/2000 1.234/2000 0/2000 990/2000; 007@nörth 3/5 0/5 5/5 2/5";
    private const string WithoutStock = "7@nörth 1250.5 1.234 0 990; 007@nörth 3 0 5 2";

    internal static readonly Dictionary<string, string> Layouts = new()
    {
        ["long"] = """
            product,location,date,sales,stock
            7,nörth,2024-03-12,1.234,2000
            7,nörth,2024-03-11,1250.5,2000
            7,nörth,2024-03-13,0,2000
            7,nörth,2024-03-14,990,2000
            007,nörth,2024-03-11,3,5
            007,nörth,2024-03-12,0,5
            007,nörth,2024-03-13,5,5
            007,nörth,2024-03-14,2,5
            """,
        ["row per series"] = """
            product,location,2024-03-11,2024-03-12,2024-03-13,2024-03-14
            007,nörth,3,0,5,2
            7,nörth,1250.5,1.234,0,990
            """,
        ["column per series"] = """
            date,location,007,7
            2024-03-11,nörth,3,1250.5
            2024-03-12,nörth,0,1.234
            2024-03-13,nörth,5,0
            2024-03-14,nörth,2,990
            """,
    };

    private static readonly Dictionary<string, Func<string, byte[]>> Forms = new()
    {
        ["clean"] = Utf8,
        ["byte-order mark"] = text => Utf8('\uFEFF' + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes('\uFEFF' + text.Replace(',', '\t')),
        ["UTF-16, big-endian"] = text => Encoding.BigEndianUnicode.GetBytes('\uFEFF' + text),
        ["Windows line ends"] = text => Utf8(text.ReplaceLineEndings("\r\n")),
        ["old Mac line ends"] = text => Utf8(text.ReplaceLineEndings("\r")),
        ["separate accents"] = text => Utf8(new Regex("ö").Replace(text, "o\u0308", 1)),
        ["gzip"] = text => Gzip(Utf8(text)),
        ["semicolons and decimal commas"] = text => Utf8("sep=;\n" + text.Replace(',', ';').Replace('.', ',').Replace("1250", "1.250")),
        ["spaces between thousands"] = text => Utf8(text.Replace(',', '|').Replace('.', ',').Replace("1250", "1\u00A0250")),
        ["commas between thousands"] = text => Utf8(text.Replace("1250.5", "\"1,250.5\"").Replace("2000", "\"2,000\"")),
        ["all quoted, with spaces"] = text => Utf8(Regex.Replace(text, "[^,\n]+", " \"$0\" ")),
        ["other names"] = text => Utf8(text.Replace("product", "SKU").Replace("location", "Shop ID").Replace("sales", "Qty (units)")
            .Replace("stock", "On_Hand").Replace("date", "DAY")),
        ["title and details"] = text => Utf8("Sales; March, all shops\nDate,2024-04-01\nStore,all\n\n" + text),
        ["empty rows and a footer"] = text => Utf8(text.Replace("\n", "\n,,,\n \n") + "\nSource: tills\n"),
        ["totals"] = text => Utf8(text + "\nTotal,,,9"),
        ["header again"] = text => Utf8(text + "\n" + text.Split('\n')[0]),
        ["extra columns"] = text => Utf8(Regex.Replace(new Regex("\n").Replace(text + "\n", ",comment,\r", 1), "\n", ",a 12\" box,\n")),
        ["columns reversed"] = text =>
            Utf8(string.Join('\n', text.Split('\n').Select(line => string.Join(',', line.Split(',').Reverse())))),
        ["rows reversed"] = text => Utf8(string.Join('\n', text.Split('\n')[..1].Concat(text.Split('\n')[1..].Reverse()))),
        ["day first"] = text => Utf8(Regex.Replace(text, @"2024-03-(\d\d)", "$1.03.2024")),
        ["month first"] = text => Utf8(Regex.Replace(text, @"2024-03-(\d\d)", "3/$1/24 0:00")),
        ["serial dates"] = text => Utf8(Regex.Replace(text, @"2024-03-(\d\d)", date => $"{45351 + int.Parse(date.Groups[1].Value)}")),
    };

    public static IEnumerable<object[]> Cases =>
        Layouts.Keys.SelectMany(layout => Forms.Keys.Select(form => new object[] { layout, form }));

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_file_saved_another_way_reads_as_the_clean_one(string layout, string form)
    {
        var table = Read(Forms[form](Layouts[layout]));

        Assert.Equal(layout == "long" ? WithStock : WithoutStock, table.Show());
        Assert.Equal(("2024-03-11", "Mon"), (table.StepLabel(0), table.PeriodLabel(0)));
    }

    [Theory]
    [InlineData("report.xlsx")]
    [InlineData("pandas.parquet")]
    [InlineData("typed.parquet")]
    public void Workbooks_and_Parquet_read_as_the_clean_file(string name) => Assert.Equal(WithStock, Read(Saved(name)).Show());

    [Fact]
    public void Of_two_sheets_with_sales_the_user_chooses()
    {
        Assert.Contains(
            "'March', 'April'. Choose one with --sheet", Assert.Throws<BadInputException>(() => Read(Saved("two-sheets.xlsx"))).Message);
        Assert.Equal(WithStock, Read(Saved("two-sheets.xlsx"), "sheet=april").Show());
    }

    [Fact]
    public void A_named_encoding_is_used_unless_the_file_has_a_mark()
    {
        byte[] cyrillic = [.. "date,"u8, 0xF5, 0xEB, 0xE5, 0xE1, .. "\n2024-03-11,4"u8];

        Assert.Equal("хлеб", Read(cyrillic, "encoding=windows-1251").Series[0].Product);
        Assert.Equal("хлеб", Read(Utf8("\uFEFFdate,хлеб\n2024-03-11,4"), "encoding=windows-1251").Series[0].Product);
    }

    [Theory]
    [InlineData("café", 0, "")]
    [InlineData("£1 bag", 30_000, "")]
    [InlineData("Weißbier", 3, "\u00EF\u00BB\u00BF")]
    public void Text_that_is_not_UTF_8_is_refused_at_its_line(string name, int plainRows, string mark)
    {
        string plain = string.Concat(Enumerable.Range(1, plainRows).Select(step => $"0,{step},4\r\n"));
        byte[] file = Encoding.Latin1.GetBytes($"{mark}product,step,sales\r\n{plain}{name},{plainRows},4");

        Assert.Matches($":{plainRows + 2}: .*--encoding windows-1252", Assert.Throws<BadInputException>(() => Read(file)).Message);
        Assert.Equal(name, Read(file[mark.Length..], "encoding=windows-1252").Series[^1].Product);
    }

    [Fact]
    public void A_quoted_name_keeps_its_delimiters_quotes_and_line_breaks() =>
        Assert.Equal("a, \"b\"\nc", Read("product,date,sales\n\"a, \"\"b\"\"\nc\",2024-03-11,1").Series[0].Product);

    internal static byte[] Saved(string name) =>
        File.ReadAllBytes(Repository.PathOf($"tests/SimCluster.Sales.Tests/Reading/Fixtures/{name}"));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
