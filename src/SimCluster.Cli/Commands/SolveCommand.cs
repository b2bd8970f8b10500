using System.CommandLine;
using System.Globalization;

namespace SimCluster.Cli;

internal static class SolveCommand
{
    private const int HighestRealLevel = 1_000_000;

    /// <summary>Nearly all of this command's time goes to compiling code. Another core can compile the reader in the meantime.</summary>
    public static void WarmUp() => _ = Task.Run(() => RunPlanner.Parse(
        "{episodes: 1, periods: 1, max_stock: 1, costs: {holding: 1, lost_sale: 1}, demand: {type: poisson, mean: 1},"
        + " learners: [{algorithm: optimal}]}"));

    public static Command Create()
    {
        var scenario = new Argument<string>("SCENARIO") { Description = "The scenario file. It needs no episodes or learners." };
        var levels = new Option<string>("--levels")
        {
            HelpName = "3,4,5",
            Description = "A level for each period, to compare with the optimum.",
        };
        var reorderPoints = new Option<string>("--reorder-points")
        {
            HelpName = "1,2,3",
            Description = "With supply and --levels: for each period, the highest inventory position at which to order.",
        };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        Option<string[]> overrides = SharedOptions.Set();
        var command = new Command(
            "solve", "Give the optimal levels and cost of a scenario's first product-location, and the gap of given levels.")
        {
            scenario, levels, reorderPoints, json, overrides,
        };
        command.SetAction((parsed, cancellation) =>
        {
            FirstProductLocation first = Interruptible.Read(
                () => RunPlanner.ReadFirst(parsed.GetValue(scenario)!, parsed.GetValue(overrides) ?? [], cancellation), cancellation);
            int[]? given = parsed.GetValue(levels) is { } text ? ReadLevels(levels.Name, text, first.Plan.Setup) : null;
            int[]? points = parsed.GetValue(reorderPoints) is { } typed ? ReadReorderPoints(typed, given, first.Plan.Setup) : null;
            Warn(first);
            if (first.Plan.Setup.Supply is null)
            {
                var printer = new SolutionPrinter(first, given);
                (parsed.GetValue(json) ? (Action)printer.PrintJson : printer.PrintText)();
            }
            else
            {
                SupplySolutionPrinter printer = SolveRealShelf(parsed.GetValue(scenario)!, first, given, points, cancellation);
                (parsed.GetValue(json) ? (Action)printer.PrintJson : printer.PrintText)();
            }

            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static SupplySolutionPrinter SolveRealShelf(
        string path, FirstProductLocation first, int[]? levels, int[]? points, CancellationToken cancellation)
    {
        (InventoryProblem known, SupplyTerms terms) = (first.Plan.Setup.Problem, first.Plan.Setup.Supply!);
        var problem = new SupplyProblem(known.Demand, known.Costs, terms);
        SupplySolution.Check(problem, path);
        PricedLevels? given = levels is null ? null : new PricedLevels(
            levels,
            points,
            RuleCost.Of(
                new OrderUpTo(levels, points), new SupplyProblem(known.Demand, known.Costs, terms, mergesLikePeriods: false), cancellation)
                ?? throw new BadInputException(
                    "--levels", "These levels reach too many states to price exactly. Lower them, or run them as fixed."));
        return new SupplySolutionPrinter(first, problem, SupplySolution.Of(problem, cancellation), given);
    }

    private static int[] ReadReorderPoints(string text, int[]? levels, ProductLocationSetup setup)
    {
        const string Flag = "--reorder-points";
        if (levels is null || setup.Supply is null)
        {
            throw new BadInputException(
                Flag, levels is null ? "Give --levels too." : "It needs a scenario with supply or a cost of ordering.");
        }

        int[] points = ReadLevels(Flag, text, setup);
        int above = Enumerable.Range(0, points.Length).FirstOrDefault(period => points[period] > levels[period], -1);
        return above < 0 ? points : throw new BadInputException(Flag, $"The one for period {above + 1} is above its level. Lower it.");
    }

    private static int[] ReadLevels(string flag, string text, ProductLocationSetup setup)
    {
        string[] typed = text.Trim().Trim('[', ']').Split(',', StringSplitOptions.TrimEntries);
        return typed.Length == setup.Periods
            ? [.. typed.Select(level => ReadLevel(flag, level, setup))]
            : throw new BadInputException(
                flag, $"Give {setup.Periods} levels, one for each period, with commas between. This has {typed.Length}.");
    }

    /// <summary>On a real shelf a level covers several periods, so max_stock does not cap it.</summary>
    private static int ReadLevel(string flag, string text, ProductLocationSetup setup)
    {
        StockGrid grid = setup.Grid;
        double top = setup.Supply is null ? grid.Top : grid.InUnits(HighestRealLevel);
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double level)
            && level >= 0 && level <= top && (!grid.IsExact || double.IsInteger(level))
            ? setup.Supply is null ? grid.LevelOf(level) : (int)Math.Ceiling(grid.InSteps(level))
            : throw new BadInputException(
                flag,
                $"{Wording.Quote(text)} will not do. Give {(grid.IsExact ? "whole " : "")}numbers from 0 to "
                + $"{(setup.Supply is null ? "max_stock, " : "")}{top}.");
    }

    private static void Warn(FirstProductLocation first)
    {
        ProductLocationSetup setup = first.Plan.Setup;
        foreach (PlanNote note in first.Notes)
        {
            Terminal.Note($"{(RunNotes.IsWarning(note) ? "warning" : "note")}: {note.Text}");
        }

        if (setup.Movement is not null)
        {
            Terminal.Note("note: This is for an ordinary episode. It leaves out the demand's trend, year, shifts and promotions.");
        }

        if (setup.Opening != default && setup.Supply is null)
        {
            Terminal.Note("note: Costs and gaps are from no opening stock. The optimal levels are the same for any opening_stock.");
        }
    }
}
