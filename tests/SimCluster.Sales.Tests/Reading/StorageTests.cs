namespace SimCluster.Sales.Tests;

public sealed class StorageTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(5000)]
    [InlineData(long.MaxValue)]
    public void Records_come_back_exactly_from_memory_or_from_disk(long bytesInMemory)
    {
        var (random, spill) = (new Random(3), new Spill(bytesInMemory));
        double[] amounts = [0, 1, 7, 253, 254, 255, 0.1, 2.55, 1.0 / 3, 999_999.99, 1 << 30, 1e12];
        SalesRecord[][] series = [.. Enumerable.Range(0, 40).Select(Draw)];

        KeptRecords[] kept = [.. series.Select(records => KeptRecords.Pack(records, spill))];

        Assert.Equal(series, kept.Select(records => records.ToArray()));

        SalesRecord[] Draw(int count)
        {
            int step = -1;
            return [.. Enumerable.Range(0, 5 * count).Select(_ =>
            {
                double sales = amounts[random.Next(amounts.Length)];
                double left = random.Next(4) == 0 ? double.PositiveInfinity : amounts[random.Next(amounts.Length)];
                step += random.Next(3) == 0 ? random.Next(1, 100_000) : 1;
                return new SalesRecord(step, sales, sales + left) { Share = random.Next(9) == 0 ? 3f / 7 : 1 };
            })];
        }
    }

    [Fact]
    public void A_folder_of_csv_files_is_one_table()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder.PathOf("store=north"));
        File.WriteAllText(folder.PathOf("store=north/a.csv"), "date,sku,sales\n2026-01-06,tea,4\n");
        File.WriteAllText(folder.PathOf("store=north/b.csv"), "sales;sku;date\n3;tea;2026-01-05\n");

        SalesSeries series = SalesReader.Read(folder.PathOf(""), new SalesReadOptions { Periods = 1 }).Series.Single();

        Assert.Equal(("tea", "north"), (series.Product, series.Location));
        Assert.Equal([3, 4], series.Records.ToArray().Select(record => record.Sales));
    }

    [Fact]
    public void Rows_in_any_order_come_back_by_series_and_step()
    {
        (int Series, RawRow Row)[] rows =
            [.. Enumerable.Range(0, 300 * 200).Select(n => (n / 200, new RawRow(n % 200, n / 8.0, double.NaN)))];
        (int Series, RawRow Row)[] shuffled = [.. rows];
        new Random(4).Shuffle(shuffled);
        var raw = new RawRows();
        Array.ForEach(shuffled, each => raw.Add(each.Series, each.Row));

        Assert.Equal(rows, raw.BySeries(300, time => time).SelectMany((own, series) => own.Select(row => (series, row))));
    }
}
