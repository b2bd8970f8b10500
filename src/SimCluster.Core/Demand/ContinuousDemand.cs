using MathNet.Numerics.Distributions;

namespace SimCluster.Core.Demand;

internal enum ContinuousShape
{
    Gamma,
    LogNormal,
    Normal,
}

/// <summary>
/// Demand in fractions, limited to the range from 0 to the grid's top. It is drawn unrounded, but learners and regret see it rounded up to
/// the grid.
/// </summary>
internal sealed class ContinuousDemand : IDemandSource
{
    private readonly StockGrid _grid;
    private readonly CutDistribution[] _periods;

    /// <summary>Each period has its own mean and standard deviation, both before the cut.</summary>
    public ContinuousDemand(ContinuousShape shape, IEnumerable<(double Mean, double Deviation)> periods, StockGrid grid)
    {
        _grid = grid;
        _periods = [.. periods.Select(period => new CutDistribution(shape, period.Mean, period.Deviation, grid.Top))];
    }

    /// <summary>The largest share of a period's mass that lay above the top.</summary>
    public double ShareCut => _periods.Max(period => period.ShareAbove);

    /// <summary>The mean of each period after the cut, at both ends.</summary>
    public IEnumerable<double> Means => _periods.Select(period => period.Mean);

    public DemandModel OnGrid()
    {
        Dictionary<CutDistribution, double[]> weights = _periods.Distinct().ToDictionary(period => period, WeightsOf);
        return DemandModel.FromWeights([.. _periods.Select(period => weights[period])]);
    }

    public void Fill(RandomSource random, int firstEpisode, Span<double> demand)
    {
        for (int i = 0; i < demand.Length; i++)
        {
            (int episode, int period) = Math.DivRem(i, _periods.Length);
            ref readonly CutDistribution distribution = ref _periods[period];

            // A draw that underflows to 0 still belongs to the first step, where the model has its mass.
            demand[i] = distribution.OnlyValue is { } value
                ? _grid.InSteps(value)
                : Math.Clamp(distribution.Quantile(random.Uniform(firstEpisode + episode, period)) / _grid.Step, 1e-300, _grid.Steps);
        }
    }

    private double[] WeightsOf(CutDistribution period)
    {
        double[] weights = new double[_grid.Steps + 1];
        if (period.OnlyValue is { } value)
        {
            weights[_grid.LevelOf(value)] = 1;
            return weights;
        }

        double below = 0;
        for (int level = 0; level <= _grid.Steps; level++)
        {
            double upTo = level == _grid.Steps ? 1 : Math.Max(below, period.Cdf(level * _grid.Step));
            weights[level] = upTo - below;
            below = upTo;
        }

        return weights;
    }

    private readonly record struct CutDistribution
    {
        private readonly ContinuousShape _shape;
        private readonly StandardGamma _gamma;
        private readonly double _location, _scale, _top, _below, _inside, _uncutMean;

        public CutDistribution(ContinuousShape shape, double mean, double deviation, double top)
        {
            (_shape, _top, _uncutMean) = (shape, top, mean);
            if (mean == 0 || deviation <= 1e-7 * mean)
            {
                (OnlyValue, ShareAbove) = (Math.Min(mean, top), mean > top ? 1 : 0);
                return;
            }

            double spread = deviation / mean * (deviation / mean), logVariance = Math.Log(1 + spread);
            _gamma = shape == ContinuousShape.Gamma ? new StandardGamma(1 / spread) : default;
            (_location, _scale) = shape switch
            {
                ContinuousShape.Gamma => (0, spread * mean),
                ContinuousShape.LogNormal => (Math.Log(mean) - (logVariance / 2), Math.Sqrt(logVariance)),
                _ => (mean, deviation),
            };
            _below = UncutCdf(0);
            _inside = UncutCdf(top) - _below;
            ShareAbove = 1 - UncutCdf(top);

            // If almost all demand lies above the top, the cut distribution tends to the top itself, so that is used.
            OnlyValue = _inside > 1e-280 ? null : top;
        }

        /// <summary>The demand, if it does not vary.</summary>
        public double? OnlyValue { get; }

        public double ShareAbove { get; }

        public double Mean => OnlyValue ?? _shape switch
        {
            ContinuousShape.Gamma => _uncutMean * new StandardGamma((_uncutMean / _scale) + 1).Cdf(_top / _scale) / _inside,
            ContinuousShape.LogNormal => _uncutMean * Normal.CDF(_location + (_scale * _scale), _scale, Math.Log(_top)) / _inside,
            _ => _uncutMean + (_scale * _scale * (Normal.PDF(_location, _scale, 0) - Normal.PDF(_location, _scale, _top)) / _inside),
        };

        public double Cdf(double demand) => Math.Min(1, (UncutCdf(demand) - _below) / _inside);

        public double Quantile(double uniform)
        {
            double share = _below + (uniform * _inside);
            return _shape switch
            {
                ContinuousShape.Gamma => _scale * _gamma.Quantile(share, _top / _scale),
                ContinuousShape.LogNormal => Math.Exp(Normal.InvCDF(_location, _scale, share)),
                _ => Normal.InvCDF(_location, _scale, share),
            };
        }

        private double UncutCdf(double demand) => _shape switch
        {
            ContinuousShape.Gamma => _gamma.Cdf(demand / _scale),
            ContinuousShape.LogNormal => Normal.CDF(_location, _scale, Math.Log(demand)),
            _ => Normal.CDF(_location, _scale, demand),
        };
    }
}
