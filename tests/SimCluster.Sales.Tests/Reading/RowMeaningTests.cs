using static SimCluster.Sales.Tests.SalesFiles;

namespace SimCluster.Sales.Tests;

/// <summary>What returns, repeats, counts of stock, promotions and the names in a second file are taken to mean.</summary>
public class RowMeaningTests
{
    /// <summary>Steps are separated by spaces, and the rows of one step by bars.</summary>
    [Theory]
    [InlineData("9 11 410 -390 10 9", "9 11 _ _ 10 9")]
    [InlineData("9 11 410 8 12 -390 9", "9 11 _ 8 12 _ 9")]
    [InlineData("9 11 10|400|-400 8 12", "9 11 10 8 12")]
    [InlineData("9 11 10|400 8 12|-400 9", "9 11 10 8 12 9")]
    [InlineData("9 11 10|400 8|-360 12", "9 11 50 8 12")]
    [InlineData("9 410 11 210 12|-400 10 9", "9 10 11 210 12 10 9")]
    [InlineData("1 0 40 0 -40 1", "1 0 0 0 0 1")]
    [InlineData("9 11|-2 10 8|-4 12", "9 11 10 8 12")]
    [InlineData("9 11 410 8|-5 12", "9 11 410 8 12")]
    [InlineData("1 0 2 -1 1", "1 0 2 0 1")]
    [InlineData("9 11 10 -300 12", "9 11 10 _ 12")]
    public void A_large_return_takes_back_its_sale_and_a_small_one_changes_nothing(string steps, string records)
    {
        IEnumerable<string> rows = steps.Split(' ').SelectMany((lines, step) => lines.Split('|').Select(sales => $"{step},{sales}\n"));

        Assert.Equal(records, Read("step,sales\n" + string.Concat(rows), "sales_sign=positive").Show());
    }

    [Theory]
    [InlineData("1,7|2,9|3,4|2,9|3,4|4,8", "7 9 4 8")]
    [InlineData("1,1|2,1|2,1|3,1|3,1|4,2", "1 2 2 2")]
    [InlineData("1,6|2,6|2,6|3,6|3,6|4,6", "6 12 12 6")]
    public void Overlapping_exports_count_once_and_a_tills_lines_are_added(string rows, string records) =>
        Assert.Equal(records, Read("step,sales\n" + rows.Replace('|', '\n')).Show());

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_figures_show_whether_stock_was_counted_before_or_after_the_sales(bool isClosing)
    {
        (string file, int stock) = ("step,sales,stock\n", 0);
        List<double> opening = [];
        for (int step = 0; step < 40; step++)
        {
            opening.Add(stock = step % 5 == 0 ? 30 : stock);
            int sales = 3 + (step % 4);
            file += $"{step},{sales},{(isClosing ? stock - sales : stock)}\n";
            stock -= sales;
        }

        Assert.Equal(opening, Read(file).Series[0].Records.ToArray().Select(record => record.Stock));
    }

    [Fact]
    public void Stock_that_is_counted_only_now_and_then_loses_no_sales() =>
        Assert.Equal("4/9 5 6 3/8 2", Read("step,sales,stock\n1,4,9\n2,5,\n3,6,\n4,3,8\n5,2,").Show());

    [Fact]
    public void A_missing_day_has_the_stock_that_was_left() =>
        Assert.Equal("1/5 0/4 0/4 1/4", Read("step,sales,stock\n1,1,5\n4,1,4").Show());

    [Theory]
    [InlineData("promo", "0", "1")]
    [InlineData("On Offer", "no", "yes")]
    [InlineData("Promotion type", "regular", "flyer")]
    public void A_column_of_promotions_is_found_by_its_header(string header, string plain, string promoted)
    {
        string file = $"step,sales,{header}\n1,4,{plain}\n2,9,{promoted}\n3,,{plain}\n4,,{promoted}";

        Assert.Equal([1, 3], Read(file).Series[0].PromotedSteps);
        Assert.Equal(2, Read(file).StepCount);
        Assert.Empty(Read(file, "promotion_column=none").Series[0].PromotedSteps);
    }

    [Fact]
    public void A_second_files_names_may_lack_zeros_or_differ_in_case()
    {
        SalesTable table = Read(
            "sku,shop,step,sales\n0017,North,1,4\n18,North,1,4", "cost_file=sku,shop,holding\n17,NORTH,2\n018,,3",
            "in_stock=sku,step,in_stock\n17,1,no");
        using var folder = new ScratchFolder();
        var position = new PositionFile(folder.Write("position.csv", "sku,shop,on_hand\n17,north,5\n18,North,-6"), new SalesReadOptions());
        position.Read(table, _ => 0, new NoteBook());
        var levels = new LevelsFile(folder.Write("levels.csv", "sku,level\n17,8"), 1, null, "", new());
        levels.MatchTo([new SeriesKey("0017", "North")]);

        Assert.Equal("18@North 4; 0017@North 4/4", table.Show());
        Assert.Equal([(3, -6), (2, 5)], table.Series.Select(series => (series.HoldingCost, position.For(series)!.OnHand)));
        Assert.Equal([8], levels.For(new SeriesKey("0017", "North")).Levels);
    }

    [Fact]
    public void An_exact_name_wins_and_a_name_with_two_meanings_is_refused()
    {
        const string Sales = "sku,step,sales\n007,1,4\n07,1,4\nrye,1,4";

        Assert.Equal([1, null, 3], Read(Sales, "cost_file=sku,holding\n07,1\nRYE,2\nrye,3").Series.Select(series => series.HoldingCost));
        Assert.Contains("'7' could mean any of '007', '07'", Refusal(Sales, "cost_file=sku,holding\n7,1"));
        Assert.Contains("Both 'RYE' and 'Rye' could mean 'rye'", Refusal(Sales, "cost_file=sku,holding\nRYE,1\nRye,2"));
    }
}
