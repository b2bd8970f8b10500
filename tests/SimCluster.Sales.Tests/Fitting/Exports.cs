namespace SimCluster.Sales.Tests;

/// <summary>
/// A chain's files on the morning of Monday 2025-03-03. Each series has sold the same every day for ten weeks, and Kaplan-Meier takes that
/// as certain, so that the right order is known exactly.
/// </summary>
internal sealed record Exports(string Master, string Stock = "sku,store,on_hand\na,x,0\nb,x,0")
{
    public static readonly DateOnly Today = new(2025, 3, 3);

    public (string Name, int Sales)[] Series { get; init; } = [("a,x", 10), ("b,x", 10)];

    public string OpenOrders { get; init; } = "sku,store,qty,due";

    public string? Calendar { get; init; }

    public string? Current { get; init; }

    public string Algorithm { get; init; } = "kaplan-meier";

    public int Days { get; init; } = 70;

    public int Backtest { get; init; }

    public DateOnly AsOf { get; init; } = Today;

    /// <summary>The stock on each morning, by the days before today.</summary>
    public Func<int, int> StockAgo { get; init; } = _ => 1000;

    public FitResult Fit()
    {
        using var folder = new ScratchFolder();
        IEnumerable<string> rows =
            from series in Series
            from ago in Enumerable.Range(1, Days).Reverse()
            select $"{series.Name},{Today.AddDays(-ago):O},{series.Sales},{StockAgo(ago)}";
        var options = new SalesReadOptions
        {
            IsBacktest = false,
            IsForOrders = true,
            NeedsSupplyTerms = true,
            AsOf = $"{AsOf:O}",
            CostFile = folder.Write("products.csv", Master),
            Calendars = Calendar is null ? [] : [folder.Write("calendar.csv", Calendar)],
        };
        using var position = new PositionFile(folder.Write("stock.csv", Stock), options, folder.Write("open.csv", OpenOrders));
        var orders = new OrderSettings(SeriesSupply.None)
        {
            Position = position,
            BacktestEpisodes = Backtest,
            Current = Current is null ? null : periods => new LevelsFile(folder.Write("current.csv", Current), periods, null, "", options),
        };
        string sales = folder.Write("sales.csv", string.Join('\n', rows.Prepend("sku,store,date,qty,opening_stock")));
        return Fitter.Fit(SalesReader.Read(sales, options), new FitSettings(new LearnerSettings(Algorithm)) { Orders = orders });
    }

    public (double Order, OrderReason Reason)[] Orders() => [.. Fit().Orders.Select(order => (order.Order, order.Reason))];
}
