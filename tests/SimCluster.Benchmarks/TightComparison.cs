namespace SimCluster.Benchmarks;

/// <summary>The CPU time of whole episodes with confidence: tight, over that with the default. The two take turns in one process.</summary>
internal static class TightComparison
{
    private const int EpisodesInRound = 50_000, EpisodesAtOnce = 52;

    public static int Run()
    {
        SideBySide.PrintMachine();
        Console.WriteLine($"{"Instance",-22}{"Learner",-21}{"Episodes",9}{"Default, µs",13}{"Tight, µs",11}{"Ratio",7}  Range");
        (string Name, InventoryProblem Problem)[] instances =
        [
            ("bimodal", Problems.Bimodal), ("Poisson 10", Problems.Seasonal(12, 0)), ("seasonal Poisson 10", Problems.Seasonal(12, 0.5)),
            ("strong season", Problems.Seasonal(7, 0.9)), ("seasonal Poisson 50", Problems.Seasonal(7, 0.5, mean: 50)),
        ];
        foreach ((string name, InventoryProblem problem) in instances)
        {
            foreach (string algorithm in (string[])["dp-lcb", "dp-ucb"])
            {
                foreach (Estimator estimator in (Estimator[])[Estimator.PeriodWise, Estimator.Aggregated])
                {
                    LearnerSettings settings = new(algorithm) { Estimator = estimator };
                    Array.ForEach([104, 1040, 4160], episodes => Compare(name, problem, settings, episodes));
                }
            }
        }

        return 0;
    }

    private static void Compare(string name, InventoryProblem problem, LearnerSettings settings, int episodes)
    {
        // The first round only warms up.
        (double Usual, double Tight)[] rounds = [.. Enumerable.Range(0, SideBySide.Rounds + 1)
            .Select(_ => (Time(problem, settings, episodes), Time(problem, settings with { Confidence = Confidence.Tight }, episodes)))];
        double[] usual = [.. rounds[1..].Select(round => round.Usual)], tight = [.. rounds[1..].Select(round => round.Tight)];
        double ratio = SideBySide.Median(tight.Zip(usual, (over, under) => over / under));
        Console.WriteLine($"{name,-22}{$"{settings.Algorithm} {settings.Estimator}",-21}{episodes,9}{SideBySide.Median(usual),13:F2}"
            + $"{SideBySide.Median(tight),11:F2}{ratio,7:F2}  {SideBySide.RangeOfRatios(tight, usual)}");
    }

    /// <summary>Microseconds to draw, play and score an episode. Offline, the learner is fitted after each batch of episodes.</summary>
    private static double Time(InventoryProblem problem, LearnerSettings settings, int episodes)
    {
        int maxStock = problem.Demand.MaxStock, productLocations = EpisodesInRound / episodes;
        bool isOnline = LearnerCatalog.BuiltIn[settings.Algorithm].Has(LearnerTraits.Online);
        var sampler = new ModelSampler(problem.Demand);
        var setup = new ProductLocationSetup(problem, sampler, StockGrid.Whole(maxStock), [new("learner", settings)], episodes)
        {
            Logging = isOnline ? null : LoggingPolicy.Uniform(problem, maxStock),
        };
        double[] demand = new double[EpisodesAtOnce * setup.Periods];
        TimeSpan started = Environment.CpuUsage.TotalTime;
        for (int seed = 0; seed < productLocations; seed++)
        {
            var productLocation = ProductLocation.Create(setup, new RandomSource(seed));
            while (productLocation.EpisodesPlayed < episodes)
            {
                setup.DrawDemand(new RandomSource(seed), productLocation.EpisodesPlayed, demand);
                productLocation.Play(demand);
                productLocation.Read(0);
            }
        }

        return (Environment.CpuUsage.TotalTime - started).TotalMicroseconds / (productLocations * episodes);
    }
}
