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

    public void Add(ShardPlan shard, ProductLocationResult ended)
    {
        (_products[Count], _locations[Count], CoverageRatio[Count]) =
            (ended.Key.ProductIndex, ended.Key.LocationIndex, ended.CoverageRatio);
        for (int learner = 0; learner < ended.Learners.Length; learner++)
        {
            LearnerResult result = ended.Learners[learner];
            Regret[learner][Count] = result.Score.Regret;
            Gap[learner][Count] = result.Score.Gap;
            RealisedCost[learner][Count] = result.Score.RealisedCost;
            EffectiveSampleSize[learner][Count] = result.EffectiveSampleSize;
        }

        Groups[shard.Cell.Index][shard.Group.Index].Add(ended);
        Count++;
    }

    public double[][] Of(Figure figure) => figure switch { Figure.Regret => Regret, Figure.Gap => Gap, _ => RealisedCost };

    /// <summary>The mean and interval of values that belong to the product-locations from <paramref name="first"/> on.</summary>
    public Interval Mean(ReadOnlySpan<double> values, int first)
    {
        (ClusterSums sums, ClusterSums sizes, double sum, double sumOfSquares) = (new(), new(), 0, 0);
        for (int place = 0; place < values.Length; place++)
        {
            sums.Add(_products[first + place], _locations[first + place], values[place]);
            sizes.Add(_products[first + place], _locations[first + place], 1);
            sum += values[place];
            sumOfSquares += values[place] * values[place];
        }

        return sums.Mean(sizes, values.Length, sum, sumOfSquares);
    }
}
