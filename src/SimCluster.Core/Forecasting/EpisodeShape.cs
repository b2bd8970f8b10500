using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>How an episode's demand is spread over its periods, as factors whose mean is 1.</summary>
internal sealed class EpisodeShape(int periods) : FactorSet(periods)
{
    private static readonly double[] s_chances = [0.1, 0.015, 0.025, 0.05, 0.29, 0.35, 0.13, 0.04];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void EstimateFrom(ReadOnlySpan<Evidence> evidence, Span<Estimate> factors)
    {
        Span<Evidence> relative = stackalloc Evidence[evidence.Length];
        double common = Common(evidence);
        for (int period = 0; period < relative.Length; period++)
        {
            relative[period] = evidence[period].Given(common);
        }

        Span<double> scores = stackalloc double[Shrinkage.Candidates], weights = stackalloc double[Shrinkage.Candidates];
        Shrinkage.Score(relative, scores);
        Scores.Weigh(s_chances, scores, weights);
        for (int period = 0; period < relative.Length; period++)
        {
            factors[period] = Shrinkage.Factor(relative[period], weights);
        }

        Finish(factors);
    }

    protected override double Common(ReadOnlySpan<Evidence> evidence)
    {
        Evidence total = new(1e-3, 1e-3);
        foreach (Evidence part in evidence)
        {
            total += part;
        }

        return total.Sold / total.Expected;
    }

    /// <summary>The doubt that the periods have in common belongs to the level.</summary>
    protected override void Finish(Span<Estimate> factors)
    {
        double total = 0;
        foreach (Estimate factor in factors)
        {
            total += factor.Mean;
        }

        double scale = factors.Length / total, ownShare = 1 - (1.0 / factors.Length);
        foreach (ref Estimate factor in factors)
        {
            factor = new Estimate(factor.Mean * scale, factor.Doubt * ownShare);
        }
    }
}
