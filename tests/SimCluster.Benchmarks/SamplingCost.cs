using System.Diagnostics;

namespace SimCluster.Benchmarks;

/// <summary>What it costs to time a sample of decisions, for the quickest learners, where it matters most.</summary>
internal static class SamplingCost
{
    private const int Episodes = 2048, Turns = 4000;

    public static int Run()
    {
        InventoryProblem problem = Problems.Seasonal(7, 0.5);
        foreach (Estimator estimator in (Estimator[])[Estimator.Aggregated, Estimator.PeriodWise])
        {
            var setup = new ProductLocationSetup(
                problem, new ModelSampler(problem.Demand), StockGrid.Whole(problem.Demand.MaxStock),
                [new("learner", new LearnerSettings("dp-lcb") { Estimator = estimator })], Episodes);
            double[] demand = new double[Episodes * setup.Periods];
            setup.DrawDemand(new RandomSource(1), 0, demand);

            // As in a shard, each time is counted under a lock.
            int[] counts = new int[64];
            var sampler = new DecisionSampler(Count, 0);
            double ratio = SideBySide.Median(Enumerable.Range(0, Turns).Select(_ => Time(sampler) / Time(default)));
            Console.WriteLine($"dp-lcb {estimator}: {ratio:F4} times the time without sampling, with {counts.Sum():N0} decisions timed.");

            void Count(int learner, long ticks)
            {
                lock (counts)
                {
                    counts[(int)Math.Log2(ticks + 1)]++;
                }
            }

            double Time(DecisionSampler chosen)
            {
                var productLocation = ProductLocation.Create(setup, new RandomSource(1));
                long started = Stopwatch.GetTimestamp();
                productLocation.Play(demand, sampler: chosen);
                return Stopwatch.GetTimestamp() - started;
            }
        }

        return 0;
    }
}
