using System.Text;

namespace SimCluster.Sales.Tests;

/// <summary>
/// Reads text as a sales file. Options are written key=value, and the value of one that names a file is that file's text.
/// </summary>
internal static class SalesFiles
{
    public static SalesTable Read(string text, params string[] options) => Read(Encoding.UTF8.GetBytes(text), options);

    public static SalesTable Read(byte[] bytes, params string[] options)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf("sales"), bytes);
        var all = new SalesReadOptions { Periods = 7, IsBacktest = false };
        foreach (string[] pair in options.Select(option => option.Split('=', 2)))
        {
            SalesOption? option = SalesOptions.All.SingleOrDefault(known => known.Key == pair[0]);
            all = pair[0] == "periods"
                ? all with { Periods = pair[1] == "found" ? null : int.Parse(pair[1]) }
                : option!.Apply(all, option.IsPath ? folder.Write(pair[0], pair[1]) : pair[1]);
        }

        return SalesReader.Read(folder.PathOf("sales"), all);
    }

    public static string Refusal(string text, params string[] options) =>
        Assert.Throws<BadInputException>(() => Read(text, options)).Message;

    /// <summary>Each series' records in turn: sales, then /stock if it is known, and _ for a step with no record.</summary>
    public static string Show(this SalesTable table) =>
        string.Join("; ", table.Series.Select(series => $"{series.Product}@{series.Location} {series.Show()}".TrimStart('@', ' ')));

    public static string Show(this SalesSeries series)
    {
        string[] steps = [.. Enumerable.Repeat("_", series.StepCount)];
        foreach (SalesRecord record in series.Records.Load().Span)
        {
            steps[record.Step] = double.IsInfinity(record.Stock) ? $"{record.Sales}" : $"{record.Sales}/{record.Stock}";
        }

        return string.Join(' ', steps);
    }

    public static int[] Steps(this SalesSeries series) => [.. series.Records.ToArray().Select(record => record.Step)];

    public static double Mean(this SalesSeries series) => series.Records.ToArray().Average(record => record.Sales);

    public static long Count(this SalesTable table, string note) => table.Notes.SingleOrDefault(each => each.Key == note)?.Count ?? 0;
}
