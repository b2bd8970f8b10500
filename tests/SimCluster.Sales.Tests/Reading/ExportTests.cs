using System.IO.Compression;
using static SimCluster.Sales.Tests.SalesFiles;

namespace SimCluster.Sales.Tests;

/// <summary>The shapes that tills, shop systems and spreadsheets export. A bar in a file stands for a line end.</summary>
public class ExportTests
{
    [Theory]
    [InlineData("zoned-dates.parquet")]
    [InlineData("binary-names.parquet")]
    [InlineData("delta-dates.parquet")]
    [InlineData("odd-columns.parquet")]
    [InlineData("date1904.xlsx")]
    [InlineData("half-converted-dates.xlsx", "date_order=dmy")]
    [InlineData("zipped.zip")]
    public void A_typed_file_reads_as_its_specification_says(string name, params string[] options)
    {
        SalesTable table = Read(SavedFormTests.Saved(name), options);

        Assert.Equal((Read(SavedFormTests.Saved("three-loaves.csv")).Show(), "2024-03-04"), (table.Show(), table.StepLabel(0)));
    }

    [Fact]
    public void A_merged_cell_names_all_its_rows() => Assert.Equal(
        ["oat loaf", "oat loaf", "rye loaf", "rye loaf", "seed roll", "seed roll"],
        Read(SavedFormTests.Saved("pivot-merged.xlsx"), "blank_names=keep").Series.Select(series => series.Product));

    [Fact]
    public void A_Parquet_column_of_another_type_is_refused_only_if_it_is_used() => Assert.Contains(
        "The column 'took' cannot be read",
        Assert.Throws<BadInputException>(() => Read(SavedFormTests.Saved("odd-columns.parquet"), "location_column=took")).Message);

    [Fact]
    public void A_zip_archive_must_hold_one_table()
    {
        byte[] table = "step,sales\n1,4"u8.ToArray(), workbook = SavedFormTests.Saved("report.xlsx");

        Assert.Equal("4", Read(Zip(("README.txt", [1]), ("a.csv", table))).Show());
        Assert.Equal(Read(workbook).Show(), Read(Zip(("a.xlsx", workbook))).Show());
        Assert.Contains("'a.csv', 'b.csv'", Assert.Throws<BadInputException>(() => Read(Zip(("a.csv", table), ("b.csv", table)))).Message);
        Assert.Contains("holds another", Assert.Throws<BadInputException>(() => Read(Zip(("a.zip", Zip(("a.csv", table)))))).Message);
    }

    [Fact]
    public void A_zip_archive_that_would_unpack_too_large_is_refused_unread()
    {
        const int UnpackedSizeInDirectory = 24;
        byte[] zip = Zip(("a.csv", "step,sales\n1,4"u8.ToArray()));
        BitConverter.GetBytes(3u << 30).CopyTo(zip, zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + UnpackedSizeInDirectory);

        Assert.Contains("2 GiB when unpacked", Assert.Throws<BadInputException>(() => Read(zip)).Message);
    }

    [Theory]
    [InlineData("Year,Period,sales|2023,12,1|2023,13,2|2024,2,3", "1 2 0 3", "2023 period 12")]
    [InlineData("Fiscal Yr,Wk No,sales|FY23,Wk 51,1|FY23,Wk 52,2|FY24,Wk 2,3", "1 2 0 3", "2023 week 51")]
    [InlineData("Jahr,Quartal,Menge|2023,Q3,1|2023,Q4,2|2024,Q2,3", "1 2 0 3", "2023 period 3")]
    [InlineData("yr,mth,sales|2023,Nov,1|2023,Dec,2|2024,Feb,3", "1 2 0 3", "2023-11")]
    [InlineData("year,period,sales|2023,12,1|2023,13,2|2024,14,3", "1 2 3", "step 12")]
    [InlineData("yr,week,sales|2023,52,1|2023,53,2|2024,53,1|2024,54,4", "1 3 4", "step 52")]
    [InlineData("year,week,sales|2023,52,1|2023,53,2|2024,2,3", "1 2 0 3", "2023 week 52")]
    [InlineData("year,week,sales|2023,50,1|2023,51,2|2024,0,3", "1 2 3", "2023 week 50")]
    [InlineData("week,sales|2022/23 W52,1|W01 FY23,2|FY2023-W03,3", "1 2 0 3", "2022 week 52")]
    [InlineData("period,sales|202312,1|202313,2|202401,3", "1 2 3", "2023 period 12")]
    [InlineData("sku,FY22 P12,FY23 P01|a,1,2", "a@ 1 2", "2022 period 12")]
    [InlineData("date,sales|2024-01-07,1|2024-02-04,2|2024-03-03,3|2024-04-07,4|2024-06-02,5", "1 2 3 4 0 5", "2024-01-07")]
    [InlineData("created_at,sales|1709510400,1|1709596800000,2|1709683200.5,3", "1 2 3", "2024-03-04")]
    public void A_retailers_own_calendar_keeps_its_years_apart(string file, string records, string first)
    {
        SalesTable table = Read(file.Replace('|', '\n'));

        Assert.Equal((records, first), (table.Show(), table.StepLabel(0)));
    }

    [Theory]
    [InlineData("sku,1,2,All|a,1,2,3|b,3,5,8|All,4,7,11", "a@ 1 2; b@ 3 5", "total_series")]
    [InlineData("sku,1,2|a,1,2|b,3,5|All,2,3.5", "a@ 1 2; b@ 3 5", "total_series")]
    [InlineData("step,a,b,(all)|1,1,3,4|2,2,5,7|(all),3,8,11", "a@ 1 2; b@ 3 5", "total_series")]
    [InlineData("sku,shop,1,2|a,x,1,2|,y,3,5|a Total,,4,7|b,x,1,1|b Total,,1,1", "a@x 1 2; a@y 3 5; b@x 1 1", "filled_names")]
    [InlineData("sku,step,sales|a,1,1|b,1,2|Total,1,3", "a@ 1; b@ 2", "total_series")]
    [InlineData("sku,1,2|All,4,3|b,3,4|c,1,0", "All@ 4 3; b@ 3 4; c@ 1 0", "warning_possible_totals")]
    [InlineData("sku,1,2|Chain,4,7|a,1,2|b,3,5", "Chain@ 4 7; a@ 1 2; b@ 3 5", "warning_possible_totals")]
    [InlineData("sku,2024-01,2024 Total,Total 2024-01|a,1,1,1", "a@ 1", "unused_columns")]
    [InlineData("date,sku,sales|2024-01-01,a,1|,b,2|2024-01-02,a,3|,b,4", "a@ 1 3; b@ 2 4", "filled_names")]
    [InlineData("sku,step,sales|a,,|,1,1|,2,2|b,,|,1,3", "a@ 1 2; b@ 3 0", "filled_names")]
    [InlineData("sku,step,sales|a,1,1|,1,2|a,2,3|,2,5", "2 5; a@ 1 3", "warning_blank_names")]
    [InlineData("X2024.01.01,X2024.01.02|a,1,2|b,3,4", "a@ 1 2; b@ 3 4", "short_header")]
    [InlineData("sku,step,sales|1,a,1,5|2,a,2,6", "a@ 5 6", "short_header")]
    [InlineData("Lineitem name,step,Sales,Lineitem quantity|a,1,7.50,3", "a@ 3", "unused_columns")]
    [InlineData("Item,SKU,step,Qty|a,,1,2|b,,1,3", "a@ 2; b@ 3", "unused_columns")]
    [InlineData("week,sales|1,2|2,3|1,4", "6 3", "warning_rows_added")]
    [InlineData("year,W1,W2|2023,1,2", "2023@ 1 2", "warning_years_as_products")]
    [InlineData("step,Items sold|1,2", "2", "layout")]
    [InlineData("step,Sales,Items sold|1,8,2", "8", "warning_revenue")]
    [InlineData("sku,step,qty,Event|a,1,4,Sale|a,1,2,Refund", "a@ 4", "marked_returns")]
    [InlineData("sku,step,qty,is_return|a,1,4,0|a,1,2,1", "a@ 4", "marked_returns")]
    [InlineData("sku,step,qty,type|a,1,4,Sale|a,2,1,Sale|a,3,9,Gift", "a@ 4 1 9", "warning_other_movements")]
    [InlineData("sku,step,qty,type|a,1,4,Sale|a,2,1,Sale|a,2,9,Transfer", "a@ 4 1", "other_movements")]
    [InlineData("sku,step,sales|\u001F0018,1,1", "0018@ 1", "cleaned_names")]
    [InlineData("step,sales|1,4|1,'-2|2,1", "4 1", "returns")]
    [InlineData("sku,step,sales,channel|a,1,4,web|a,1,3,till", "a@ 7", "warning_rows_added")]
    [InlineData("sku,step,sales|a b\u200B,1,1|a\u00A0b\0,2,2|\uFEFFa b,3,3", "a b@ 1 2 3", "cleaned_names")]
    [InlineData("sku,step,sales|=\"007\",1,1|'007,2,2|007,3,3", "007@ 1 2 3", "cleaned_names")]
    [InlineData("sku,step,sales|4.00638E+12,1,1", "4.00638E+12@ 1", "warning_rounded_codes")]
    [InlineData("step,sales,closing stock|1,3.3,4.4e-16|2,3,1", "3.3/3.3 3/4", "sold_out")]
    [InlineData("step,sales,stock|1,0.3,0.30000000000000004", "0.3/0.3", "sold_out")]
    [InlineData("step,sales,availability|1,3,1.0|2,2,0.25|3,0,0.0|4,1,50%", "3 2/2 0/0 1/1", "day_shares")]
    [InlineData("step,sales,stock|1,0,0|2,0,0|3,0,0|4,0,0|5,2,3|6,0,0", "_ _ _ _ 2/3 0/0", "before_launch")]
    [InlineData("step,sales,stock|1,0,0|2,2,3", "0/0 2/3", "out_of_stock")]
    public void A_shape_is_read_rightly_and_gets_its_note(string file, string records, string note)
    {
        SalesTable table = Read(file.Replace('|', '\n'));

        Assert.Equal(records, table.Show());
        Assert.Contains(note, table.Notes.Select(each => each.Key));
    }

    [Theory]
    [InlineData("step,qty|1,-4|2,-3|2,20|3,-1", "--sales-sign negative", "4 3 1", "sales_sign=negative")]
    [InlineData("sku,step,price|a,1,2|a,1,2|a,3,2", "--sales-column none", "a@ 2 0 1", "sales_column=none")]
    [InlineData("step,Art,Ab|1,7,1|2,7,2|3,7,3|1,8,4|2,8,5|3,8,6", "'Art'", "7@ 1 2 3; 8@ 4 5 6", "product_column=Art", "sales_column=Ab")]
    [InlineData("date,sales|2024-03-29T15:00:00Z,1|2024-03-30T15:00:00Z,2", "the shop's midnight", "1 2", "time_zone=Asia/Tokyo")]
    [InlineData("year,step,sales|2023,1,1|2023,2,2|2024,1,3", "--date-column", "1 2 3", "date_column=step")]
    [InlineData("sku,W1,W2,W1|a,1,2,3", "put the year in each", "a@ 4 2", "repeated_rows=sum")]
    [InlineData("sku,step,sales|North|a,1,1|South|a,1,2", ":4: 'South' seems to be a heading", "a@ 3", "repeated_rows=sum")]
    [InlineData("date,sales|2024-04-03,1|13/03/2024,2", "--date-order dmy", "1 0 0 0 0 0 0 0 0 2", "date_order=dmy")]
    public void A_refusal_gives_advice_that_works(string file, string advice, string records, params string[] options)
    {
        Assert.Contains(advice, Refusal(file.Replace('|', '\n')));
        Assert.Equal(records, Read(file.Replace('|', '\n'), options).Show());
    }

    [Theory]
    [InlineData("2024-03-29T23:00:00Z|2024-03-31T22:00:00Z", "", "2024-03-30")]
    [InlineData("2024-03-30T00:00:00Z|2024-03-31T23:00:00Z", "", "2024-03-30")]
    [InlineData("1711753200|1711922400", "", "2024-03-30")]
    [InlineData("2024-03-29T12:00:00Z|2024-03-31T12:00:00Z", "", "2024-03-29")]
    [InlineData("2024-03-29T23:00:00Z|2024-03-31T22:00:00Z", "UTC", "2024-03-29")]
    [InlineData("2024-03-29T23:00:00Z|2024-03-31T22:00:00Z", "W. Europe Standard Time", "2024-03-30")]
    [InlineData("2024-03-29 15:00:00+00:00|2024-03-31 15:00:00+00:00", "+09:00", "2024-03-30")]
    public void Local_midnights_in_UTC_fall_on_the_days_that_they_begin(string times, string zone, string first)
    {
        string file = "date,sales\n" + string.Concat(times.Split('|').Select(time => $"{time},1\n"));
        SalesTable table = Read(file, zone == "" ? [] : [$"time_zone={zone}"]);

        Assert.Equal(("1 0 1", first), (table.Show(), table.StepLabel(0)));
    }

    [Theory]
    [InlineData("utc.xlsx", "rye@", "time_zone=Europe/Berlin")]
    [InlineData("zoned.parquet", "rye@")]
    [InlineData("periods.parquet", "rye@")]
    [InlineData("decimal-codes.parquet", "1001@")]
    public void Typed_dates_and_codes_keep_their_meaning(string name, string series, params string[] options)
    {
        SalesTable table = Read(SavedFormTests.Saved(name), options);

        Assert.Equal((series, "2024-03-04", "daily steps"), (table.Show().Split(' ')[0], table.StepLabel(0), table.StepUnit));
    }

    [Fact]
    public void A_partitioned_dataset_takes_names_from_its_folders()
    {
        SalesTable table = SalesReader.Read(Repository.PathOf("tests/SimCluster.Sales.Tests/Reading/Fixtures/by-store"), new());

        Assert.Equal([("a", 14), ("b", 14)], table.Series.Select(series => (series.Location, series.Records.Length)));
    }

    [Theory]
    [InlineData("strict.xlsx", "Save it as an ordinary Excel Workbook")]
    [InlineData("formulas.xlsx", "'stock' holds formulas whose values were not saved")]
    public void A_workbook_that_cannot_be_read_says_how_to_save_it(string name, string advice) =>
        Assert.Contains(advice, Assert.Throws<BadInputException>(() => Read(SavedFormTests.Saved(name))).Message);

    [Fact]
    public void Unsaved_formulas_do_no_harm_in_a_column_that_is_not_used() =>
        Assert.Equal(14, Read(SavedFormTests.Saved("formulas.xlsx"), "stock_column=none").StepCount);

    [Fact]
    public void Episodes_that_slip_against_the_week_or_the_year_get_a_warning()
    {
        int[] weekdays = [.. Enumerable.Range(0, 28).Where(day => day % 7 < 5)];
        int[] weeks = [.. Enumerable.Range(0, 104).Select(week => 7 * week)];

        Assert.Contains(
            "Saturday is rare, but the file has 2024-01-13",
            Read(Dates(2024, [.. weekdays, 12]), "periods=5").Notes.Single(note => note.Key == "warning_week_slips").Text);
        Assert.DoesNotContain(Read(Dates(2024, weekdays), "periods=5").Notes, note => note.IsWarning);
        Assert.Equal(1, Read(Dates(2020, weeks), "periods=52").Count("warning_year_slips"));
        Assert.Equal(0, Read(Dates(2022, weeks), "periods=52").Count("warning_year_slips"));

        static string Dates(int year, int[] days) =>
            "date,sales\n" + string.Concat(days.Select(day => $"{new DateOnly(year, 1, 1).AddDays(day):O},1\n"));
    }

    internal static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in files)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }
}
