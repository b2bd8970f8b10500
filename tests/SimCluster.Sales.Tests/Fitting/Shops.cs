using MathNet.Numerics.Distributions;

namespace SimCluster.Sales.Tests;

/// <summary>Invented daily or weekly sales, and their orders when a lost sale costs four times a unit left over.</summary>
internal sealed class Shops(int steps, int daysInStep = 1)
{
    private static readonly DateOnly s_monday = new(2022, 1, 3);

    private readonly Random _random = new(steps);
    private readonly List<string> _rows = [], _positions = [];

    public string Algorithm { get; init; } = "forecast";

    public SeriesSupply Terms { get; init; } = SeriesSupply.None;

    /// <summary>Adds a series with Poisson demand. Its mean goes by the steps before the order, and is NaN while shut.</summary>
    public Shops With(string name, Func<int, double> meanAgo, double stock = 1e6, string position = "0,")
    {
        for (int step = 0; step < steps; step++)
        {
            double mean = meanAgo(steps - step), sales = mean > 0 ? Poisson.Sample(_random, mean) : 0;

            // A bulk sale is ordered in specially.
            double onShelf = sales > 10 * stock ? 2 * sales : stock;
            DateOnly date = s_monday.AddDays(daysInStep * step);
            _rows.Add($"{name},{date:O},{Math.Min(sales, onShelf)},{(stock < 1e6 ? onShelf : "")},{(mean >= 0 ? 1 : 0)}");
        }

        _positions.Add($"{name},{position},0,0");
        return this;
    }

    public SalesTable Table() => SalesFiles.Read(
        string.Join('\n', _rows.Prepend("product,location,date,sales,stock,open")), $"periods={(daysInStep == 1 ? 7 : 1)}");

    public FitResult Fit(int backtest = 0)
    {
        using var folder = new ScratchFolder();
        string position = folder.Write("position.csv", string.Join('\n', _positions.Prepend("product,location,on_hand,age,due_1,due_2")));
        var orders = new OrderSettings(Terms) { Position = new PositionFile(position, new()), BacktestEpisodes = backtest };
        return Fitter.Fit(Table(), new FitSettings(new LearnerSettings(Algorithm)) { Holding = [1], LostSale = [4], Orders = orders });
    }

    public SeriesOrder[] Orders() => Fit().Orders;

    /// <summary>Asserts that an order is within a share, or else one unit, of the best for Poisson demand with a known mean.</summary>
    public static void AssertSuits(double mean, SeriesOrder order, double share = 0.2)
    {
        int best = Enumerable.Range(0, int.MaxValue).First(level => Poisson.CDF(mean, level) >= 0.8);
        Assert.InRange(order.Order, best - Math.Max(share * best, 1), best + Math.Max(share * best, 1));
    }
}
