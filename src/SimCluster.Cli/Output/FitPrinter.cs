namespace SimCluster.Cli;

internal static class FitPrinter
{
    private const int MostRows = 12;

    public static void PrintNotes(IEnumerable<SalesNote> notes)
    {
        foreach (SalesNote note in notes)
        {
            Terminal.Note($"{(note.IsWarning ? "warning" : "note")}: {note.Text}");
        }
    }

    public static void Print(FitResult fit, string folder)
    {
        // A warning would be lost among the notes.
        PrintNotes(fit.Notes.OrderBy(note => note.IsWarning));
        foreach (string warning in fit.Orders.Length > 0 ? OrderText.Warnings(fit) : FitText.Warnings(fit))
        {
            Terminal.Warn(warning);
        }

        Terminal.Result(FitText.Heading(fit));
        if (fit.Orders.Length > 0)
        {
            OrderPrinter.PrintOrders(fit);
        }
        else
        {
            PrintLevels(fit);
        }

        Terminal.Result();
        if (fit.Orders.Length > 0)
        {
            Terminal.Result($"Orders: {Path.Combine(folder, OrderWriter.Orders)}");
        }

        if (fit.Settings.Horizon > 0)
        {
            Terminal.Result($"Forecast: {Path.Combine(folder, ForecastWriter.Forecast)}");
        }

        Terminal.Result($"Levels: {Path.Combine(folder, FitWriter.Levels)}");
        Terminal.Result($"Report: {Path.Combine(folder, FitWriter.Report)}");
        if (fit.Backtest is { } backtest)
        {
            OrderPrinter.PrintBacktest(fit, backtest);
        }
    }

    private static void PrintLevels(FitResult fit)
    {
        Terminal.Result(FitText.Finding(fit));
        Terminal.Result();
        if (fit.Series is [SeriesFit only] && only.Periods.Length <= MostRows)
        {
            TextTable.Print(FitText.PeriodHeaders, FitText.PeriodRows(fit, only), textColumns: 2);
        }
        else
        {
            TextTable.Print(FitText.SeriesHeaders, fit.ToLookAtFirst(MostRows).Select(FitText.SeriesRow), textColumns: 3);
        }

        if (fit.Series.Length > MostRows)
        {
            Terminal.Result($"These are the {MostRows} to look at first, of {Figures.Count(fit.Series.Length)}.");
        }

        if (fit.Holdout is { } holdout)
        {
            Terminal.Result();
            Terminal.Result(FitText.HoldoutHeading(fit, holdout));
            TextTable.Print(FitText.HoldoutHeaders, FitText.HoldoutRows(holdout));
            Terminal.Result(FitText.HoldoutVerdict(holdout));
        }
    }
}
