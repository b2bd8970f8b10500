namespace SimCluster.Reports;

/// <summary>The part of a run's report that shows what the warehouses held, paid and shipped.</summary>
internal static class WarehouseSection
{
    public static void AddTo(HtmlPage page, IReadOnlyList<Scoreboard> boards)
    {
        (Scoreboard Board, LearnerFigures Learner)[] rows =
            [.. from board in boards from learner in board.Learners where learner["mean_warehouse_cost"] >= 0 select (board, learner)];
        if (rows.Length == 0)
        {
            return;
        }

        bool hasGroups = boards.Count > 1;
        page.Section("The warehouses").Charts(WhereStockIs(boards[0])).Table(
            [
                .. hasGroups ? ["Group"] : (string[])[],
                "Learner", "Cost", "Share of all cost", "Mean stock", "Shipped of what was asked", "Expired",
            ],
            rows.Select(string[] (row) =>
            [
                .. hasGroups ? [row.Board.GroupName == "" ? "All" : row.Board.GroupName] : (string[])[], row.Learner.Name,
                Figures.Number(row.Learner["mean_warehouse_cost"]),
                Figures.Percent(row.Learner["mean_warehouse_cost"] / row.Learner["mean_realised_cost"]),
                Figures.Number(row.Learner["mean_warehouse_stock"]), Figures.Percent(row.Learner["warehouse_fill_rate"]),
                Figures.Number(row.Learner["mean_warehouse_units_wasted"]),
            ]),
            hasGroups ? 2 : 1)
            .Aside(
                "Each figure is an average product-location's share of its warehouse, and the realised cost includes that share. "
                + "A shop asks again for what it was not sent. "
                + "A learner that plans lets its warehouse run short on purpose, where the shops' own stock "
                + $"can take that more cheaply, so judge it by the shops' fill rate. {WarehouseFile.Name} has each product's warehouse.");
    }

    private static Chart WhereStockIs(Scoreboard board)
    {
        double[] places = [.. board.Learners.Select((_, place) => (double)place)];
        return new Chart(
            "Where the stock is", new Axis("Mean stock at the end of a period"),
            new Axis("") { Categories = [.. board.Learners.Select(one => one.Name)] },
            Bars("in the shop", "mean_stock"), Bars("in the warehouse", "mean_warehouse_stock"))
        {
            Caption = "For an average product-location. Goods on the way are not counted.",
        };

        Series Bars(string name, string metric) =>
            new(name, [.. board.Learners.Select(one => one[metric])], places) { Mark = Mark.StackedBars };
    }
}
