using static SimCluster.Sales.Tests.SalesFiles;

namespace SimCluster.Sales.Tests;

public class RuleTests
{
    [Theory]
    [InlineData("step,sales|1,4|2,|3,NA|4,#DIV/0!|5,1", "", "4 _ _ _ 1", "blank_sales", 3)]
    [InlineData("step,sales|1,4|2,|3,1", "blanks=zero", "4 0 1", "blank_sales", 1)]
    [InlineData("step,sales|1,4|4,1", "missing_rows=no-record", "4 _ _ 1", "missing_rows", 2)]
    [InlineData("sku,step,sales|a,1,4|a,4,1|b,2,3", "missing_rows=zero", "a@ 4 0 0 1; b@ _ 3 _ _", "missing_rows_zero", 2)]
    [InlineData("sku,step,sales|a,1,4|a,3,1|b,2,3", "missing_rows=zero-throughout", "a@ 4 0 1; b@ 0 3 0", "missing_rows_zero", 3)]
    [InlineData("step,a,b|1,1,2|2,1,", "blanks=no-record", "a@ 1 1; b@ 2 _", "blank_sales", 1)]
    [InlineData("step,sales,stock|1,0.1,0.2|2,1,9|1,0.2,0.3", "", "0.3/0.3 1/9", "repeated_rows", 1)]
    [InlineData("step,sales|1,4|2,1|1,3", "repeated_rows=first", "4 1", "repeated_rows", 1)]
    [InlineData("step,sales|1,4|2,1|1,3", "repeated_rows=last", "3 1", "repeated_rows", 1)]
    [InlineData("step,sales|1,5|1,-2|2,(1)|3,1", "", "5 0 1", "returns", 2)]
    [InlineData("step,sales|1,5|1,2-|2,-1|3,1", "returns=net", "3 0 1", "returns", 2)]
    [InlineData("step,sales|1,5|1,-2|2,-1|3,1", "returns=no-record", "_ _ 1", "returns", 2)]
    [InlineData("step,sales,stock|1,5,3|2,1,3", "", "5/5 1/3", "sales_above_stock", 1)]
    [InlineData("step,sales,stock|1,5,3|2,1,3", "sales_above_stock=in-stock", "5 1/3", "sales_above_stock", 1)]
    [InlineData("step,sales,stock|1,5,3|2,1,3", "sales_above_stock=no-record", "_ 1/3", "sales_above_stock", 1)]
    [InlineData("step,sales,stock|1,5,0|2,1,3", "stock_at=closing", "5/5 1/4", "closing_stock", 2)]
    [InlineData("step,sales,Closing stock|1,5,2|1,2,0|2,1,3", "", "7/7 1/4", "closing_stock", 2)]
    [InlineData("step,sales,stock|1,5,|2,1,3", "", "_ 1/3", "blank_stock", 1)]
    [InlineData("step,sales,stock|1,0,-2|2,1,3", "", "0/0 1/3", "negative_stock", 1)]
    [InlineData("sku,step,sales,stock|a,1,5,|b,1,1,3", "", "a@ 5; b@ 1/3", "no_stock", 1)]
    [InlineData("step,sales,stock|1,5,5", "stock_column=none", "5", "no_stock", 1)]
    [InlineData("step,sales,in_stock|1,5,yes|2,0,FALSE|3,2,0|4,1,", "", "5 0/0 2/2 1", "unflagged_records", 1)]
    [InlineData("step,sales,stockout|1,5,0|2,2,1", "", "5 2/2", "sold_out", 1)]
    [InlineData("step,sales,In stock|1,1,1|2,2,12", "", "1/1 2/12", "sold_out", 1)]
    [InlineData("step,sales,open|1,5,1|2,0,0|3,0,1", "", "5 _ 0", "shut_rows", 1)]
    [InlineData("step,a,b|1,9,9|2,0,0|3,0,9", "", "a@ 9 0 0; b@ 9 0 9", "closed_days", 0)]
    [InlineData("step,a,b|1,9,9|2,0,0|3,0,9", "closed_days=no-record", "a@ 9 _ 0; b@ 9 _ 9", "closed_days", 1)]
    [InlineData("step,sales|1,1|2,0|3,1", "closed_days=no-record", "1 0 1", "closed_days", 0)]
    [InlineData("sku,1,2,3,4,5,6|a,0,0,0,0,0,2|b,0,1,0,0,0,0", "", "a@ 0 0 0 0 0 2; b@ 0 1 0 0 0 0", "leading_zeros", 0)]
    [InlineData("step,sales|1,0|2,2|3,0", "leading_zeros=no-record", "_ 2 0", "leading_zeros", 1)]
    [InlineData("step,a,b|1,0,|2,0,", "", "a@ 0 0; b@ _ _", "empty_series", 1)]
    [InlineData("sku,step,sales|Rye,1,1|rye,1,2", "", "Rye@ 1; rye@ 2", "warning_similar_names", 1)]
    [InlineData("sku,shop,1,2|Total,a,1,2|Total,,1,2", "", "Total@a 1 2", "total_rows", 1)]
    [InlineData("date,sales|,units|2024-01-01,1.234", "", "1.234", "decimal_point", 1)]
    [InlineData("date;sales|2024-01-01;1.234", "decimal_mark=comma", "1234", "decimal_point", 0)]
    public void Each_rule_gives_its_records_and_its_count(string file, string option, string records, string note, int count)
    {
        var table = Read(file.Replace('|', '\n'), option == "" ? [] : [option]);

        Assert.Equal((records, count), (table.Show(), table.Count(note)));
    }

    [Theory]
    [InlineData("Store,Product,2024-01-08,2024-01-01,2023-12-25\ny,b,True,True,True\nx,a,False,True,False\nz,a,False,False,False", 5)]
    [InlineData("date;sku;shop;out of stock\n8 Jan 2024;a;x;1\n1 Jan 2024;a;x;0\n9 Jan 2024;a;x;1", 1)]
    [InlineData("date,a\n2024-01-01,1\n2024-01-08,0", 0)]
    public void A_file_of_flags_is_matched_by_key_and_date(string flags, int unmatched)
    {
        var table = Read("product,location,2024-01-01,2024-01-08\na,x,3,0\nb,y,0,0", $"in_stock={flags}");

        Assert.Equal(("a@x 3 0/0; b@y 0 0", unmatched), (table.Show(), table.Count("in_stock_unmatched_flags")));
    }

    [Fact]
    public void A_missing_row_that_is_flagged_out_of_stock_is_not_zero_demand() =>
        Assert.Equal("3 0/0 0 1", Read("step,sales\n1,3\n4,1", "missing_rows=zero", "in_stock=step,in_stock\n2,no").Show());

    [Fact]
    public void The_most_specific_cost_wins_and_a_cost_file_wins_over_columns()
    {
        var table = Read(
            "product,location,step,sales,holding_cost,max_stock\na,x,1,1,9,20\na,y,1,1,9,\nb,x,1,1,9,",
            "cost_file=sku;store;holding;lost_sale\na;;0,5;€ 2\na;y;;4\nc;;1;1");

        Assert.Equal(
            [(0.5, 2, 20), (0.5, 4, null), (9, null, null)],
            table.Series.Select(series => (series.HoldingCost, series.LostSaleCost, series.MaxStock)));
        Assert.Equal(1, table.Count("cost_file_unmatched_rows"));
    }

    [Fact]
    public void Columns_can_be_named_outright() => Assert.Equal(
        "a@x 2/3",
        Read(
            "What,Where,When,Sales,Pieces,Had\na,x,1,19.99,2,3", "product_column=what", "location_column=Where", "date_column=When",
            "sales_column=Pieces", "stock_column=Had").Show());
}
