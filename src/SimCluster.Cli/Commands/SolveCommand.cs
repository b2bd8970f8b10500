using System.CommandLine;
using System.Globalization;

namespace SimCluster.Cli;

internal static class SolveCommand
{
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
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        Option<string[]> overrides = SharedOptions.Set();
        var command = new Command(
            "solve", "Give the optimal levels and cost of a scenario's first product-location, and the gap of given levels.")
        {
            scenario, levels, json, overrides,
        };
        command.SetAction((parsed, cancellation) =>
        {
            FirstProductLocation first = Interruptible.Read(
                () => RunPlanner.ReadFirst(parsed.GetValue(scenario)!, parsed.GetValue(overrides) ?? [], cancellation), cancellation);
            int[]? given = parsed.GetValue(levels) is { } text ? ReadLevels(text, first.Plan.Setup) : null;
            Warn(first);
            var printer = new SolutionPrinter(first, given);
            (parsed.GetValue(json) ? (Action)printer.PrintJson : printer.PrintText)();
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static int[] ReadLevels(string text, ProductLocationSetup setup)
    {
        string[] typed = text.Trim().Trim('[', ']').Split(',', StringSplitOptions.TrimEntries);
        return typed.Length == setup.Periods
            ? [.. typed.Select(level => ReadLevel(level, setup.Grid))]
            : throw new BadInputException(
                "--levels", $"Give {setup.Periods} levels, one for each period, with commas between. This has {typed.Length}.");
    }

    private static int ReadLevel(string text, StockGrid grid) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double level)
        && level >= 0 && level <= grid.Top && (!grid.IsExact || double.IsInteger(level))
            ? grid.LevelOf(level)
            : throw new BadInputException(
                "--levels",
                $"{Wording.Quote(text)} will not do. Give {(grid.IsExact ? "whole " : "")}numbers from 0 to max_stock, {grid.Top}.");

    private static void Warn(FirstProductLocation first)
    {
        ProductLocationSetup setup = first.Plan.Setup;
        foreach (PlanNote note in first.Notes)
        {
            Terminal.Note($"{(RunNotes.IsWarning(note) ? "warning" : "note")}: {note.Text}");
        }

        if (setup.Opening != default)
        {
            Terminal.Note("note: Costs and gaps are from no opening stock. The optimal levels are the same for any opening_stock.");
        }
    }
}
