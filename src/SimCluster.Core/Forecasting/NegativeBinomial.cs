using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace SimCluster.Core.Forecasting;

/// <summary>Demand whose variance is mean + spread × mean². The spread is one over the dispersion, and must be above 0.</summary>
internal readonly record struct NegativeBinomial(double Mean, double Spread)
{
    public double Variance => Mean * (1 + (Spread * Mean));

    /// <summary>
    /// Writes the chance of each demand or less, until it passes <paramref name="enough"/> and <paramref name="fewest"/> are written.
    /// The rest are written as 1. Returns how many were worked out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int WriteCdf(Span<double> cdf, double enough = 1 - 1e-7, int fewest = 0)
    {
        (int demand, double chance) = FirstChance(cdf.Length);
        cdf[..demand].Clear();
        double step = Mean / (1 + (Spread * Mean)), total = 0;
        for (double count = demand; demand < cdf.Length && (total <= enough || demand < fewest); count++)
        {
            cdf[demand++] = total += chance;
            chance *= step * (1 + (Spread * count)) / (count + 1);
        }

        cdf[demand..].Fill(1);
        return demand;
    }

    public Evidence Exactly(double demand) => 1 / (1 + (Spread * Mean)) * new Evidence(demand, Mean);

    /// <summary>
    /// A stock-out pulls as hard as the demand to be expected above the stock would. It counts as a record only as far as it narrows
    /// demand down, so one at a very low stock counts for nothing. <paramref name="tail"/> is the chance that it had.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Evidence AtLeast(int stock, out double tail)
    {
        (int demand, double chance) = FirstChance(stock);
        double ratio = 1 + (Spread * Mean), step = Mean / ratio;
        tail = 1;
        for (double count = demand; demand < stock; demand++, count++)
        {
            tail -= chance;
            chance *= step * (1 + (Spread * count)) / (count + 1);
        }

        if (tail < 1e-9)
        {
            return Exactly(stock);
        }

        // The tail's moments follow from the recurrence between neighbouring chances.
        double edge = stock * chance / tail, mean = Mean + (ratio * edge);
        double variance = (ratio * (((1 + step) * mean) + ((stock - 1) * edge))) - (mean * mean);

        // The last term keeps a stock-out far above an erratic forecast from pulling with no weight to hold it.
        double worth = Math.Clamp(1 - (variance / Variance) + (0.2 * Spread * edge), 0, 1);
        return new Evidence((worth * step) + edge, worth * step);
    }

    /// <summary>Starts at 0, unless the chance of that is too small for a double.</summary>
    private (int Demand, double Chance) FirstChance(int most)
    {
        double size = 1 / Spread, logOfNone = -size * Math.Log(1 + (Spread * Mean));
        if (logOfNone > -600)
        {
            return (0, Math.Exp(logOfNone));
        }

        int demand = (int)Math.Clamp(Mean - (10 * Math.Sqrt(Variance)), 0, most);
        double ways = SpecialFunctions.GammaLn(demand + size) - SpecialFunctions.GammaLn(size) - SpecialFunctions.FactorialLn(demand);
        return (demand, Math.Exp(logOfNone + ways + (demand * Math.Log(Mean / (size + Mean)))));
    }
}
