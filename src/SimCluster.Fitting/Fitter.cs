using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SimCluster.Fitting;

/// <summary>Fits every series of a table. Pools of series are independent, so no result depends on the threads.</summary>
internal static class Fitter
{
    private const long MostLevels = 50_000_000;

    public static FitResult Fit(
        SalesTable table, FitSettings settings, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        settings = settings.For(table);
        if ((long)table.Series.Count * settings.Periods > MostLevels)
        {
            throw new BadInputException(
                "--periods", $"The result would have over {MostLevels:N0} levels. Split the file by product or location.");
        }

        var notes = new NoteBook();
        if (settings.Orders?.Position is { } position)
        {
            position.Check(table.Series, settings.Orders.TermsOf, notes);
            table = EmptyShelves.MarkedIn(table, position, series => settings.Orders.TermsOf(series).ShelfLife != 1, notes);
        }

        var oneOffs = new OneOffSales(table);
        oneOffs.AddNote(notes);
        var job = new FitJob(oneOffs.Rest, settings, cancellation);
        HoldoutTest? holdoutTest = settings.HoldoutEpisodes > 0 ? new HoldoutTest(job) : null;
        OrderTest? orderTest = settings.Orders?.BacktestEpisodes > 0 ? new OrderTest(job, recorded: table) : null;
        var fitter = new LevelFitter(job, oneOffs);
        int[][] pools = LearningPool.Partition(table, settings.Kind);
        var results = new SeriesResult[table.Series.Count];
        int done = 0;
        InParallel(pools.Length, pool =>
        {
            int[] members = pools[pool];
            SeriesEstimate[] estimates = [.. members.Select(index => SeriesEstimate.Checked(job.Table.Series[index], settings))];
            (HoldoutScore[][]? scores, SeriesOutcome[]? outcomes) = (holdoutTest?.Score(members), orderTest?.Play(members, estimates));
            foreach ((int place, (SeriesFit fit, SeriesOrder? order)) in fitter.Fit(members, estimates).Index())
            {
                results[members[place]] = new SeriesResult(fit, order, scores?[place], outcomes?[place]);
            }

            progress?.Report((double)Interlocked.Add(ref done, members.Length) / results.Length);
        }, cancellation);

        SeriesFit[] fits = [.. results.Select(result => result.Fit)];
        Holdout? holdout = holdoutTest?.Total([.. results.Select(result => result.Scores!)]);
        Backtest? backtest = orderTest?.Total([.. results.Select(result => result.Outcome!)]);
        OrderNotes.Add(notes, table, settings, fitter.HasYear, backtest);
        return new FitResult(
            job.Table, settings, fits, holdout, [.. table.Notes, .. NotesOn(table, settings, fits, holdout), .. notes.Notes])
        {
            Orders = [.. results.Select(result => result.Order).OfType<SeriesOrder>()],
            Backtest = backtest,
        };
    }

    /// <summary>If several series have a mistake, the first in order is reported, so that the message is always the same.</summary>
    private static void InParallel(int count, Action<int> work, CancellationToken cancellation)
    {
        var failures = new ConcurrentDictionary<long, BadInputException>();
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        ParallelLoopResult loop = Parallel.For(0, count, options, (index, state) =>
        {
            try
            {
                work(index);
            }
            catch (BadInputException mistake)
            {
                failures[index] = mistake;
                state.Break();
            }
        });
        if (loop.LowestBreakIteration is { } first)
        {
            ExceptionDispatchInfo.Throw(failures[first]);
        }
    }

    private static IReadOnlyList<SalesNote> NotesOn(SalesTable table, FitSettings settings, SeriesFit[] fits, Holdout? holdout)
    {
        var notes = new NoteBook();
        notes.Count(
            "own_costs", table.Series.Count(series => (series.HoldingCost ?? series.LostSaleCost) is not null),
            "Series with costs from a file",
            "Those take the place of --holding and --lost-sale.");
        notes.Count(
            "own_max_stock", table.Series.Count(series => series.MaxStock is not null), "Series with a largest level from a file",
            "It takes the place of --max-stock.");
        notes.Count(
            "on_grid", fits.Count(fit => fit.GridStep != 1), "Series that sell fractions or thousands",
            "Their levels are rounded up to a multiple of grid_step in series.csv. Raise --grid-points for a smaller step.");
        notes.Count(
            "no_range", fits.Count(fit => !fit.HasRange && settings.Orders is null), "Series with stock-out flags but no stock counts",
            "Their low_level and high_level are blank, and a holdout leaves out greedy and dp-ucb, because those need the counts.");
        notes.Count(
            "not_held_out", holdout?.BySeries.Count(scores => scores.Length == 0) ?? 0, "Series left out of the holdout",
            "They need a record with stock on the shelf both before the held-out episodes and within them.");
        return notes.Notes;
    }

    private sealed record SeriesResult(SeriesFit Fit, SeriesOrder? Order, HoldoutScore[]? Scores, SeriesOutcome? Outcome);
}
