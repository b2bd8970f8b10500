using System.Text;

namespace SimCluster.Sales.Tests;

/// <summary>Writes the sales file of an invented shop, whose first day is Monday 1 January 2024.</summary>
internal sealed class Shop(int seed = 1, int daysInStep = 1)
{
    private readonly Random _random = new(seed);
    private readonly StringBuilder _rows = new();

    /// <summary>Whether it leaves out the rows that sold nothing.</summary>
    public bool IsTill { get; init; }

    public static string DateOf(int day) => $"{new DateOnly(2024, 1, 1).AddDays(day):O}";

    /// <summary>Adds a series named product or product@location, with Poisson sales. A step whose mean is NaN gets no row.</summary>
    public Shop Sell(string name, int steps, Func<int, double> mean)
    {
        for (int step = 0; step < steps; step++)
        {
            if (mean(step) is >= 0 and var expected && Poisson(expected) is var sales && (sales > 0 || !IsTill))
            {
                Row(name, step, $"{sales}");
            }
        }

        return this;
    }

    public Shop Row(string name, int step, string sales, string open = "")
    {
        _rows.Append($"{(name.Contains('@') ? name.Replace('@', ',') : name + ",")},{DateOf(step * daysInStep)},{sales},{open}\n");
        return this;
    }

    public SalesTable Read(params string[] options) => SalesFiles.Read(ToString(), ["periods=found", .. options]);

    public override string ToString() => $"product,location,date,sales,open\n{_rows}";

    private int Poisson(double mean)
    {
        int count = 0;
        for (double time = -Math.Log(1 - _random.NextDouble()); time < mean; time -= Math.Log(1 - _random.NextDouble()))
        {
            count++;
        }

        return count;
    }
}
