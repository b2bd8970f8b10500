namespace SimCluster.Runs;

/// <summary>Each learner's tally over one group of one cell, with the levels that the report draws, in the user's units.</summary>
internal sealed class GroupTally(CellPlan cell)
{
    public Tally[] Learners { get; } = new Tally[cell.Learners.Count];

    /// <summary>By learner and period, added over the product-locations.</summary>
    public double[][] Levels { get; } = [.. cell.Learners.Select(_ => new double[cell.Periods])];

    public double[] OptimalLevels { get; } = new double[cell.Periods];

    public double OptimalCost { get; private set; }

    public double LargestGapBound { get; private set; }

    public bool HasRealShelf { get; private set; }

    public void Add(ProductLocationResult result)
    {
        OptimalCost += result.OptimalCost;
        LargestGapBound = Math.Max(LargestGapBound, result.GapBound);
        HasRealShelf |= result.HasRealShelf;
        AddLevels(OptimalLevels, result.OptimalLevels, result.Grid.Step);
        for (int learner = 0; learner < Learners.Length; learner++)
        {
            Learners[learner].Add(result.TallyOf(learner));
            AddLevels(Levels[learner], result.Learners[learner].Levels, result.Grid.Step);
        }
    }

    private static void AddLevels(double[] sums, int[] levels, double step)
    {
        for (int period = 0; period < sums.Length; period++)
        {
            sums[period] += levels[period] * step;
        }
    }
}
