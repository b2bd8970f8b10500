namespace SimCluster.Runs;

/// <summary>Sums over one group of one cell. Quantities are in the user's units.</summary>
internal sealed class GroupTally(CellPlan cell)
{
    public LearnerTally[] Learners { get; } = [.. cell.Learners.Select(_ => new LearnerTally(cell.Periods))];

    /// <summary>By period, added over the product-locations.</summary>
    public double[] OptimalLevels { get; } = new double[cell.Periods];

    public double OptimalCost { get; private set; }

    public double LargestGapBound { get; private set; }

    public void Add(ProductLocationResult result)
    {
        OptimalCost += result.OptimalCost;
        LargestGapBound = Math.Max(LargestGapBound, result.GapBound);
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
    /// <summary>By period. A sum of groups has none, since cells may differ in their periods.</summary>
    public double[] Levels { get; } = new double[periods];

    public double Demand { get; private set; }

    public double Sales { get; private set; }

    public double StockOuts { get; private set; }

    public double Periods { get; private set; }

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
            sum.Demand += part.Demand;
            sum.Sales += part.Sales;
            sum.StockOuts += part.StockOuts;
            sum.Periods += part.Periods;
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
        Demand += result.Score.Demand * step;
        Sales += result.Score.Sales * step;
        StockOuts += result.Score.StockOuts;
        Periods += result.Score.Periods;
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
