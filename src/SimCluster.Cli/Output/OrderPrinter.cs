namespace SimCluster.Cli;

internal static class OrderPrinter
{
    private const int MostRows = 12;

    public static void PrintOrders(FitResult fit)
    {
        Terminal.Result(OrderText.Finding(fit));
        Terminal.Result();
        TextTable.Print(OrderText.Headers, OrderText.ToCheckFirst(fit).Take(MostRows).Select(OrderText.Row), textColumns: 3);
        if (fit.Orders.Length > MostRows)
        {
            Terminal.Result($"These are the {MostRows} to look at first, of {Figures.Count(fit.Orders.Length)}.");
        }

        if (fit.WarehouseOrders.Length > 0)
        {
            Terminal.Result(OrderText.OfWarehouse(fit));
        }
    }

    public static void PrintBacktest(FitResult fit, Backtest backtest)
    {
        Terminal.Result();
        Terminal.Result(BacktestText.Heading(fit, backtest));
        TextTable.Print(BacktestText.Headers, BacktestText.Rows(fit, backtest));
        Terminal.Result($"{BacktestText.Coverage(backtest)} {BacktestText.Worse(fit, backtest)}");
        Terminal.Result();
        Terminal.Result(BacktestText.Verdict(fit, backtest));
    }
}
