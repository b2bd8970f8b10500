using System.Text.Json;

namespace SimCluster.Cli;

/// <summary>Shows the optimum of one product-location's real shelf in the user's units, beside the rules that it could follow.</summary>
internal sealed class SupplySolutionPrinter(FirstProductLocation first, SupplyProblem problem, SupplySolution solution, PricedLevels? given)
{
    private readonly StockGrid _grid = first.Plan.Setup.Grid;

    public void PrintJson()
    {
        var json = new SupplySolutionJson(
            InUnits(solution.Levels?.Levels), solution.Optimum.Cost, Gap: given is null ? 0 : Gap(given.Cost), solution.Levels?.Cost,
            solution.PlannerCost, InUnits(given?.Levels), InUnits(given?.ReorderPoints ?? given?.Levels), given?.Cost,
            solution.WithReorderPoints is { } rule ? new(InUnits(rule.Levels), InUnits(rule.ReorderPoints), rule.Cost) : null,
            first.Plan.Key.Product, first.Plan.Key.Location, _grid.Step, solution.Optimum.States,
            PositionBound: _grid.InUnits(solution.Optimum.Bounds.Position));
        Console.Out.Write(JsonSerializer.Serialize(json, CommandJson.Default.SupplySolutionJson) + "\n");

        double[]? InUnits(int[]? levels) => levels is null ? null : Array.ConvertAll(levels, level => _grid.InUnits(level));
    }

    public void PrintText()
    {
        SolutionPrinter.PrintName(first);
        PrintPeriods();
        Terminal.Result();
        List<string[]> rules =
        [
            Row("The optimum", solution.Optimum.Cost),
            Row("The planner (informed)", solution.PlannerCost),
            Row("The best levels found", solution.Levels?.Cost),
            .. solution.WithReorderPoints is { } rule ? [Row("The best with reorder points", rule.Cost)] : Array.Empty<string[]>(),
            .. given is not null ? [Row("The given levels", given.Cost)] : Array.Empty<string[]>(),
        ];
        TextTable.Print(["Orders by", "Cost per episode", "Above the optimum"], rules, textColumns: 1);
        Terminal.Result();
        Terminal.Result("Costs are exact long-run means. A level is for the stock on the shelf and on order together.");
        if (!_grid.IsExact)
        {
            Terminal.Result($"Demand and levels are rounded up to a grid with a step of {_grid.Step:G6}.");
        }
    }

    /// <summary>Both costs are iterated to about nine digits, so a rule that is optimal may come out a hair below the optimum.</summary>
    private double Gap(double cost) => cost > solution.Optimum.Cost * (1 + 1e-8) ? cost - solution.Optimum.Cost : 0;

    private string[] Row(string name, double? cost) => cost is { } known
        ? [name, $"{known:G6}", solution.Optimum.Cost > 0 ? Figures.Percent(Gap(known) / solution.Optimum.Cost) : ""]
        : [name, "too many states", ""];

    private void PrintPeriods()
    {
        (string Header, int[]? Levels)[] columns =
        [
            ("Best level", solution.Levels?.Levels),
            ("Or reorder at", solution.WithReorderPoints?.ReorderPoints),
            ("Up to", solution.WithReorderPoints?.Levels),
            ("Given point", given?.ReorderPoints),
            ("Given level", given?.Levels),
        ];
        columns = [.. columns.Where(column => column.Levels is not null)];
        IEnumerable<string[]> rows = Enumerable.Range(0, problem.Costs.Periods).Select(period => (string[])
        [
            $"{period + 1}",
            Figures.Number(_grid.Step * problem.Demand(period).Mean),
            .. columns.Select(column => problem.Terms.OrdersIn(period) ? $"{_grid.InUnits(column.Levels![period])}" : "no order"),
        ]);
        TextTable.Print(["Period", "Mean demand", .. columns.Select(column => column.Header)], rows, textColumns: 0);
    }
}
