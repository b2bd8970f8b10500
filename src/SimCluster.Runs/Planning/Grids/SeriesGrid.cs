namespace SimCluster.Runs;

/// <summary>The grid of a recorded series.</summary>
/// <param name="Grid">The levels that can be held.</param>
/// <param name="HasNoStatedCeiling">Whether neither the scenario nor a file gave it a max_stock.</param>
/// <param name="StepsForUsers">What a user's own learner is told of the grid, or 0 for all of it.</param>
internal readonly record struct SeriesGrid(StockGrid Grid, bool HasNoStatedCeiling = false, int StepsForUsers = 0)
{
    /// <summary>A few bulk orders may lie above a grid. If more of the records do, its steps are too small.</summary>
    private const double MostShareAbove = 0.01;

    private const int FewestFirstRecords = 4;

    /// <summary>Whether the series grew so much that its step had to be chosen with hindsight.</summary>
    public bool StepLooksAhead { get; private init; }

    public static SeriesGrid UnderCap(double[] demand, double cap, CellSpec cell)
    {
        // One cap for the whole file suits its largest series. A grid over that cap would be too coarse for all the others.
        double mostWholeSteps = Math.Min(Limits.MaxStock, Math.Sqrt(Limits.SolveWork / cell.Periods));
        (double largest, bool isWhole) = (Known(demand).DefaultIfEmpty().Max(), Known(demand).All(double.IsInteger));
        return new(cap >= 1 && isWhole && double.IsInteger(cap) && cap <= mostWholeSteps
            ? StockGrid.Whole((int)cap)
            : StockGrid.ForSeries(largest, isWhole, cap > 0 ? cap : null, cell.GridPoints));
    }

    /// <summary>For series that are resampled, or logged for an offline study. No record of theirs comes later than another.</summary>
    public static SeriesGrid Around(double[][] series, double highestGiven, CellSpec cell)
    {
        double[] known = [.. series.SelectMany(Known)];
        double top = Math.Max(known.DefaultIfEmpty().Max(), Math.Ceiling(highestGiven));
        return new(StockGrid.ForSeries(top, known.All(double.IsInteger), cap: null, cell.GridPoints), HasNoStatedCeiling: true);
    }

    /// <summary>
    /// For series that are replayed on one grid. Its step comes from their first sales. Its top comes from all the records, but lies where
    /// no learner that starts small can reach it, so it moves no decision.
    /// </summary>
    public static SeriesGrid ForReplay(double[][] series, double highestGiven, CellSpec cell)
    {
        double[] known = [.. series.SelectMany(Known)];
        int firstRecords = Math.Max(cell.Periods, FewestFirstRecords);
        double[] first = [.. series.SelectMany(one => Known(one).SkipWhile(demand => demand == 0).Take(firstRecords)).DefaultIfEmpty(1)];
        double step = StepFor(first.Max(), first.All(double.IsInteger), cell), largest = known.DefaultIfEmpty().Max();
        bool isOutgrown = known.Count(demand => demand > step * cell.MostSteps) > MostShareAbove * known.Length;
        if (isOutgrown)
        {
            step = StockGrid.ForSeries(2 * largest, wholeNumbers: false, cap: null, Math.Min(cell.GridPoints, cell.MostSteps)).Step;
        }

        int forUsers = Math.Min(Headroom.Above(Headroom.Above(InSteps(first.Max()))), cell.MostSteps);
        int steps = Math.Clamp(Math.Max(Headroom.Above(InSteps(largest)), InSteps(highestGiven) + 1), forUsers, cell.MostSteps);
        StockGrid grid = step == 1 && known.All(double.IsInteger) ? StockGrid.Whole(steps) : StockGrid.OfSteps(step, steps);
        return new(grid, HasNoStatedCeiling: true, forUsers) { StepLooksAhead = isOutgrown };

        int InSteps(double quantity) => (int)Math.Min(Math.Ceiling(quantity / step), Limits.MaxStock);
    }

    private static double StepFor(double firstSales, bool areWhole, CellSpec cell) =>
        StockGrid.ForSeries(2 * firstSales, areWhole, cap: null, cell.GridPoints).Step;

    private static IEnumerable<double> Known(double[] demand) => demand.Where(record => !double.IsNaN(record));
}
