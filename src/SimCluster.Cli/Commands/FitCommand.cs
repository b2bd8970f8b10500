using System.CommandLine;

namespace SimCluster.Cli;

internal static class FitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "Sales, as CSV (also gzipped), xlsx or Parquet." };
        Option<string> folder = SharedOptions.RequiredOut();
        Option<bool> force = SharedOptions.Force();
        var flags = new FitFlags();
        var command = new Command("fit", "Learn stock levels for every product and location in a file of sales.") { file, folder };
        foreach (Option option in flags.OfFit.Append(force).Concat(flags.OfReader))
        {
            command.Add(option);
        }

        command.SetAction((parsed, cancellation) =>
        {
            FitSettings settings = flags.Settings(parsed);
            SalesReadOptions options = flags.ReadOptions(parsed, settings.Periods, cancellation);
            (string path, string output) = (parsed.GetValue(file)!, parsed.GetValue(folder)!);
            string[] inputs = [.. new[] { path, options.InStockFile, options.CostFile }.OfType<string>()];
            if (inputs.Any(string.IsNullOrWhiteSpace))
            {
                throw new BadInputException("fit", "A file's name is empty. Give its path.");
            }

            using var results = new OutputFolder(output);
            results.RequireEmpty(parsed.GetValue(force));
            results.Protect(inputs, FitWriter.FileNames);
            FitResult fit = Fit(path, options, settings);
            FitWriter.Write(fit, path, results.Draft);
            results.Publish(WrittenFiles.Fit, last: FitWriter.Summary);
            FitPrinter.Print(fit, output);
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static FitResult Fit(string path, SalesReadOptions options, FitSettings settings)
    {
        SalesTable table;
        using (var reading = new ProgressDisplay($"Reading {Path.GetFileName(path)}"))
        {
            table = SalesReader.Read(path, options, reading);
        }

        using var fitting = new ProgressDisplay($"Fitting {table.Series.Count:N0} series");
        return Fitter.Fit(table, settings, fitting, options.Cancellation);
    }
}
