using static SimCluster.Sales.Tests.SalesFiles;

namespace SimCluster.Sales.Tests;

public class RefusalTests
{
    [Theory]
    [InlineData("", "", "The file is empty")]
    [InlineData("product,date,sales", "", ":1: There are no rows of data")]
    [InlineData("a,x,2024-01-01,3|a,x,2024-01-02,4", "", ":1: The table has no header")]
    [InlineData("product,sales|a,3", "", "--date-column")]
    [InlineData("product,date,revenue|a,2024-01-01,3", "", "--sales-column")]
    [InlineData("date,sales,qty|2024-01-01,9,3", "", "'sales', 'qty' could each hold the sales")]
    [InlineData("date,sales|2024-01-01,3", "sales_column=pieces", "no column 'pieces' for --sales-column")]
    [InlineData("ware,date,sales|a,2024-01-01,3|b,2024-01-01,4", "", "'ware'. If one tells the series apart")]
    [InlineData("sku,measure,1,2|a,sales,1,2|a,stock,5,5", "", "'measure'. If one tells the series apart")]
    [InlineData("date,a,a|2024-01-01,1,2", "", "Several columns are headed 'a'")]
    [InlineData("sku,2024-01-01,2024-13-02,2024-01-03|a,1,2,3", "", "'2024-13-02' is not a date")]
    [InlineData("date,sales|2024-01-01,3|2024-02-30,4", "", ":3: '2024-02-30' under 'date' is not a date")]
    [InlineData("sku,date,sales|a,2024-01-01,3|a,,4", "", ":3: '' under 'date' is not a date")]
    [InlineData("date,sales|13/01/2024,3|01/14/2024,4", "", ":3: '01/14/2024' is not a date in the order dmy")]
    [InlineData("date,sales|2024-01-01,3|5,4", "", ":3: '5' is a step's number")]
    [InlineData("date,sales|2024-01-01,3|1900-01-01,4|2024-01-02,3", "", ":3: '1900-01-01' is over ten years")]
    [InlineData("step,sales|1,3|400000000,4", "", "the limit is 20,000,000")]
    [InlineData("episode,period,sales|1,8,3", "", ":2: The file has period 8")]
    [InlineData("step,sales|1,about 3", "", ":2: 'about 3' under 'sales' is not a number")]
    [InlineData("step,sales|1,1e400", "", "beyond the limit")]
    [InlineData("step,sales|1,\"1,234\"", "", ":2: '1,234' is ambiguous")]
    [InlineData("step;sales|1;1.234", "", "--decimal-mark comma for 1234")]
    [InlineData("step;sales|1;1,5|2;2.5", "", ":3: '2.5' under 'sales' does not fit the decimal comma of '1,5' on line 2")]
    [InlineData("step,sales|1,2|2,1,5", "", ":3: The row has 3 cells")]
    [InlineData("sku,step,sales|\"a,1,2|b,1,2", "", ":2: A quotation mark opens a cell and is never closed")]
    [InlineData("sku,step,sales|\"a,1,2|\"b,1,2", "", ":2: A quotation mark opens a cell and runs into line 3")]
    [InlineData("step,sales|1,|2,NA", "", "No record is usable")]
    [InlineData("step,sales,in_stock|1,2,maybe", "", "'maybe' under 'in_stock' is not a flag")]
    [InlineData("sku,step,sales,holding|a,1,2,1|a,2,2,3", "", ":3: 'holding' is 3 for 'a', but an earlier row has 1")]
    [InlineData("sku,step,sales|007,1,2", "in_stock=sku,1\n8,true", "this has '8', and that has '007'")]
    [InlineData("sku,step,sales|a,1,2", "in_stock=sku,2024-01-01\na,true", "No date matches")]
    [InlineData("sku,step,sales|a,1,2", "cost_file=sku,holding\nb,1", "No row names a series")]
    [InlineData("sku,step,sales|a,1,2", "cost_file=sku,holding\na,-1", ":2: 'holding' is -1")]
    [InlineData("step,sales|1,2", "encoding=klingon", "--encoding: 'klingon' is unknown")]
    public void A_mistake_is_named_with_its_place(string file, string option, string message) =>
        Assert.Contains(message, Refusal(file.Replace('|', '\n'), option == "" ? [] : [option]));

    [Fact]
    public void A_backtest_is_told_the_scenario_key()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("sales.csv", "date,sales\n03/04/2024,1");

        Assert.Contains(
            "demand.date_order: dmy",
            Assert.Throws<BadInputException>(() => SalesReader.Read(path, new SalesReadOptions { Periods = 1 })).Message);
    }

    [Fact]
    public void A_file_heading_past_the_record_limit_is_refused_from_its_first_rows()
    {
        double shareAtLimit = 1e6 / SalesLimits.Rows;
        SalesLimits.RefuseIfHeadingPast(SalesLimits.Rows, "sales.csv", 1_000_000, shareAtLimit);

        Assert.Throws<BadInputException>(() => SalesLimits.RefuseIfHeadingPast(SalesLimits.Rows, "sales.csv", 1_000_000, shareAtLimit / 2));
    }

    [Fact]
    public void A_file_past_the_size_limit_is_refused_unread()
    {
        using var folder = new ScratchFolder();
        using (FileStream sparse = File.Create(folder.PathOf("huge.csv")))
        {
            sparse.SetLength(SalesLimits.FileBytes + 1);
        }

        var refusal =
            Assert.Throws<BadInputException>(() => SalesReader.Read(folder.PathOf("huge.csv"), new SalesReadOptions { Periods = 1 }));
        Assert.Contains("more than 512 GiB", refusal.Message);
    }
}
