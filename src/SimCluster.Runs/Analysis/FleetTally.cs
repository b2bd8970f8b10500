namespace SimCluster.Runs;

/// <summary>The few numbers of each product-location that quantiles and paired intervals need, in the order of the plan.</summary>
internal sealed class FleetTally
{
    private readonly int[] _products, _locations;

    public FleetTally(RunPlan plan)
    {
        int count = checked((int)plan.ProductLocations);
        (_products, _locations) = (new int[count], new int[count]);
        (Regret, Gap, RealisedCost, EffectiveSampleSize) = (PerLearner(), PerLearner(), PerLearner(), PerLearner());
        CoverageRatio = new double[count];
        Groups = [.. plan.Cells.Select(cell => cell.Groups.Select(_ => new GroupTally(cell)).ToArray())];

        double[][] PerLearner() => [.. plan.LearnerNames.Select(_ => new double[count])];
    }

    public int Count { get; private set; }

    /// <summary>By learner and product-location, like the next three.</summary>
    public double[][] Regret { get; }

    public double[][] Gap { get; }

    public double[][] RealisedCost { get; }

    public double[][] EffectiveSampleSize { get; }

    public double[] CoverageRatio { get; }

    /// <summary>By cell and group.</summary>
    public GroupTally[][] Groups { get; }

    public void Add(ShardPlan shard, ProductLocationResult place)
    {
        (_products[Count], _locations[Count], CoverageRatio[Count]) =
            (place.Key.ProductIndex, place.Key.LocationIndex, place.CoverageRatio);
        for (int learner = 0; learner < place.Learners.Length; learner++)
        {
            LearnerResult result = place.Learners[learner];
            Regret[learner][Count] = result.Score.Regret;
            Gap[learner][Count] = result.Score.Gap;
            RealisedCost[learner][Count] = result.Score.RealisedCost;
            EffectiveSampleSize[learner][Count] = result.EffectiveSampleSize;
        }

        Groups[shard.Cell.Index][shard.Group.Index].Add(place);
        Count++;
    }

    /// <summary>What learners are ranked by. The lower the better.</summary>
    public double[][] Ranked(RunKind kind) => kind switch
    {
        RunKind.Offline => Gap,
        RunKind.Replay => RealisedCost,
        _ => Regret,
    };

    /// <summary>The mean and interval of values that belong to the product-locations from <paramref name="first"/> on.</summary>
    public Interval Mean(ReadOnlySpan<double> values, int first)
    {
        double sum = 0, sumOfSquares = 0;
        foreach (double value in values)
        {
            sum += value;
            sumOfSquares += value * value;
        }

        return ClusteredMean.Of(
            values.Length, sum, sumOfSquares,
            SumBy(_products.AsSpan(first, values.Length), values), SumBy(_locations.AsSpan(first, values.Length), values));
    }

    private static ClusterSum[] SumBy(ReadOnlySpan<int> clusters, ReadOnlySpan<double> values)
    {
        int least = int.MaxValue, most = 0;
        foreach (int cluster in clusters)
        {
            (least, most) = (Math.Min(least, cluster), Math.Max(most, cluster));
        }

        var sums = new ClusterSum[most - least + 1];
        for (int place = 0; place < values.Length; place++)
        {
            ref ClusterSum sum = ref sums[clusters[place] - least];
            sum = new ClusterSum(sum.Count + 1, sum.Sum + values[place]);
        }

        return sums;
    }
}
