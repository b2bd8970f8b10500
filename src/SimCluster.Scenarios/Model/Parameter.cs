using MathNet.Numerics.Distributions;

namespace SimCluster.Scenarios;

/// <summary>A number that may differ by period, and by what was drawn for a product-location.</summary>
/// <param name="Least">No value is lower.</param>
/// <param name="Most">No value is higher.</param>
/// <param name="At">Takes the product-location's value of each of its group's draws, and a period counted from 0.</param>
internal sealed record Parameter(double Least, double Most, Func<double[], int, double> At)
{
    public static Parameter Constant(double value) => new(value, value, (_, _) => value);

    public static Parameter ByPeriod(Parameter[] values) => values.Length == 0
        ? Constant(double.NaN)
        : new(values.Min(value => value.Least), values.Max(value => value.Most), (drawn, period) => values[period].At(drawn, period));

    public Parameter Times(Parameter other)
    {
        double[] corners = [Least * other.Least, Least * other.Most, Most * other.Least, Most * other.Most];
        return new Parameter(corners.Min(), corners.Max(), (drawn, period) => At(drawn, period) * other.At(drawn, period));
    }

    public Parameter Rounded() => new(Math.Round(Least), Math.Round(Most), (drawn, period) => Math.Round(At(drawn, period)));

    public double[] InEachPeriod(double[] drawn, int periods)
    {
        double[] values = new double[periods];
        for (int period = 0; period < periods; period++)
        {
            values[period] = At(drawn, period);
        }

        return values;
    }
}

/// <summary>Who shares a draw.</summary>
internal enum DrawScope
{
    Product,
    Location,
    ProductLocation,
}

/// <summary>
/// A random number that depends on the seed, the parameter and names alone, so no other product or location can change it.
/// </summary>
/// <param name="Stream">The names that lead from the seed to the parameter's own random numbers.</param>
/// <param name="Scope">Who shares it.</param>
/// <param name="Quantile">Turns a number in [0, 1) into the value.</param>
/// <param name="Outcomes">How many different values there can be.</param>
internal sealed record Draw(string[] Stream, DrawScope Scope, Func<double, double> Quantile, double Outcomes = double.PositiveInfinity)
{
    /// <summary>A log-normal draw is held within this many sigmas, so that its range can be checked before the run.</summary>
    public const double Sigmas = 5;

    public static double LogNormal(double median, double sigma, double uniform) =>
        median * Math.Exp(sigma * Math.Clamp(Normal.InvCDF(0, 1, uniform), -Sigmas, Sigmas));

    public double For(long seed, ProductLocationKey key) => Quantile(
        Stream.Aggregate(new RandomSource(seed), (random, name) => random.For(name))
            .For(Scope == DrawScope.Location ? "" : key.Product).For(Scope == DrawScope.Product ? "" : key.Location).Uniform(0, 0));
}
