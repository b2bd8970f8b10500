namespace SimCluster.Testing;

/// <summary>Reads scenarios as the tool does, and plays their plans with no cluster.</summary>
internal static class Plans
{
    public const string Small = """
        episodes: 20
        periods: 3
        max_stock: 30
        fleet: {products: 4, locations: 3}
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: 10}
        learners:
          - {name: lcb, algorithm: dp-lcb}
          - {algorithm: greedy}

        """;

    public static RunPlan Read(string yaml, params string[] overrides)
    {
        using var folder = new ScratchFolder();
        return RunPlanner.Read(folder.Write("scenario.yaml", yaml), overrides);
    }

    public static RunPlan SmallWith(params string[] overrides) => Read(Small, overrides);

    public static IReadOnlyList<Mistake> MistakesIn(string yaml, params string[] overrides) =>
        Assert.Throws<BadInputException>(() => Read(yaml, overrides)).Mistakes;

    public static PlannedProductLocation[] ProductLocations(this RunPlan plan, RunPlan? inputsFrom = null) =>
    [
        .. plan.Shards.SelectMany(
            shard => plan.Source.Open(shard, plan.Source.HasInputs ? (inputsFrom ?? plan).Source.InputOf(shard) : null)),
    ];

    public static ProductLocationResult Play(this PlannedProductLocation productLocation, int? episodes = null)
    {
        double[] demand = new double[(episodes ?? productLocation.Setup.Episodes) * productLocation.Setup.Periods];
        productLocation.Setup.DrawDemand(productLocation.Random, 0, demand);
        var player = ProductLocation.Create(productLocation.Setup, productLocation.Random);
        player.Play(demand);
        return ProductLocationResult.Of(productLocation.Key, player);
    }

    /// <summary>Plays a plan whose shops all have real shelves a period at a time, as its warehouses need.</summary>
    public static ProductLocationResult[] PlayTogether(this RunPlan plan) => [.. plan.Shards.SelectMany(shard =>
    {
        IReadOnlyList<PlannedProductLocation> planned = plan.Source.Open(shard, plan.Source.HasInputs ? plan.Source.InputOf(shard) : null);
        ProductLocation[] members = [.. planned.Select(one => ProductLocation.Create(one.Setup, one.Random))];
        Networks[] byLearner = [.. plan.LearnerNames.Select((_, learner) => new Networks(planned, learner, place => members[place]))];
        double[][] demand = [.. planned.Select(one => new double[one.Setup.Periods])];
        for (int episode = 0; episode < shard.Cell.Episodes; episode++)
        {
            planned.Index().ToList().ForEach(one => one.Item.Setup.DrawDemand(one.Item.Random, episode, demand[one.Index]));
            Array.ForEach(byLearner, networks => networks.Play(episode, place => demand[place]));
            members.Index().ToList().ForEach(one => one.Item.Play(demand[one.Index]));
        }

        return planned.Zip(members, (one, member) => ProductLocationResult.Of(one.Key, member));
    })];

    /// <summary>A line for each product-location and learner, with every digit of its results.</summary>
    public static string[] Rows(this RunPlan plan, RunPlan? inputsFrom = null) =>
    [
        .. plan.ProductLocations(inputsFrom).Select(each => each.Play())
        .SelectMany(each => each.Learners.Select((learner, index) =>
            $"{each.Key.Product} {each.Key.Location} {plan.LearnerNames[index]} {each.OptimalCost} {learner.Score.Regret} " +
            $"{learner.Score.Gap} {learner.Score.RealisedCost} {string.Join(',', learner.Levels)}")),
    ];
}
