namespace SimCluster.Runs;

/// <summary>Sums over one group of one cell. Quantities are in the user's units.</summary>
internal sealed class GroupTally(CellPlan cell)
{
    public LearnerTally[] Learners { get; } = [.. cell.Learners.Select(_ => new LearnerTally(cell.Periods))];

    /// <summary>By period, added over the product-locations.</summary>
    public double[] OptimalLevels { get; } = new double[cell.Periods];

    public double OptimalCost { get; private set; }

    public double LargestGapBound { get; private set; }

    /// <summary>The sum of the service levels that were asked for. It is NaN if some product-location asked for none.</summary>
    public double ServiceLevels { get; private set; }

    public bool HasRealShelf { get; private set; }

    public void Add(ProductLocationResult result)
    {
        OptimalCost += result.OptimalCost;
        LargestGapBound = Math.Max(LargestGapBound, result.GapBound);
        ServiceLevels += result.ServiceLevel;
        HasRealShelf |= result.HasRealShelf;
        double step = result.Grid.Step;
        for (int period = 0; period < OptimalLevels.Length; period++)
        {
            OptimalLevels[period] += result.OptimalLevels[period] * step;
        }

        for (int learner = 0; learner < Learners.Length; learner++)
        {
            Learners[learner].Add(result.Learners[learner], result.OptimalLevels, step);
        }
    }
}

/// <summary>One learner's sums over a group, or over several.</summary>
internal sealed class LearnerTally(int periods)
{
    private RetailTally _retail;

    /// <summary>By period. A sum of groups has none, since cells may differ in their periods.</summary>
    public double[] Levels { get; } = new double[periods];

    public RetailTally Retail => _retail;

    /// <summary>The product-locations in which it is trapped below the optimum.</summary>
    public double Trapped { get; private set; }

    public double StockOuts { get; private set; }

    public double Episodes { get; private set; }

    public double EpisodesAtMaxStock { get; private set; }

    public double LevelsBelowOptimum { get; private set; }

    public double LevelsAboveOptimum { get; private set; }

    public double LevelCount { get; private set; }

    /// <summary>With no demand, none was missed.</summary>
    public static double FillRate(double sales, double demand) => demand > 0 ? sales / demand : 1;

    public static LearnerTally Sum(IEnumerable<LearnerTally> parts)
    {
        var sum = new LearnerTally(0);
        foreach (LearnerTally part in parts)
        {
            sum._retail.Add(part._retail);
            sum.Trapped += part.Trapped;
            sum.StockOuts += part.StockOuts;
            sum.Episodes += part.Episodes;
            sum.EpisodesAtMaxStock += part.EpisodesAtMaxStock;
            sum.LevelsBelowOptimum += part.LevelsBelowOptimum;
            sum.LevelsAboveOptimum += part.LevelsAboveOptimum;
            sum.LevelCount += part.LevelCount;
        }

        return sum;
    }

    public void Add(LearnerResult result, int[] optimalLevels, double step)
    {
        _retail.Add(result.Score, step);
        Trapped += result.IsTrapped ? 1 : 0;
        StockOuts += result.Score.StockOuts;
        Episodes += result.Score.Episodes;
        EpisodesAtMaxStock += result.Score.EpisodesAtMaxStock;
        int below = 0, above = 0;
        for (int period = 0; period < Levels.Length; period++)
        {
            int level = result.Levels[period];
            Levels[period] += level * step;
            below += level < optimalLevels[period] ? 1 : 0;
            above += level > optimalLevels[period] ? 1 : 0;
        }

        LevelsBelowOptimum += below;
        LevelsAboveOptimum += above;
        LevelCount += Levels.Length;
    }
}
