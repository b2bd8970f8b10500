using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>The paper's estimate of the CDF from the records that reveal each level, and its two biased forms (section 5.1).</summary>
internal static class FilteredEstimate
{
    /// <summary>A level that no record reveals gets F = 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unbiased(CensoredHistory history, CdfTable model)
    {
        for (int index = 0; index < model.Rows * model.MaxStock; index += Vector<double>.Count)
        {
            (Vector<double> revealing, Vector<double> atMost) = history.VectorsAt(index);
            Vector<long> revealed = Vector.GreaterThan(revealing, Vector<double>.Zero);
            Vector.ConditionalSelect(revealed, atMost / revealing, Vector<double>.One).CopyTo(model.Values, index);
        }
    }

    /// <summary>The estimate plus its radius. It expects too little demand, so its levels are low.</summary>
    public static void UpperBiased(CensoredHistory history, Radius radius, CdfTable model) => Biased(history, radius, +1, model);

    /// <summary>The estimate minus its radius. It expects too much demand, so its levels are high.</summary>
    public static void LowerBiased(CensoredHistory history, Radius radius, CdfTable model) => Biased(history, radius, -1, model);

    /// <summary>
    /// A vector of the lower-biased estimate from an index on, not clamped at 0. Tests hold it to <see cref="LowerBiased"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LowerBoundsAt(CensoredHistory history, Radius radius, int index)
    {
        (Vector<double> revealing, Vector<double> atMost) = history.VectorsAt(index);
        Vector<double> weight = Vector<double>.One / Vector.MaxNative(revealing, Vector<double>.One);
        Vector<double> deviation = Vector.SquareRoot(atMost * (revealing - atMost) * radius.VarianceFactor * weight);
        return (atMost - (deviation + new Vector<double>(radius.Offset))) * weight;
    }

    private static void Biased(CensoredHistory history, Radius radius, int sign, CdfTable model)
    {
        for (int row = 0; row < model.Rows; row++)
        {
            Span<double> cdf = model.Row(row);
            for (int level = 0; level < cdf.Length; level++)
            {
                double revealing = history.Revealing(row, level), atMost = history.AtMost(row, level), weight = 1 / revealing;
                double deviation = Math.Sqrt(atMost * (revealing - atMost) * radius.VarianceFactor * weight);
                double bound = (atMost + (sign * (deviation + radius.Offset))) * weight;
                cdf[level] = Math.Clamp(revealing == 0 ? sign : bound, 0, 1);
            }
        }
    }
}

/// <summary>The confidence radius times n is sqrt(VarianceFactor n F (1 - F)) + Offset.</summary>
internal readonly record struct Radius(double VarianceFactor, double Offset)
{
    /// <summary>The radius for a single fit to a log with this many episodes.</summary>
    public static Radius Offline(LearnerSettings settings, int maxStock, int periods, int episodes) =>
        For(settings, (double)maxStock * periods * Math.Max(episodes, 1));

    /// <summary>The radius for bounds that must hold in every episode of a run.</summary>
    public static Radius Online(LearnerSettings settings, int maxStock, int periods, int episodes) =>
        For(settings, (double)maxStock * periods * episodes * episodes);

    private static Radius For(LearnerSettings settings, double events)
    {
        double logTerm = Math.Log(Math.Min(events / settings.Delta, double.MaxValue));
        return new Radius(settings.Confidence.C1 * settings.Confidence.C1 * logTerm, settings.Confidence.C2 * logTerm);
    }
}
