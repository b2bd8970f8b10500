using System.Text.Json;

namespace SimCluster.Cli;

/// <summary>
/// Shows one product-location's optimum in the user's units, beside any <paramref name="given"/> levels in steps of its grid.
/// </summary>
internal sealed class SolutionPrinter(FirstProductLocation first, int[]? given)
{
    private readonly InventoryProblem _problem = first.Plan.Setup.Problem;
    private readonly StockGrid _grid = first.Plan.Setup.Grid;

    public void PrintJson()
    {
        var solution = new SolutionJson(
            InUnits(_problem.OptimalLevels), _problem.OptimalCost, Gap: given is null ? 0 : _problem.Gap(given),
            GivenLevels: given is null ? null : InUnits(given),
            GivenCost: given is null ? null : _problem.ExpectedCost(given),
            GapByPeriod: given is null ? null : _problem.GapByPeriod(given),
            first.Plan.Key.Product, first.Plan.Key.Location, _grid.Step, _grid.GapBound(_problem.Costs));
        Console.Out.Write(JsonSerializer.Serialize(solution, CommandJson.Default.SolutionJson) + "\n");
    }

    public static void PrintName(FirstProductLocation first)
    {
        if (first.CellSize > 1 || first.CellLabel.Length > 0)
        {
            string name = string.Join(" in ", new[] { first.Plan.Key.Product, first.Plan.Key.Location }.Where(part => part.Length > 0));
            string cell = first.CellLabel.Length > 0 ? $", at {first.CellLabel}" : "";
            Terminal.Result($"{name}, the first of {Figures.Count(first.CellSize, "product-location")}{cell}");
            Terminal.Result();
        }
    }

    public void PrintText()
    {
        PrintName(first);
        PrintPeriods();
        Terminal.Result();
        Terminal.Result($"Optimal cost per episode: {_problem.OptimalCost:G6}");
        if (given is not null)
        {
            double gap = _problem.Gap(given);
            Terminal.Result($"Cost of the given levels: {_problem.ExpectedCost(given):G6}");
            Terminal.Result(
                $"Gap: {gap:G6}{(_problem.OptimalCost > 0 ? $" ({Figures.Percent(gap / _problem.OptimalCost)} above the optimum)" : "")}");
        }

        if (!_grid.IsExact)
        {
            Terminal.Result(
                $"Demand and levels are rounded up to a grid with a step of {_grid.Step:G6}. " +
                $"The gap under unrounded demand is at most {_grid.GapBound(_problem.Costs):G6} more; raise grid_points to lower that.");
        }
    }

    private void PrintPeriods()
    {
        List<(string Header, IEnumerable<string> Cells)> columns =
        [
            ("Period", Enumerable.Range(1, _problem.Costs.Periods).Select(period => $"{period}")),
            ("Mean demand", Enumerable.Range(0, _problem.Costs.Periods).Select(period => Figures.Number(MeanDemand(period)))),
            ("Optimal level", InUnits(_problem.OptimalLevels).Select(level => $"{level}")),
        ];
        if (given is not null)
        {
            columns.Add(("Given level", InUnits(given).Select(level => $"{level}")));
            columns.Add(("Adds to the gap", _problem.GapByPeriod(given).Select(Figures.Number)));
        }

        string[][] cells = [.. columns.Select(column => column.Cells.ToArray())];
        IEnumerable<string[]> rows = cells[0].Select((_, period) => cells.Select(column => column[period]).ToArray());
        TextTable.Print([.. columns.Select(column => column.Header)], rows, textColumns: 0);
    }

    private double MeanDemand(int period) =>
        _grid.Step * Enumerable.Range(0, _grid.Steps).Sum(level => 1 - _problem.Demand.ProbabilityAtMost(period, level));

    private double[] InUnits(ReadOnlySpan<int> levels) => [.. levels.ToArray().Select(level => _grid.InUnits(level))];
}
