namespace SimCluster.Core.Supply;

/// <summary>One period's true demand, in the forms that exact sums need.</summary>
internal sealed class PeriodDemand
{
    /// <summary>Tails this small are lost in rounding anyway, and leaving them out shortens every sum.</summary>
    private const double NegligibleTail = 1e-15;

    private readonly double[] _atMost, _chances, _left, _lost;

    public PeriodDemand(ReadOnlySpan<double> cdf)
    {
        while (Least < cdf.Length && cdf[Least] < NegligibleTail)
        {
            Least++;
        }

        for (Most = Least; Most < cdf.Length && cdf[Most] < 1 - NegligibleTail;)
        {
            Most++;
        }

        _atMost = [.. cdf[..Most], 1];
        _atMost.AsSpan(0, Least).Clear();
        (_chances, _left, _lost) = (new double[Most + 1], new double[Most + 1], new double[Most + 1]);
        for (int stock = 0; stock <= Most; stock++)
        {
            _chances[stock] = _atMost[stock] - Below(stock);
            _left[stock] = stock == 0 ? 0 : _left[stock - 1] + _atMost[stock - 1];
            _lost[Most - stock] = stock == 0 ? 0 : _lost[Most - stock + 1] + (1 - _atMost[Most - stock]);
        }

        for (int demand = Least; demand <= Most; demand++)
        {
            Variance += _chances[demand] * (demand - Mean) * (demand - Mean);
        }
    }

    public int Least { get; }

    public int Most { get; }

    public double Mean => _lost[0];

    public double Variance { get; }

    /// <summary>The chance of each demand from 0 to <see cref="Most"/>.</summary>
    public ReadOnlySpan<double> Chances => _chances;

    /// <summary>The fewest and the most items that can sell from a stock.</summary>
    public (int Fewest, int Most) Sales(int stock) => (Math.Min(Least, stock), Math.Min(Most, stock));

    public double ChanceOfSelling(int sold, int stock) => sold < stock ? _chances[sold] : 1 - Below(sold);

    /// <summary>The mean stock that demand leaves.</summary>
    public double Left(int stock) => stock <= Most ? _left[stock] : _left[Most] + (stock - Most);

    /// <summary>The mean demand that a stock misses.</summary>
    public double Lost(int stock) => stock <= Most ? _lost[stock] : 0;

    public int Quantile(double share)
    {
        int index = Array.BinarySearch(_atMost, share);
        return index < 0 ? ~index : index;
    }

    private double Below(int demand) => demand == 0 ? 0 : _atMost[demand - 1];
}
