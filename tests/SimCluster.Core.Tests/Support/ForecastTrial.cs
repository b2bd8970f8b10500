namespace SimCluster.Testing;

/// <summary>Plays the shops of one product on the paper's shelf, with no cluster, and gives each one's exact regret.</summary>
internal sealed record ForecastTrial(Func<int, int, InventoryProblem> ProblemOf, int Shops, int Episodes)
{
    public LearnerSettings Settings { get; init; } = new("forecast");

    public Func<int, int, bool> IsPromoted { get; init; } = (_, _) => false;

    /// <summary>The episodes between sharings, or 0 for none.</summary>
    public int ShareEvery { get; init; }

    public int WarmUp { get; init; }

    public int Seed { get; init; }

    /// <summary>Saves and loads every learner after each episode, which must change nothing.</summary>
    public bool Restores { get; init; }

    /// <summary>Sees each learner, and the true problem, before an episode is played.</summary>
    public Action<ILearner, InventoryProblem, int>? Watch { get; init; }

    public static ForecastTrial Steady(InventoryProblem problem, int shops, int episodes) => new((_, _) => problem, shops, episodes);

    public double[] Regrets()
    {
        var random = new Random(Seed);
        ILearner[] learners = [.. Enumerable.Range(0, Shops).Select(Create)];
        double[] regrets = new double[Shops];
        var seen = new Observation[ProblemOf(0, 0).Costs.Periods];
        for (int episode = 0; episode < Episodes; episode++)
        {
            for (int shop = 0; shop < Shops; shop++)
            {
                (ILearner learner, InventoryProblem problem) = (learners[shop], ProblemOf(shop, episode));
                (learner as IPromotionListener)?.Announce(episode, [IsPromoted(shop, episode)]);
                learner.Replan();
                Watch?.Invoke(learner, problem, episode);
                regrets[shop] += episode < WarmUp ? 0 : problem.Gap(learner.Policy);
                for (int period = 0, left = 0; period < seen.Length; period++)
                {
                    int stock = learner.Policy.OrderUpTo(period, left);
                    int demand = problem.Demand.Cdf.Row(period).BinarySearch(random.NextDouble());
                    seen[period] = new Observation(stock, Math.Min(stock, demand < 0 ? ~demand : demand));
                    left = stock - seen[period].Sales;
                }

                learner.Observe(seen);
                learners[shop] = Restores ? Restored(learner, shop) : learner;
            }

            if (ShareEvery > 0 && (episode + 1) % ShareEvery == 0)
            {
                ISharingLearner[] members = [.. learners.Cast<ISharingLearner>()];
                double[] sums = new double[members[0].SummaryLength];
                Array.ForEach(members, member => member.AddSummary(sums));
                Array.ForEach(members, member => member.Borrow(sums));
            }
        }

        return regrets;
    }

    private ILearner Create(int shop) => Learners.Create(
        Settings, new LearningTask(
            ProblemOf(shop, 0).Costs, ProblemOf(shop, 0).Demand.MaxStock, Episodes)
        { Random = new RandomSource(Seed + shop) });

    private ILearner Restored(ILearner learner, int shop)
    {
        using var bytes = new MemoryStream();
        learner.Save(new BinaryWriter(bytes));
        bytes.Position = 0;
        ILearner restored = Create(shop);
        restored.Policy.SetLevels(learner.Policy.Levels);
        restored.Load(new BinaryReader(bytes));
        return restored;
    }
}
