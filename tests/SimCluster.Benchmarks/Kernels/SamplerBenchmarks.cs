using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using MathNet.Numerics.Distributions;

namespace SimCluster.Benchmarks.Kernels;

/// <summary>One draw of demand, and one of the gamma variates behind thompson's hazards.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class SamplerBenchmarks
{
    private const int Periods = 12;
    private const int Episodes = 64;

    private static readonly DemandModel s_model = Problems.Seasonal(Periods, amplitude: 0.5).Demand;
    private static readonly double[] s_shapes = [0.03, 0.03, 1.03, 3.03, 9.03, 21.03, 40.03, 66.03, 85.03, 97.03, 101.03, 250.5];

    private readonly ModelSampler _sampler = new(s_model);
    private readonly double[] _drawn = new double[Episodes * Periods];
    private readonly Random _libraryRandom = new();
    private long _seed;

    [Benchmark(Baseline = true, OperationsPerInvoke = Episodes * Periods), BenchmarkCategory("Demand")]
    public void PlainDemand()
    {
        var random = new RandomSource(_seed++);
        for (int i = 0; i < _drawn.Length; i++)
        {
            double uniform = random.Uniform(i / Periods, i % Periods);
            int demand = 0;
            while (s_model.ProbabilityAtMost(i % Periods, demand) <= uniform)
            {
                demand++;
            }

            _drawn[i] = demand;
        }
    }

    [Benchmark(OperationsPerInvoke = Episodes * Periods), BenchmarkCategory("Demand")]
    public void Demand() => _sampler.Fill(new RandomSource(_seed++), 0, _drawn);

    [Benchmark(Baseline = true, OperationsPerInvoke = Episodes * Periods), BenchmarkCategory("Gamma")]
    public void MathNetGamma()
    {
        for (int i = 0; i < _drawn.Length; i++)
        {
            _drawn[i] = Gamma.Sample(_libraryRandom, s_shapes[i % Periods], 1);
        }
    }

    [Benchmark(OperationsPerInvoke = Episodes * Periods), BenchmarkCategory("Gamma")]
    public void OwnGamma()
    {
        var random = new RandomSequence(new RandomSource(_seed++), 0, 0);
        for (int i = 0; i < _drawn.Length; i++)
        {
            _drawn[i] = random.Gamma(s_shapes[i % Periods]);
        }
    }
}
