namespace SimCluster.Reports;

/// <summary>Gathers the report's table of product-locations as their results arrive, until the page has no more room.</summary>
internal sealed class RunLookup
{
    /// <summary>With more learners than this, a row gives only the best, and its detail gives them all.</summary>
    private const int MostLearnerColumns = 4;

    private readonly RunPlan _plan;
    private readonly Scoring _scoring;
    private readonly (LookupColumn Column, Func<Score, StockGrid, double> Read)[] _figures;
    private readonly int _learnerColumns;

    public RunLookup(RunPlan plan)
    {
        (_plan, _scoring) = (plan, plan.Scoring);
        _learnerColumns = plan.LearnerNames.Count is > 1 and <= MostLearnerColumns ? plan.LearnerNames.Count : 0;
        _figures =
        [
            Column(_scoring.Exact == Figure.Regret ? _scoring.ExactWords : "regret", Figure.Regret, (score, _) => score.Regret),
            Column("final gap", Figure.Gap, (score, _) => score.Gap),
            Column("realised cost", Figure.RealisedCost, (score, _) => score.RealisedCost),
            Column("fill rate", Figure.Shelf, (score, _) => score.FillRate, CellFormat.Percent),
            Column("stock-outs", Figure.Shelf, (score, _) => (double)score.StockOuts / score.Periods, CellFormat.Percent),
            Column("mean stock", Figure.Shelf, (score, grid) => score.Ledger.Stock * grid.Step / score.Periods),
            Column("items wasted", Figure.Shelf, (score, grid) => _scoring.HasRealShelf ? score.Ledger.Wasted * grid.Step : double.NaN),
        ];
        LookupColumn[] columns =
        [
            new("product", CellFormat.Text), new("location", CellFormat.Text) { Filters = true },
            new("group", CellFormat.Text) { Filters = true }, new("cell", CellFormat.Text) { Filters = true },
            new("repeat", CellFormat.Quantity), new("best here", CellFormat.Text) { Filters = true },
            new($"{(plan.LearnerNames.Count > 1 ? "its " : "")}{_scoring.RankedWords}", CellFormat.Figure),
            .. plan.LearnerNames.Take(_learnerColumns).Select(name => new LookupColumn(name, CellFormat.Figure)),
        ];
        LookupColumn[] levels =
        [
            .. plan.LearnerNames.Select(name => new LookupColumn(name, CellFormat.Quantity) { Mark = Mark.LineAndPoints }),
            new(_scoring.HasRealShelf ? "with the true demand" : "optimal level", CellFormat.Quantity)
            {
                Mark = Mark.Line,
                Colour = Series.Grey,
            },
        ];
        Table = new Lookup(
            columns, new LookupDetail("learner", plan.LearnerNames, [.. _figures.Select(figure => figure.Column)]),
            new LookupDetail("period", [], levels) { Chart = "The levels that would be used next" });

        (LookupColumn, Func<Score, StockGrid, double>) Column(
            string header, Figure needs, Func<Score, StockGrid, double> read, CellFormat format = CellFormat.Figure) =>
            (new LookupColumn(header, format), (score, grid) => _scoring.Keep(needs, read(score, grid)));
    }

    public Lookup Table { get; }

    public string Explanation => _learnerColumns > 0
        ? $"Each learner's column is its {_scoring.RankedWords} there. One product-location is too few to rank the learners."
        : $"Choose one to see each learner's {_scoring.RankedWords} and levels there.";

    public void Add(ShardPlan shard, int place, ProductLocationResult ended)
    {
        if (Table.IsFull)
        {
            return;
        }

        double[] scores = Array.ConvertAll(ended.Learners, learner => Scoring.Read(_scoring.Ranked, learner.Score));
        int best = Enumerable.Range(0, scores.Length)
            .MinBy(learner => (shard.Cell.Learners[learner].Kind.Has(LearnerTraits.OptimalLevels), scores[learner]));
        double repeat = _plan.Repeats > 1 ? ((shard.First + place) / (shard.Group.ProductLocations / _plan.Repeats)) + 1 : double.NaN;
        Cell[] cells =
        [
            ended.Key.Product, ended.Key.Location, shard.Group.Name, shard.Cell.Label, repeat,
            scores.Length > 1 ? _plan.LearnerNames[best] : "", _learnerColumns > 0 ? double.NaN : scores[best],
            .. scores.Take(_learnerColumns).Select(score => (Cell)score),
        ];
        Table.Add(cells, shard.Cell.Label, [scores.Length, ended.OptimalLevels.Length], (detail, column, row) => detail == 0
            ? _figures[column].Read(ended.Learners[row].Score, ended.Grid)
            : ended.Grid.InUnits(column < scores.Length ? ended.Learners[column].Levels[row] : ended.OptimalLevels[row]));
    }
}
