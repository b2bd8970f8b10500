namespace SimCluster.Reports.Tests.Files;

public sealed class CsvWriterTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("007", "007")]
    [InlineData("", "")]
    [InlineData("Crème 牛乳", "Crème 牛乳")]
    [InlineData("a,b", "\"a,b\"")]
    [InlineData("12\" pizza", "\"12\"\" pizza\"")]
    [InlineData("two\nlines", "\"two\nlines\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+44", "'+44")]
    [InlineData("-x", "'-x")]
    [InlineData("@home", "'@home")]
    [InlineData(" =1", "' =1")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("'=1+1", "''=1+1")]
    [InlineData("'s-Hertogenbosch", "'s-Hertogenbosch")]
    [InlineData("=SUM(1,2)", "\"'=SUM(1,2)\"")]
    public void Text_stays_text(string text, string field) =>
        Assert.Equal($"{field},{field},x", Row(csv => csv.Text(text).Encoded(CsvWriter.Encode(text, "x"))));

    [Fact]
    public void Numbers_are_plain_and_a_missing_one_is_blank() => Assert.Equal(
        ",-3,0,0.1,9312,1E+300,Infinity,",
        Row(csv => csv.Number(double.NaN).Number(-3).Number(-0.0).Number(0.1).Number(9312.0).Number(1e300).Number(1 / 0.0).Blank()));

    [Fact]
    public void Doubles_round_trip_across_many_buffers()
    {
        var random = new Random(1);
        double[] values =
            [.. Enumerable.Range(0, 20_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64())).Where(double.IsFinite)];

        Assert.Equal(values, Row(csv => Array.ForEach(values, value => csv.Number(value))).Split(',').Select(double.Parse));
    }

    [Fact]
    public void A_field_may_be_longer_than_the_buffer()
    {
        string name = new('é', 100_000);

        Assert.Equal($"{name},{name}", Row(csv => csv.Text(name).Encoded(CsvWriter.Encode(name))));
    }

    private string Row(Action<CsvWriter> write)
    {
        using (var csv = new CsvWriter(_folder.PathOf("a.csv"), "h1", "h2"))
        {
            write(csv);
            csv.EndRow();
        }

        string text = System.Text.Encoding.UTF8.GetString(File.ReadAllBytes(_folder.PathOf("a.csv")));
        Assert.StartsWith("h1,h2\n", text, StringComparison.Ordinal);
        return text["h1,h2\n".Length..^1];
    }
}
