namespace SimCluster.Reports;

/// <summary>The part of a run's report that is in a retailer's terms: where the cost goes, and what availability the stock buys.</summary>
internal static class RetailSection
{
    private const int MostBoards = 9;

    private static readonly (string Name, string Field)[] CostParts =
    [
        ("holding", "mean_holding_cost"), ("lost sales", "mean_lost_sale_cost"), ("orders", "mean_order_cost"),
        ("waste", "mean_waste_cost"), ("warehouse", "mean_warehouse_cost"),
    ];

    public static void AddTo(HtmlPage page, RunSummary summary)
    {
        Scoreboard whole = summary.Whole;
        if (double.IsNaN(whole.Learners[0]["mean_holding_cost"]))
        {
            return;
        }

        Scoreboard[] boards = [whole, .. whole.Groups.Take(MostBoards - 1)];
        (Table table, string counted) = (RunTables.Retail(boards), Phrases.Counted(summary.Plan));
        page.Section(summary.Cells.Count > 1 ? "Cost, availability and stock, over all cells" : "Cost, availability and stock")
            .Charts([CostSplit(whole, counted), FillAgainstStock(whole), .. boards.Skip(1).Select(group => CostSplit(group, counted))])
            .Table(table.Headers, table.Rows, table.TextColumns)
            .Aside(
                $"These are the figures of an average product-location over {counted}. The fill rate is the share of demand that was "
                + "met, and the service level the share of periods in which all of it was. Periods of cover are the periods of sales that "
                + "the mean stock would last for. Waste is the share of the items leaving the shelf that expired."
                + (whole.Groups.Count >= MostBoards ? $" {TableFiles.Groups} has the groups after the first {MostBoards - 1}." : ""));
        if (whole.Groups.Count > 0)
        {
            Table costs = RunTables.Costs(summary.Plan, whole.Groups.Append(whole));
            page.Subsection($"What each group paid in all, over {counted}").Table(costs.Headers, costs.Rows);
        }

        foreach ((ShardPlan shard, ProductLocationResult ended) in summary.Samples.Traced)
        {
            Scoreboard cell = summary.Cells[shard.Cell.Index], own = cell.Groups.ElementAtOrDefault(shard.Group.Index) ?? cell;
            IEnumerable<LearnerFigures> shown = own.Ranking.Take(summary.Samples.Traced.Count > 1 ? 2 : 4);
            string place = $"{ended.Key.Product} {ended.Key.Location}".Trim() + (cell.CellLabel == "" ? "" : $" at {cell.CellLabel}");
            page.Subsection($"The last periods of one shelf: {place}").Charts(shown.Select(learner => ShelfOverTime(ended, learner)));
        }

        WarehouseSection.AddTo(page, boards);
    }

    private static Chart CostSplit(Scoreboard board, string counted)
    {
        LearnerFigures[] learners = [.. board.Ranking.Concat(board.Learners.Except(board.Ranking))];
        double[] places = [.. learners.Select((_, place) => (double)place)];
        return new Chart(
            board.Group is null ? "Where the cost goes" : $"Where the cost goes: {board.GroupName}", new Axis("Mean realised cost"),
            new Axis("") { Categories = [.. learners.Select(one => one.Name)] },
            [
                .. CostParts.Select((part, colour) => new Series(part.Name, [.. learners.Select(learner => learner[part.Field])], places)
                {
                    Mark = Mark.StackedBars,
                    Colour = colour,
                }).Where(part => part.X.Any(cost => cost > 0)),
            ])
        {
            Caption = $"What an average product-location paid over {counted}. The shortest bar paid least.",
        };
    }

    private static Chart FillAgainstStock(Scoreboard board) => new(
        "Fill rate against stock", new Axis("Mean stock at the end of a period"), new Axis("Fill rate") { IsShare = true, FitsData = true },
        [.. board.Learners.Select(one => new Series(one.Name, [one["mean_stock"]], [one["fill_rate"]]) { Mark = Mark.LargePoints })])
    {
        Caption = "Higher meets more demand, and further left holds less stock. A learner that is below and to the right of another "
            + "is worse at both.",
    };

    private static Chart ShelfOverTime(ProductLocationResult ended, LearnerFigures learner)
    {
        TracedPeriod[] trace = ended.Learners[learner.Index].Trace;
        return new Chart(
            learner.Name, new Axis("Period of the run"), new Axis("Items"),
            Line("stock before sales", period => period.Stock, Mark.Steps), Line("sales", period => period.Sales, Mark.LineAndPoints),
            Line("ordered", period => period.Ordered, Mark.Bars))
        {
            Caption = "Where sales reach the stock, the shelf sold out.",
        };

        Series Line(string name, Func<TracedPeriod, double> steps, Mark mark) =>
            new(name, [.. trace.Select(period => period.Number)], [.. trace.Select(one => ended.Grid.InUnits(steps(one)))]) { Mark = mark };
    }
}
