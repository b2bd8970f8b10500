namespace SimCluster.Sales;

/// <summary>Takes a scanned file through the rules, from its rows to its series.</summary>
internal sealed class SeriesBuilder
{
    private readonly ScannedTable _sales;
    private readonly TableLayout _layout;
    private readonly SalesReadOptions _options;
    private readonly RawRow[][] _rows;
    private readonly CostFile? _costs;
    private readonly FileCalendars? _calendars;
    private readonly SeriesKey[] _launches;
    private readonly (int Step, int RowStep)? _today;
    private readonly Dictionary<int, int> _steps = [];
    private readonly RuleCounts _counts = new();

    public SeriesBuilder(ScannedTable sales, CostFile? costs, SalesReadOptions options)
    {
        (_sales, _layout, _options) = (sales, sales.Layout, sales.Times.IsEpisodic ? AsRecorded(options) : options);
        _rows = sales.Rows.BySeries(sales.Keys.Count, sales.Times.PositionOf);
        StrayDates.Drop(_rows, sales.Times, sales.Notes);
        Timeline = new Timeline(sales.Times, sales.Path, options, sales.Notes);
        RowTimeline = Timeline.OfShorterRows(sales.Path) ?? Timeline;
        if ((long)RowTimeline.StepCount * sales.Keys.Count > SalesLimits.Cells)
        {
            throw SalesLimits.Exceeded(sales.Path, SalesLimits.Cells, "series times steps");
        }

        RowTimeline.TurnIntoSteps(_rows);
        (Dates, StepDates rowDates, _costs) = (new StepDates(Timeline, sales), new StepDates(RowTimeline, sales), costs);
        _today = options.AsOf is { } day ? (OrderDay.StepOf(day, Dates), OrderDay.StepOf(day, rowDates)) : null;
        costs?.Read(sales.Keys, Dates);
        int newFrom = (_today?.Step ?? Timeline.StepCount) - (int)Dates.StepsIn(Listing.DaysNew);
        _launches = options.IsForOrders ? costs?.Launches(sales.Keys, newFrom) ?? [] : [];
        _calendars = FileCalendars.Of(sales, [.. sales.Keys, .. _launches], Dates, rowDates, options);
    }

    public StepDates Dates { get; }

    /// <inheritdoc cref="SalesTable.SalesEnd"/>
    public int SalesEnd { get; private set; }

    public Timeline Timeline { get; }

    /// <summary>The steps of the rows themselves. The rules work on these, before any are added up to weeks or months.</summary>
    public Timeline RowTimeline { get; }

    public SalesSeries[] Build(InStockFile? flags, Action<double> progress)
    {
        int[] kept = [.. new TotalSeries(_sales.Keys, _rows).Others(_options, _sales.Notes).Where(index => _rows[index].Length > 0)];
        SeriesKey[] keys = [.. kept.Select(index => _sales.Keys[index])];
        bool blanksAreZero = _options.Blanks == BlankRule.Zero && _layout[ColumnRole.Promotion] < 0 && _layout[ColumnRole.Open] < 0
            && _layout[ColumnRole.Price] < 0;
        int reach = FileReach.Find(
            [.. kept.Select(index => _rows[index])], RowTimeline.StepCount, RowTimeline.Cadence, blanksAreZero, _sales.Notes);
        RefuseIf(reach == 0);
        _sales.Notes.Count("after_as_of", reach - _today?.RowStep ?? 0, "Dates of sales from --as-of on", "They were left out.");
        reach = Math.Min(reach, _today?.RowStep ?? reach);

        Announcements[] announced = [.. kept.Select(index => AnnouncementsOf(index, reach))];
        (Memory<SalesRecord>[] merged, bool[] hasStockData) = Merge(kept, flags, reach, progress);
        LongerSteps? longer = RowTimeline == Timeline ? null : new LongerSteps(RowTimeline, Timeline, reach);
        bool isTillLog = _layout.CountsRows || (_options.RepeatedRows is null or RepeatedRowRule.Sum && !_counts.RepeatsAreCopies
            && 10 * _counts.RepeatedRows > _sales.Rows.Count);
        JudgedSeries[] judged = new Histories(_sales.Path, reach, RowTimeline.Cadence, longer, _options, _counts)
            .Judge(keys, merged, announced, location => _calendars?.OpeningsOf(location) ?? [], isTillLog);
        RefuseIf(_counts.Records == 0);
        if (longer is null)
        {
            ShortSteps.Scale([.. judged.Select(series => series.Records)], reach, Timeline, _counts);
        }

        SalesEnd = longer?.StepCount ?? reach;
        SalesSeries[] all = [.. kept.Select((index, place) => Describe(keys[place], index, judged[place], hasStockData[place]))];
        _counts.AddNotes(_sales.Notes, _options, all);
        var shutDays = all.DistinctBy(series => series.Location).ToDictionary(series => series.Location, series => series.ShutDays);
        all = [.. all, .. _launches.Select(key =>
            Describe(key, index: -1, new(default, shutDays.GetValueOrDefault(key.Location, ShutDays.Never), false), hasStockData: true)
                with { IsLocationAssumed = !_costs!.HasRowFor(key) })];
        _costs?.AddNotes([.. _sales.Keys, .. _launches], _sales.Notes);
        return all;
    }

    /// <summary>A series with all that the other files say of it. One that is still to be launched has no index in the sales.</summary>
    private SalesSeries Describe(SeriesKey key, int index, JudgedSeries judged, bool hasStockData)
    {
        SeriesTerms terms = (_costs?.For(key, Dates) ?? default).Or(_sales.Terms.GetValueOrDefault(index));
        (int steps, int[] closed) = (Math.Max(SalesEnd, _today?.Step ?? 0), _calendars?.ClosedSteps(key.Location) ?? []);
        SortedDictionary<int, string> promotions = _sales.Offers.PromotionsOf(index, StepOf);
        float[] paid = _sales.Offers.TakePrices(index, StepOf, Timeline.StepCount);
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
            StockedShares = RowTimeline == Timeline ? [.. _sales.StockedShares[index].Select(row => (StepOf(row.Time), row.Share))] : [],
            ShutDays = judged.ShutDays,
            IsDelisted = judged.IsDelisted,
        };
    }

    /// <summary>Episodes are trials, which need not follow one another in time. Their zeros and gaps tell nothing.</summary>
    private static SalesReadOptions AsRecorded(SalesReadOptions options) => options with
    {
        MissingRows = options.MissingRows ?? MissingRowRule.NoRecord,
        ClosedDays = options.ClosedDays ?? KeepRule.Keep,
        LeadingZeros = options.LeadingZeros ?? KeepRule.Keep,
        ZeroRuns = options.ZeroRuns ?? KeepRule.Keep,
    };

    /// <summary>-1 for a stray date, whose rows were dropped.</summary>
    private int StepOf(int time) =>
        _steps.TryGetValue(time, out int step) ? step : _steps[time] = _sales.Times.Has(time) ? Timeline.StepOf(time) : -1;

    private Announcements AnnouncementsOf(int series, int reach)
    {
        RawRow[] toCome = _rows[series][(Array.FindLastIndex(_rows[series], row => row.Time < reach) + 1)..];
        (int Step, bool IsShut)[] days =
        [
            .. _sales.Openings[series].Where(row => _sales.Times.Has(row.Time)).Select(row => (RowTimeline.StepOf(row.Time), row.IsShut)),
            .. toCome.Where(row => row.Sales == RawRow.Shut).Select(row => (row.Time, true)),
        ];
        return new Announcements(
            days, toCome.Any(row => (_layout.Kind == SalesLayout.Long || row.Sales > 0) && !days.Contains((row.Time, true))));
    }

    /// <summary>Each series' rows are let go as soon as they are merged, so that the file is not held twice.</summary>
    private (Memory<SalesRecord>[] Records, bool[] HasStockData) Merge(int[] kept, InStockFile? flags, int reach, Action<double> progress)
    {
        _counts.IsClosingStock = _layout[ColumnRole.Stock] is >= 0 and int stock && (_options.StockAt is { } timing
            ? timing == StockTiming.Closing
            : ColumnNames.TimingOf(_layout.Header.Names[stock]) is { } named ? named == StockTiming.Closing
            : RowHabits.StockIsClosing(_rows));
        _counts.RepeatsAreCopies = _options.RepeatedRows is null && _sales.Skipped.Heading is null && !_layout.CountsRows
            && RowHabits.RepeatsAreCopies(_rows, _layout.Unused.Length > 0 || _layout[ColumnRole.Price] >= 0);
        var rules = new RecordRules(_options, reach, _counts)
        {
            HasFlags = flags is not null || _layout[ColumnRole.InStock] >= 0,
            BlanksAreMissingRows = _options.Blanks is null && _layout.Kind != SalesLayout.Long,
        };
        RawRow[][] firstSeries = [.. _rows.Take(20)];
        (var records, bool[] hasStockData) = (new Memory<SalesRecord>[kept.Length], new bool[kept.Length]);

        // In a list of stock movements, what looks like a return is mostly a delivery.
        bool cancels = _options is { Returns: null, SalesSign: not SalesSign.Negative };
        foreach ((int place, int index) in kept.Index())
        {
            _options.Cancellation.ThrowIfCancellationRequested();
            _counts.CancelledSales += cancels ? CancelledSales.TakeBack(_rows[index], RowTimeline.Cadence) : 0;
            (records[place], hasStockData[place]) = rules.Apply(_rows[index], flags?.For(_sales.Keys[index]));
            _rows[index] = [];
            progress((double)place / kept.Length);
        }

        if (!_counts.RepeatsAreCopies && _sales.Times.Years is not { JoinsWeekZero: true })
        {
            new AddedRows(_sales, _options).Check(_counts.RepeatedRows, firstSeries);
        }

        return (records, hasStockData);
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
