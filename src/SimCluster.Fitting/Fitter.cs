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
        WarehouseMaker? warehouses = null;
        if (settings.Orders is { Position: { } position } orders)
        {
            position.Read(table, series => (int)(orders.TermsOf(series).LeadTime ?? 0), notes);
            table = SupplierRecords.AddTo(table, orders, notes);
            warehouses = orders.Warehouse is null ? null : new WarehouseMaker(table, settings);
            settings =
                settings with { Orders = orders with { WarehouseOf = warehouses is null ? null : warehouses.Setups.GetValueOrDefault } };
            table = WithPosition(warehouses?.Shops ?? table, settings, position, notes);
        }
        else
        {
            table = settings.Checked(table);
        }

        var oneOffs = new OneOffSales(table);
        oneOffs.AddNote(notes);
        var job = new FitJob(oneOffs.Rest, settings, cancellation);
        HoldoutTest? holdoutTest = settings.HoldoutEpisodes > 0 ? new HoldoutTest(job) : null;
        OrderTest? orderTest = settings.Orders?.BacktestEpisodes > 0 ? new OrderTest(job, recorded: table, notes) : null;
        SalesTable learned = settings.Orders?.Position is null ? job.Table : ForTonight(job.Table, settings.Orders, notes);
        var fitter = new LevelFitter(job with { Table = learned }, oneOffs);
        if (settings.Orders?.OwnLearner is not null)
        {
            orderTest?.PlayOwnLearner();
            fitter.Orders?.AskOwnLearner(new OwnPlay(job with { Table = learned }, fitter.Calendar));
        }

        int[][] pools = LearningPool.Partition(table, settings.Kind);
        int[][][] together = warehouses is null
            ? [.. pools.Chunk(1)]
            : [.. pools.GroupBy(pool => table.Series[pool[0]].Product, (_, ofProduct) => ofProduct.ToArray())];
        (var results, var ofWarehouses, int done) = (new SeriesResult[table.Series.Count], new SeriesOrder?[together.Length], 0);
        InOrder.ForEach(together.Length, part =>
        {
            (int Index, SeriesPlayer? Player)[] shops = [.. together[part].SelectMany(FitPool)];
            if (warehouses is not null)
            {
                SeriesOrder[] shipments = [.. shops.Select(shop => results[shop.Index].Order!)];
                ofWarehouses[part] = warehouses.Plan(fitter.Orders!, [.. shops.Select(shop => shop.Player!)], shipments);
                foreach (((int index, _), SeriesOrder shipment) in shops.Zip(shipments))
                {
                    results[index] = results[index] with { Order = shipment };
                }
            }

            progress?.Report((double)Interlocked.Add(ref done, shops.Length) / results.Length);
        }, cancellation);

        SeriesFit[] fits = [.. results.Select(result => result.Fit)];
        Holdout? holdout = holdoutTest?.Total([.. results.Select(result => result.Scores!)]);
        Backtest? backtest = orderTest?.Total();
        OrderNotes.Add(notes, table, settings, fitter.HasYear, backtest);
        return new FitResult(table, settings, fits, holdout, [.. table.Notes, .. NotesOn(table, settings, fits, holdout), .. notes.Notes])
        {
            Orders = SupplierOrder.MeetLeastValues([.. results.Select(result => result.Order).OfType<SeriesOrder>()]),
            WarehouseOrders = SupplierOrder.MeetLeastValues([.. ofWarehouses.OfType<SeriesOrder>()]),
            Backtest = backtest,
        };

        IEnumerable<(int Index, SeriesPlayer? Player)> FitPool(int[] members)
        {
            SeriesEstimate[] estimates = [.. members.Select(index => SeriesEstimate.Checked(learned.Series[index], settings))];
            HoldoutScore[][]? scores = holdoutTest?.Score(members);
            orderTest?.Play(members, estimates);
            foreach ((int place, (SeriesFit fit, SeriesOrder? order, SeriesPlayer? player)) in fitter.Fit(members, estimates).Index())
            {
                results[members[place]] = new SeriesResult(fit, order, scores?[place]);
                yield return (members[place], player);
            }
        }
    }

    private static SalesTable WithPosition(SalesTable table, FitSettings settings, PositionFile position, NoteBook notes)
    {
        Func<SalesSeries, SeriesSupply> termsOf = settings.Orders!.TermsOf;
        table = settings.Checked(Launches.InTheirShops(table, position));
        SalesSeries[] lacking = [.. table.Series.Where(series => position.For(series) is null)];
        notes.Count("warning_no_position", lacking.Length, "Series with no row in the position file, or with blank stock",
            $"Their order is left blank. One is {lacking.FirstOrDefault()?.Name}.");
        notes.Count(
            "position_no_age",
            table.Series.Count(series => termsOf(series).ShelfLife > 1
                && position.For(series)?.Lots.Any(lot => lot is { Age: null, LastStep: null, Quantity: > 0 }) == true),
            "Series with a shelf life and stock of no given age",
            "Its age was worked out from the latest stock and sales. A column expiry_date would be surer.");
        return EmptyShelves.MarkedIn(table, position, series => termsOf(series).ShelfLife != 1, notes);
    }

    /// <summary>What only tonight's orders may go by, since a test of the past must not.</summary>
    private static SalesTable ForTonight(SalesTable table, OrderSettings orders, NoteBook notes)
    {
        SalesSeries[] withLots =
            [.. table.Series.Select(series => ShelfStock.WithRoomForLots(series, orders.Position!.For(series), orders.TermsOf(series)))];
        return Launches.WithBorrowedPasts(table with { Series = withLots }, notes);
    }

    private static IReadOnlyList<SalesNote> NotesOn(SalesTable table, FitSettings settings, SeriesFit[] fits, Holdout? holdout)
    {
        var notes = new NoteBook();
        notes.Count(
            "own_costs", table.Series.Count(series => (series.HoldingCost ?? series.LostSaleCost) is not null),
            "Series with costs from a file",
            "They are its holding and lost_sale, or else follow from its unit cost and price.");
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

    private sealed record SeriesResult(SeriesFit Fit, SeriesOrder? Order, HoldoutScore[]? Scores);
}
