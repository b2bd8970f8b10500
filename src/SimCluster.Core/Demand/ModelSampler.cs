using System.Runtime.CompilerServices;

namespace SimCluster.Core.Demand;

/// <summary>Draws from a model by inverting its CDF, so that similar models give similar draws from one stream.</summary>
internal sealed class ModelSampler : IDemandSource
{
    private const int GuideBits = 6;
    private const int GuideLength = 1 << GuideBits;

    private readonly DemandModel _model;

    /// <summary>
    /// For each range of the random number, the least demand it can give. A search from there is a step at most, as a rule.
    /// </summary>
    private readonly ushort[] _guide;

    public ModelSampler(DemandModel model)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(model.MaxStock, ushort.MaxValue);
        _model = model;
        _guide = new ushort[model.Cdf.Rows * GuideLength];
        for (int row = 0; row < model.Cdf.Rows; row++)
        {
            int value = 0;
            for (int range = 0; range < GuideLength; range++)
            {
                value = Search(model.Cdf.Row(row), value, (double)range / GuideLength);
                _guide[(row * GuideLength) + range] = (ushort)Math.Min(value, model.MaxStock - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(RandomSource random, int firstEpisode, Span<double> demand)
    {
        int periods = _model.Periods;
        for (int period = 0; period < periods; period++)
        {
            ReadOnlySpan<double> cdf = _model.Cdf.Row(period);
            ReadOnlySpan<ushort> guide = _guide.AsSpan(_model.Cdf.Rows == 1 ? 0 : period * GuideLength, GuideLength);
            for (int i = period, episode = firstEpisode; i < demand.Length; i += periods, episode++)
            {
                ulong bits = random.Bits(episode, period);
                double uniform = RandomSource.ToUniform(bits);
                int least = guide[(int)(bits >> (64 - GuideBits))];

                // The processor cannot predict whether the first step is needed, so it is taken without a branch.
                demand[i] = Search(cdf, least + (cdf[least] <= uniform ? 1 : 0), uniform);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Search(ReadOnlySpan<double> cdf, int value, double uniform)
    {
        while ((uint)value < (uint)cdf.Length && cdf[value] <= uniform)
        {
            value++;
        }

        return value;
    }
}
