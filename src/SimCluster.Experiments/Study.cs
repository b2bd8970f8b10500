namespace SimCluster.Experiments;

/// <summary>How one learner stands in one repetition, after some number of episodes. Offline, its regret is 0.</summary>
internal readonly record struct Sample(double Regret, double Gap, double EffectiveSampleSize, int FirstLevel);

/// <summary>Repetitions of one problem. Every learner is scored after each count in <paramref name="Episodes"/>.</summary>
internal sealed record Study(InventoryProblem Problem, IReadOnlyList<NamedLearner> Learners, int[] Episodes, int Repetitions)
{
    private const int EpisodesAtOnce = 256;

    /// <summary>The policy that collects the log of an offline study. It is null for an online one.</summary>
    public LoggingPolicy? Logging { get; init; }

    public int Periods => Problem.Costs.Periods;

    /// <summary>The rough cost of a repetition, for showing progress. Offline, all learners cost about the same.</summary>
    public double Work => (double)Episodes[^1] * Periods * Learners.Sum(learner =>
        Logging is null ? learner.Kind.RelativeWork : 1);

    /// <summary>A learner with default settings, named after its algorithm.</summary>
    public static NamedLearner Learner(string algorithm) => new(algorithm, new LearnerSettings(algorithm));

    /// <summary>A period-wise and an aggregated learner of one algorithm, each named after its estimator.</summary>
    public static NamedLearner[] BothEstimators(string algorithm) =>
    [
        new("period-wise", new LearnerSettings(algorithm)),
        new("aggregated", new LearnerSettings(algorithm) { Estimator = Estimator.Aggregated }),
    ];

    /// <summary>Plays a repetition, counted from 0, and returns its samples by point and learner.</summary>
    public Sample[][] Play(long seed, int repetition, CancellationToken cancellation)
    {
        // A scenario gives the same random numbers to its product of that number, so it can repeat a study exactly.
        RandomSource random = new RandomSource(seed).For($"P{repetition + 1}").For("L1");
        var grid = StockGrid.Whole(Problem.Demand.MaxStock);
        var setup = new ProductLocationSetup(Problem, new ModelSampler(Problem.Demand), grid, Learners, Episodes[^1]) { Logging = Logging };
        var productLocation = ProductLocation.Create(setup, random);
        double[] buffer = new double[EpisodesAtOnce * Periods];
        var samples = new Sample[Episodes.Length][];
        for (int point = 0; point < samples.Length; point++)
        {
            while (productLocation.EpisodesPlayed < Episodes[point])
            {
                cancellation.ThrowIfCancellationRequested();
                Span<double> demand =
                    buffer.AsSpan(0, Math.Min(EpisodesAtOnce, Episodes[point] - productLocation.EpisodesPlayed) * Periods);
                setup.DrawDemand(random, productLocation.EpisodesPlayed, demand);
                productLocation.Play(demand);
            }

            samples[point] = [.. Learners.Select((_, learner) => Read(productLocation, learner))];
        }

        return samples;
    }

    private static Sample Read(ProductLocation productLocation, int learner)
    {
        Score score = productLocation.Read(learner).Score;
        return new Sample(
            score.Regret, score.Gap, productLocation.EffectiveSampleSize(learner), productLocation.PolicyOf(learner).Levels[0]);
    }
}
