namespace SimCluster.Runs;

/// <summary>How one product-location ended. Levels are in steps of <paramref name="Grid"/>, and costs in the user's units.</summary>
internal sealed record ProductLocationResult(
    ProductLocationKey Key, StockGrid Grid, int[] OptimalLevels, double OptimalCost, LearnerResult[] Learners)
{
    /// <summary>The most by which the grid can understate one episode's gap. It is 0 for whole-number demand.</summary>
    public double GapBound { get; init; }

    /// <inheritdoc cref="ProductLocationSetup.ShareCut"/>
    public double ShareCut { get; init; }

    /// <summary>The logging policy's coverage ratio, which may be infinite. NaN in an online run.</summary>
    public double CoverageRatio { get; init; } = double.NaN;

    public static ProductLocationResult Of(ProductLocationKey key, ProductLocation played)
    {
        ProductLocationSetup setup = played.Setup;
        var learners = new LearnerResult[setup.Learners.Count];
        for (int learner = 0; learner < learners.Length; learner++)
        {
            Score score = played.Read(learner).Score;
            learners[learner] = new LearnerResult(score, played.PolicyOf(learner).Levels.ToArray(), played.EffectiveSampleSize(learner));
        }

        return new ProductLocationResult(key, setup.Grid, setup.Problem.OptimalLevels.ToArray(), setup.Problem.OptimalCost, learners)
        {
            GapBound = setup.Grid.GapBound(setup.Problem.Costs),
            ShareCut = setup.ShareCut,
            CoverageRatio = setup.Logging?.CoverageRatio ?? double.NaN,
        };
    }
}

/// <summary>A learner's final score, the levels it would use next, and its effective sample size (NaN if it has none).</summary>
internal sealed record LearnerResult(Score Score, int[] Levels, double EffectiveSampleSize);
