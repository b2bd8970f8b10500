namespace SimCluster.Sales;

/// <summary>Takes a scanned file through the rules, from its rows to its series.</summary>
internal sealed class SeriesBuilder
{
    private readonly ScannedTable _sales;
    private readonly TableLayout _layout;
    private readonly SalesReadOptions _options;

    private readonly CostFile? _costs;
    private readonly FileCalendars? _calendars;
    private readonly SeriesKey[] _launches, _warehouses;
    private readonly (int Step, int RowStep)? _today;

    private readonly RuleCounts _counts = new();

    public SeriesBuilder(ScannedTable sales, CostFile? costs, SalesReadOptions options)
    {
        (_sales, _layout, _options) = (sales, sales.Layout, sales.Times.IsEpisodic ? AsRecorded(options) : options);
        StrayDates.Drop(sales.Rows.BySeries(sales.Keys.Count, sales.Times.PositionOf), sales.Times, sales.Notes);
        Timeline = new Timeline(sales.Times, sales.Path, options, sales.Notes);
        RowTimeline = Timeline.OfShorterRows(sales.Path) ?? Timeline;
        long mostCells = options.IsBacktest ? SalesLimits.CellsOfReplay : SalesLimits.Cells;
        if ((long)RowTimeline.StepCount * sales.Keys.Count > mostCells)
        {
            throw SalesLimits.Exceeded(sales.Path, mostCells, "series times steps");
        }

        (Dates, StepDates rowDates, _costs) = (new StepDates(Timeline, sales), new StepDates(RowTimeline, sales), costs);
        _today = options.AsOf is { } day ? (OrderDay.StepOf(day, Dates), OrderDay.StepOf(day, rowDates)) : null;
        costs?.Read([.. sales.Keys.Union(WarehousesOf(sales.Keys))], Dates);
        int newFrom = (_today?.Step ?? Timeline.StepCount) - (int)Dates.StepsIn(Listing.DaysNew);
        _launches = options.IsForOrders ? [.. costs?.Launches(sales.Keys, newFrom).Where(IsShop) ?? []] : [];
        _warehouses = WarehousesOf([.. sales.Keys, .. _launches]);
        _calendars = FileCalendars.Of(sales, [.. sales.Keys.Concat(_launches).Union(_warehouses)], Dates, rowDates, options);
    }

    public StepDates Dates { get; }

    public Spill Spill { get; } = new();

    /// <inheritdoc cref="SalesTable.SalesEnd"/>
    public int SalesEnd { get; private set; }

    public Timeline Timeline { get; }

    /// <summary>The steps of the rows themselves. The rules work on these, before any are added up to weeks or months.</summary>
    public Timeline RowTimeline { get; }

    public SalesSeries[] Build(InStockFile? flags, Action<double> progress)
    {
        (int[] kept, int reach) = Survey(share => progress(share / 4));
        _sales.Notes.Count("warehouse_sales", _sales.Keys.Count(key => !IsShop(key)), "Series of the warehouse in the sales file",
            "They were left out, since its orders come from the shops' forecasts.");
        SeriesKey[] keys = [.. kept.Select(index => _sales.Keys[index])];
        RefuseIf(reach == 0);
        _sales.Notes.Count("after_as_of", reach - _today?.RowStep ?? 0, "Dates of sales from --as-of on", "They were left out.");
        reach = Math.Min(reach, _today?.RowStep ?? reach);

        (KeptRecords[] merged, Announcements[] announced, bool[] hasStockData) =
            Merge(kept, flags, reach, share => progress((1 + share) / 4));
        LongerSteps? longer = RowTimeline == Timeline ? null : new LongerSteps(RowTimeline, Timeline, reach);
        bool isTillLog = _layout.CountsRows || (_options.RepeatedRows is null or RepeatedRowRule.Sum && !_counts.RepeatsAreCopies
            && 10 * _counts.RepeatedRows > _sales.Rows.Count);
        JudgedSeries[] judged = new Histories(_sales.Path, reach, RowTimeline.Cadence, longer, _options, _counts, Spill)
            .Judge(keys, merged, announced, location => _calendars?.OpeningsOf(location) ?? [], isTillLog);
        RefuseIf(_counts.Records == 0);
        if (longer is null)
        {
            ShortSteps.Scale(judged, reach, Timeline, _counts, Spill);
        }

        SalesEnd = longer?.StepCount ?? reach;
        SalesSeries[] all =
        [
            .. Those(kept, _sales.Offers.BySeries(_sales.Keys.Count, time => StepOf(time, Timeline), Timeline.StepCount))
                .Select((offers, place) => Describe(keys[place], kept[place], judged[place], offers, hasStockData[place])),
        ];
        _counts.AddNotes(_sales.Notes, _options, all);
        var shutDays = all.DistinctBy(series => series.Location).ToDictionary(series => series.Location, series => series.ShutDays);
        all = [.. all, .. _launches.Select(key =>
        {
            var unsold = new JudgedSeries(default, shutDays.GetValueOrDefault(key.Location, ShutDays.Never), IsDelisted: false);
            return Describe(key, index: -1, unsold, ([], []), hasStockData: true) with { IsLocationAssumed = !_costs!.HasRowFor(key) };
        })];
        _costs?.AddNotes([.. _sales.Keys, .. _launches, .. _warehouses], _sales.Notes);
        return [.. all, .. _warehouses.Select(key => Describe(key, index: -1, new(default, ShutDays.Never, false), ([], []), true))];
    }

    private bool IsShop(SeriesKey key) => !key.Location.Equals(_options.Warehouse, StringComparison.OrdinalIgnoreCase);

    private SeriesKey[] WarehousesOf(IEnumerable<SeriesKey> series) => _options.Warehouse is { } name
        ? [.. series.Where(IsShop).Select(key => key with { Location = name }).Distinct()]
        : [];

    /// <summary>A series with all that the other files say of it. One that is still to be launched has no index in the sales.</summary>
    private SalesSeries Describe(
        SeriesKey key, int index, JudgedSeries judged, (SortedDictionary<int, string>, float[]) offers, bool hasStockData)
    {
        SeriesTerms terms = (_costs?.For(key, Dates) ?? default).Or(_sales.Terms.GetValueOrDefault(index));
        (int steps, int[] closed) = (Math.Max(SalesEnd, _today?.Step ?? 0), _calendars?.ClosedSteps(key.Location) ?? []);
        (SortedDictionary<int, string> promotions, float[] paid) = offers;
        float[] prices = _calendars?.AddOffers(key, promotions, paid, steps) ?? paid;
        return new SalesSeries(key.Product, key.Location, steps, judged.Records)
        {
            HoldingCost = terms.Holding,
            LostSaleCost = terms.LostSale,
            MaxStock = terms.MaxStock,
            Supply = terms.Supply,
            Listing = terms.Listing ?? Listing.None,
            Closures = closed.Length > 0 || terms.Listing?.LastStep is not null ? new Closures(closed, terms.Listing?.LastStep) : null,
            Fault = terms.Fault ?? _calendars?.FaultOf(key),
            Group = terms.Group,
            HasStockData = hasStockData,
            PromotedSteps = [.. promotions.Keys],
            PromotionKinds = promotions.Values.Any(kind => kind != "") ? [.. promotions.Values] : [],
            Prices = prices,
            Events = _calendars?.EventsOf(key) ?? [],
            StockedShares =
                RowTimeline == Timeline ? [.. _sales.StockedShares[index].Select(row => (StepOf(row.Time, Timeline), row.Share))] : [],
            ShutDays = judged.ShutDays,
            IsDelisted = judged.IsDelisted,
        }.WithOffersIn(Spill);
    }

    /// <summary>Episodes are trials, which need not follow one another in time. Their zeros and gaps tell nothing.</summary>
    private static SalesReadOptions AsRecorded(SalesReadOptions options) => options with
    {
        MissingRows = options.MissingRows ?? MissingRowRule.NoRecord,
        ClosedDays = options.ClosedDays ?? KeepRule.Keep,
        LeadingZeros = options.LeadingZeros ?? KeepRule.Keep,
        ZeroRuns = options.ZeroRuns ?? KeepRule.Keep,
    };

    /// <summary>The items with these numbers, which are in order. It goes through them all.</summary>
    private static IEnumerable<T> Those<T>(int[] numbers, IEnumerable<T> items) =>
        items.Where((_, index) => numbers.BinarySearch(index) >= 0);

    private int StepOf(int time, Timeline timeline) => _sales.Times.Has(time) ? timeline.StepOf(time) : RawRows.Dropped;

    private IEnumerable<RawRow[]> Rows(Action<double> progress) =>
        _sales.Rows.BySeries(_sales.Keys.Count, time => StepOf(time, RowTimeline)).Select((rows, index) =>
        {
            _options.Cancellation.ThrowIfCancellationRequested();
            progress((double)index / _sales.Keys.Count);
            return rows;
        });

    /// <summary>Finds the series that are no totals, how far they reach, and how the file was kept.</summary>
    private (int[] Kept, int Reach) Survey(Action<double> progress)
    {
        bool blanksAreZero = _options.Blanks == BlankRule.Zero && _layout[ColumnRole.Promotion] < 0 && _layout[ColumnRole.Open] < 0
            && _layout[ColumnRole.Price] < 0;
        (FileReach reach, RowHabits habits) = (new(RowTimeline.StepCount, blanksAreZero), new());
        (double[] checksums, bool[] hasRows) = (new double[_sales.Keys.Count], new bool[_sales.Keys.Count]);
        foreach ((int index, RawRow[] rows) in Rows(progress).Index())
        {
            (checksums[index], hasRows[index]) = (TotalSeries.Checksum(rows), rows.Length > 0);
            reach.Add(rows);
            habits.Add(rows);
        }

        int[] others =
            [.. new TotalSeries(_sales.Keys, checksums).Others(_options, _sales.Notes).Where(index => IsShop(_sales.Keys[index]))];
        if (others.Length < checksums.Length)
        {
            reach = new FileReach(RowTimeline.StepCount, blanksAreZero);
            foreach (RawRow[] rows in Those(others, Rows(_ => { })))
            {
                reach.Add(rows);
            }
        }

        _counts.IsClosingStock = _layout[ColumnRole.Stock] is >= 0 and int stock
            && ((_options.StockAt ?? ColumnNames.TimingOf(_layout.Header.Names[stock])) is { } timing
                ? timing == StockTiming.Closing
                : habits.StockIsClosing);
        _counts.RepeatsAreCopies = _options.RepeatedRows is null && _sales.Skipped.Heading is null && !_layout.CountsRows
            && habits.RepeatsAreCopies(_layout.Unused.Length > 0 || _layout[ColumnRole.Price] >= 0);
        return ([.. others.Where(index => hasRows[index])], reach.Find(RowTimeline.Cadence, _sales.Notes));
    }

    private Announcements AnnouncementsOf(int series, RawRow[] rows, int reach)
    {
        RawRow[] toCome = rows[(Array.FindLastIndex(rows, row => row.Time < reach) + 1)..];
        (int Step, bool IsShut)[] days =
        [
            .. _sales.Openings[series].Where(row => _sales.Times.Has(row.Time)).Select(row => (RowTimeline.StepOf(row.Time), row.IsShut)),
            .. toCome.Where(row => row.Sales == RawRow.Shut).Select(row => (row.Time, true)),
        ];
        return new Announcements(
            days, toCome.Any(row => (_layout.Kind == SalesLayout.Long || row.Sales > 0) && !days.Contains((row.Time, true))));
    }

    private (KeptRecords[], Announcements[], bool[] HasStockData) Merge(int[] kept, InStockFile? flags, int reach, Action<double> progress)
    {
        var rules = new RecordRules(_options, reach, _counts)
        {
            HasFlags = flags is not null || _layout[ColumnRole.InStock] >= 0,
            BlanksAreMissingRows = _options.Blanks is null && _layout.Kind != SalesLayout.Long,
        };
        RawRow[][] firstSeries = [.. Rows(_ => { }).Take(20)];
        (var records, var announced, bool[] hasStockData) =
            (new KeptRecords[kept.Length], new Announcements[kept.Length], new bool[kept.Length]);

        // In a list of stock movements, what looks like a return is mostly a delivery.
        bool cancels = _options is { Returns: null, SalesSign: not SalesSign.Negative };
        foreach ((int place, RawRow[] rows) in Those(kept, Rows(progress)).Index())
        {
            announced[place] = AnnouncementsOf(kept[place], rows, reach);
            _counts.CancelledSales += cancels ? CancelledSales.TakeBack(rows, RowTimeline.Cadence) : 0;
            (Memory<SalesRecord> merged, hasStockData[place]) = rules.Apply(rows, flags?.For(_sales.Keys[kept[place]]));
            records[place] = KeptRecords.Pack(merged.Span, Spill);
        }

        _sales.Rows.Discard();

        if (!_counts.RepeatsAreCopies && _sales.Times.Years is not { JoinsWeekZero: true })
        {
            new AddedRows(_sales, _options).Check(_counts.RepeatedRows, firstSeries);
        }

        return (records, announced, hasStockData);
    }

    private void RefuseIf(bool hasNoRecord)
    {
        if (hasNoRecord)
        {
            throw new BadInputException(
                _sales.Path, $"No record is usable: {_layout.Header.Quote([_layout.Values[0]])} is blank throughout, "
                + $"or the rules left every row out. Check the export, or name another column with {_options.Spell("sales_column")}.");
        }
    }
}
