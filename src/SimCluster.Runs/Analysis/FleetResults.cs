namespace SimCluster.Runs;

/// <summary>
/// Each group's tally, and the few numbers of each product-location that quantiles and paired intervals need, in the order of the plan.
/// Those are kept in a file, so that memory does not grow with the fleet.
/// </summary>
internal sealed class FleetResults
{
    private readonly FleetColumn _products, _locations;

    public FleetResults(RunPlan plan, Stream file)
    {
        (int count, long columns) = (checked((int)plan.ProductLocations), 0);
        (_products, _locations, CoverageRatio) = (Column(), Column(), Column());
        (Regret, Gap, RealisedCost, EffectiveSampleSize) = (PerLearner(), PerLearner(), PerLearner(), PerLearner());
        Groups = [.. plan.Cells.Select(cell => cell.Groups.Select(_ => new GroupTally(cell)).ToArray())];

        FleetColumn Column() => new(file, columns++ * count * sizeof(double), count);

        FleetColumn[] PerLearner() => [.. plan.LearnerNames.Select(_ => Column())];
    }

    public int Count { get; private set; }

    /// <summary>One for each learner, like the next three.</summary>
    public FleetColumn[] Regret { get; }

    public FleetColumn[] Gap { get; }

    public FleetColumn[] RealisedCost { get; }

    public FleetColumn[] EffectiveSampleSize { get; }

    public FleetColumn CoverageRatio { get; }

    /// <summary>By cell and group.</summary>
    public GroupTally[][] Groups { get; }

    public void Add(ShardPlan shard, ProductLocationResult ended)
    {
        _products.Set(Count, ended.Key.ProductIndex);
        _locations.Set(Count, ended.Key.LocationIndex);
        CoverageRatio.Set(Count, ended.CoverageRatio);
        for (int learner = 0; learner < ended.Learners.Length; learner++)
        {
            LearnerResult result = ended.Learners[learner];
            Regret[learner].Set(Count, result.Score.Regret);
            Gap[learner].Set(Count, result.Score.Gap);
            RealisedCost[learner].Set(Count, result.Score.RealisedCost);
            EffectiveSampleSize[learner].Set(Count, result.EffectiveSampleSize);
        }

        Groups[shard.Cell.Index][shard.Group.Index].Add(ended);
        Count++;
    }

    public FleetColumn[] Of(Figure figure) => figure switch { Figure.Regret => Regret, Figure.Gap => Gap, _ => RealisedCost };

    /// <summary>The mean and interval of a value over some product-locations. <paramref name="valuesOf"/> gives it for each part.</summary>
    public Estimate Mean(Range places, Func<Range, ReadOnlySpan<double>> valuesOf)
    {
        var mean = new FleetMean();
        foreach (Range part in FleetColumn.Parts(places))
        {
            ReadOnlySpan<double> values = valuesOf(part), products = _products[part], locations = _locations[part];
            for (int place = 0; place < values.Length; place++)
            {
                mean.Add((int)products[place], (int)locations[place], values[place]);
            }
        }

        return mean.Estimate;
    }
}
