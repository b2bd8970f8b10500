using System.CommandLine;
using System.Runtime;

namespace SimCluster.Cli;

internal static class FitCommand
{
    public static Command Create()
    {
        Argument<string> file = SalesFile();
        Option<string> folder = SharedOptions.RequiredOut();
        Option<bool> force = SharedOptions.Force();
        var flags = new FitFlags();
        var orderFlags = new OrderFlags();
        var learnerFlags = new FitLearnerFlags();
        var command =
            new Command("fit", "Learn stock levels or orders for every product and location in a file of sales.") { file, folder };
        foreach (Option option in flags.OfFit.Concat(orderFlags.All).Concat(learnerFlags.All).Append(force).Concat(flags.OfReader))
        {
            command.Add(option);
        }

        command.SetAction(async (parsed, cancellation) =>
        {
            FitSettings settings = flags.Settings(parsed);
            await using UserLearners users = learnerFlags.Read(parsed);
            settings = learnerFlags.AddTo(settings with { Orders = orderFlags.Settings(parsed, settings) }, parsed, users);
            (string? position, string? openOrders, string? current) = orderFlags.Paths(parsed);
            SalesReadOptions options = flags.ReadOptions(parsed, cancellation) with
            {
                NeedsSupplyTerms = settings.Orders is not null,
                IsForOrders = position is not null,
                Warehouse = settings.Orders?.Warehouse,
            };
            (string path, string output) = (parsed.GetValue(file)!, parsed.GetValue(folder)!);
            string[] inputs = Inputs(path, options, position, openOrders, current);
            using var results = new OutputFolder(output);
            results.RequireEmpty(parsed.GetValue(force));
            results.Protect(inputs, FitWriter.FileNames);
            using PositionFile? stock =
                position is null ? null : Interruptible.Read(() => new PositionFile(position, options, openOrders), cancellation);
            settings = settings.Orders is null ? settings : settings with
            {
                Orders = settings.Orders with
                {
                    Position = stock,
                    Current = current is null ? null : periods => new LevelsFile(current, periods, null, "current", options),
                },
            };

            FitResult fit = Fit(path, options, settings);
            FitWriter.Write(fit, path, results.Draft);
            results.Publish(WrittenFiles.Fit, last: FitWriter.Summary);
            FitPrinter.Print(fit, output);
            return ExitCode.Done;
        });
        return command;
    }

    public static Argument<string> SalesFile() => new("FILE") { Description = "Sales, as CSV, xlsx or Parquet. It may be zipped." };

    public static string[] Inputs(string path, SalesReadOptions options, params string?[] others)
    {
        string[] inputs = [.. new[] { path, options.InStockFile, options.CostFile }.Concat(others).OfType<string>(), .. options.Calendars];
        return inputs.Any(string.IsNullOrWhiteSpace)
            ? throw new BadInputException("FILE", "A file's name is empty. Give its path.")
            : inputs;
    }

    public static SalesTable Read(string path, SalesReadOptions options)
    {
        using var reading = new ProgressDisplay($"Reading {Path.GetFileName(path)}");
        return Interruptible.Read(() => SalesReader.Read(path, options, reading), options.Cancellation);
    }

    private static FitResult Fit(string path, SalesReadOptions options, FitSettings settings)
    {
        // Collecting garbage in the background would let it pile up, and nobody waits for a pause here.
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        SalesTable table = Read(path, options);
        using var fitting = new ProgressDisplay($"Fitting {table.Series.Count:N0} series");
        return Fitter.Fit(table, settings, fitting, options.Cancellation);
    }
}
