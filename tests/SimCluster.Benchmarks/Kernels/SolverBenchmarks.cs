using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace SimCluster.Benchmarks.Kernels;

/// <summary>Twelve seasonal periods, with a largest stock of three times the mean.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class SolverBenchmarks
{
    private InventoryProblem _problem = null!;
    private int[] _levels = null!;
    private double _optimalCost;

    [Params(10, 100)]
    public int Mean { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _problem = Problems.Seasonal(periods: 12, amplitude: 0.5, Mean);
        _levels = [.. _problem.OptimalLevels.ToArray().Select((level, period) => level + (period % 3) - 1)];
        _optimalCost = _problem.OptimalCost;
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Solve")]
    public int PlainSolve() => PlainSolver.Solve(_problem.Demand.Cdf, _problem.Costs).Levels[0];

    [Benchmark, BenchmarkCategory("Solve")]
    public int Solve() => SlopeSolver.Solve(_problem.Demand.Cdf, _problem.Costs)[0];

    [Benchmark(Baseline = true), BenchmarkCategory("Gap")]
    public double DifferenceOfCosts() => _problem.ExpectedCost(_levels) - _optimalCost;

    [Benchmark, BenchmarkCategory("Gap")]
    public double Gap() => _problem.Gap(_levels);
}
