using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SimCluster.Fitting;

/// <summary>Fits every series of a table. Pools of series are independent, so no result depends on the threads.</summary>
internal static class Fitter
{
    private const long MostLevels = 50_000_000;

    /// <summary>A holdout scores these beside the chosen algorithm.</summary>
    private static readonly string[] HoldoutRivals = [FitSettings.KaplanMeier, "sales-as-demand", "greedy", "dp-ucb"];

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
            table = EmptyShelves.MarkedIn(table, position, notes);
        }

        (SalesTable recorded, var oneOffs) = (table, new OneOffSales(table));
        oneOffs.AddNote(notes);
        table = oneOffs.Rest;
        int firstHeldOut = FirstHeldOutStep(table, settings);
        string[] algorithms =
            [.. HoldoutRivals.Union([settings.Kind.Name]).OrderBy(name => !settings.Catalog[name].Has(LearnerTraits.NeedsNoStockCounts))];
        var fitter = new PoolFitter(recorded, oneOffs, settings, firstHeldOut, cancellation);
        int[][] pools = LearningPool.Partition(table, settings.Kind);
        var fits = new SeriesFit[table.Series.Count];
        var orders = new SeriesOrder?[fits.Length];
        var scores = new HoldoutScore[fits.Length][];
        var outcomes = new SeriesOutcome?[fits.Length];
        int done = 0;
        InParallel(pools.Length, pool =>
        {
            int[] members = pools[pool];
            SeriesEstimate[] estimates = [.. members.Select(index => Estimate(table.Series[index], settings))];
            (SeriesFit, SeriesOrder?)[] fitted = fitter.Fit(members, estimates);
            HoldoutScore[][] scored = settings.HoldoutEpisodes > 0 ? Score(table, members, fitter, firstHeldOut, algorithms, settings) : [];
            SeriesOutcome[] tested = fitter.Span is null ? [] : fitter.Backtest(members, estimates);
            foreach ((int place, int index) in members.Index())
            {
                (fits[index], orders[index]) = fitted[place];
                (scores[index], outcomes[index]) = (scored.ElementAtOrDefault(place) ?? [], tested.ElementAtOrDefault(place));
            }

            progress?.Report((double)Interlocked.Add(ref done, members.Length) / fits.Length);
        }, cancellation);

        // Algorithms that need no stock counts come first, so the shortest list of scores is one that every series has.
        int scored = scores.Where(score => score.Length > 0).Select(score => score.Length).DefaultIfEmpty().Min();
        Holdout? holdout = settings.HoldoutEpisodes == 0 ? null
            : scored > 0 ? new Holdout(firstHeldOut, algorithms[..scored], scores)
            : throw new BadInputException(
                "--holdout", "No series has records with stock both before and in those episodes. Try another number.");
        Backtest? backtest = fitter.Span is { } span ? new Backtest(span, [.. outcomes.OfType<SeriesOutcome>()]) : null;
        if (backtest?.Records == 0)
        {
            throw new BadInputException("--backtest", "No series has records both before and in those episodes. Try another number.");
        }

        OrderNotes.Add(notes, table, settings, fitter.HasYear, backtest);
        return new FitResult(table, settings, fits, holdout, [.. table.Notes, .. NotesOn(table, settings, fits, holdout), .. notes.Notes])
        {
            Orders = [.. orders.OfType<SeriesOrder>()],
            Backtest = backtest,
        };
    }

    private static int FirstHeldOutStep(SalesTable table, FitSettings settings)
    {
        int episodes = settings.EpisodesIn(table);
        return settings.HoldoutEpisodes < episodes
            ? (episodes - settings.HoldoutEpisodes) * settings.Periods
            : throw new BadInputException(
                "--holdout", $"Hold out fewer episodes than the {episodes} in the file, so that some are left to learn from.");
    }

    private static SeriesEstimate Estimate(SalesSeries series, FitSettings settings)
    {
        SeriesEstimate estimate = SeriesEstimate.Of(series, settings);
        string algorithm = settings.Learner.Algorithm;
        if (!estimate.Suits(settings.Kind))
        {
            throw new BadInputException(
                "--algorithm", $"{algorithm} needs stock counts, but {series.Name} has only stock-out flags. "
                + "Use forecast or kaplan-meier, which need only the flags, or add a column of stock.");
        }

        double largest = Math.Sqrt(settings.Kind.LargestProblem / settings.Periods);
        return estimate.Grid.Steps <= largest ? estimate : throw new BadInputException(
            "--algorithm", $"{algorithm} can take {(int)largest} levels over {settings.Periods} periods, but {series.Name} has "
            + $"{estimate.Grid.Steps}. Lower --max-stock or --grid-points, or use kaplan-meier.");
    }

    /// <summary>The estimates are made again without the held-out records, so that those do not even affect their grids.</summary>
    private static HoldoutScore[][] Score(
        SalesTable table, int[] members, PoolFitter fitter, int firstHeldOut, string[] algorithms, FitSettings settings)
    {
        SalesSeries[] series = [.. members.Select(index => table.Series[index])];
        (int Split, bool CanScore)[] splits = [.. series.Select(one => SplitAt(one, firstHeldOut))];
        if (!splits.Any(split => split.CanScore))
        {
            return [];
        }

        SeriesEstimate[] estimates =
            [.. series.Zip(splits, (one, at) => Estimate(one with { Records = one.Records[..at.Split] }, settings))];
        Policy[] forecast = settings.Kind.Has(LearnerTraits.Forecasts) ? fitter.HeldOutPolicies(members, estimates, firstHeldOut) : [];
        return [.. estimates.Select((estimate, place) => algorithms.Select(algorithm => settings.Catalog[algorithm])
            .Where(kind => splits[place].CanScore && estimate.Suits(kind))
            .Select(kind => kind.Has(LearnerTraits.Forecasts) ? forecast[place] : estimate.PolicyOf(kind))
            .Select(policy => HoldoutScore.Of(policy, estimate.Grid, estimate.Costs, series[place].Records.Span[splits[place].Split..]))
            .ToArray())];
    }

    /// <summary>How many records come before a step, and whether there are some with stock on both sides of it.</summary>
    private static (int Split, bool CanScore) SplitAt(SalesSeries series, int step)
    {
        (int split, bool canLearn, bool canScore) = (0, false, false);
        foreach (SalesRecord record in series.Records.Span)
        {
            split += record.Step < step ? 1 : 0;
            canLearn |= record.Stock > 0 && record.Step < step;
            canScore |= record.Stock > 0 && record.Step >= step;
        }

        return (split, canLearn && canScore);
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
}
