namespace SimCluster.Core.Forecasting;

/// <summary>The factor by which a promotion raises demand.</summary>
internal sealed class PromotionLift() : FactorSet(1)
{
    /// <summary>Before any has been seen, a promotion is expected to add half as much again, give or take as much.</summary>
    private static readonly Estimate s_usual = new(1.5, 0.15);

    protected override void EstimateFrom(ReadOnlySpan<Evidence> evidence, Span<Estimate> factors) =>
        factors[0] = s_usual.After(evidence[0]);

    protected override bool IsInformed(ReadOnlySpan<Estimate> pooled) => pooled[0] != s_usual;
}
