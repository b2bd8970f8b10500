namespace SimCluster.Runs;

/// <summary>A sales file as one cell plays it: whole episodes, and a grid for each series.</summary>
internal sealed class History
{
    private const string NoGroup = "(none)";

    private readonly RecordedSales _sales;
    private readonly FleetCalendar? _calendar;
    private readonly SalesTable _table;
    private readonly CellSpec _cell;
    private readonly GroupSpec _group;
    private readonly bool _hasOwnSupply;
    private readonly SeriesGrid[] _grids;

    /// <summary>Its products are numbered from <paramref name="firstProduct"/>, to keep them apart from other groups'.</summary>
    public History(RecordedSales sales, CellSpec cell, GroupSpec group, int firstProduct, IReadOnlyCollection<LevelsFile> levelsFiles)
    {
        SalesTable table =
            new ListedCosts(group.Holding is not null, (group.LostSale ?? group.ServiceLevel) is not null).AddTo(sales.Table);
        (_sales, _table, _cell, _group) = (sales, table, cell, group);

        // Blank rows may fill the last episode up.
        Episodes = Math.Clamp(table.StepsListed, table.StepCount, table.StepCount + cell.Periods - 1) / cell.Periods;
        bool forecasts = cell.Learners.Any(learner => learner.Kind.Has(LearnerTraits.Forecasts));
        _calendar = Source.Resamples ? null : sales.CalendarKnowing(forecasts ? Math.Min(cell.WarmUp, Episodes) * cell.Periods : null);
        Dictionary<string, int> products = [], locations = [];
        Keys =
        [
            .. table.Series.Select(series => new ProductLocationKey(
                series.Product, series.Location, firstProduct + IndexIn(products, series.Product), IndexIn(locations, series.Location))),
        ];
        Products = products.Count;
        _hasOwnSupply = table.Series.Any(series => series.Supply is not null);
        foreach (LevelsFile file in levelsFiles)
        {
            file.MatchTo([.. table.Series.Select(series => new SeriesKey(series.Product, series.Location))]);
        }

        _grids = ChooseGrids(levelsFiles);
        Grids = [.. _grids.Select(chosen => chosen.Grid)];

        static int IndexIn(Dictionary<string, int> known, string name) => known.TryAdd(name, known.Count) ? known.Count - 1 : known[name];
    }

    /// <summary>The whole episodes that the file holds.</summary>
    public int Episodes { get; }

    public ProductLocationKey[] Keys { get; }

    public StockGrid[] Grids { get; }

    public int Products { get; }

    public HistorySpec Source => (HistorySpec)_group.Demand;

    private bool HasRealShelf => _hasOwnSupply || _group.Supply.IsAskedFor;

    public SeriesSupply? SupplyOf(int index) => _table.Series[index].Supply;

    public SeriesInput InputOf(int index)
    {
        SalesSeries series = _table.Series[index];
        return new SeriesInput(
            Keys[index], Grids[index], series.HoldingCost ?? double.NaN, series.LostSaleCost ?? double.NaN, DemandOf(index))
        {
            HasNoStatedCeiling = _grids[index].HasNoStatedCeiling,
            StepsForUsers = _grids[index].StepsForUsers,
            Supply = HasRealShelf ? TermsOf(series) : null,
            Calendar = _calendar?.For(index),
            EpisodesPerYear = _table.StepsPerYear / _cell.Periods,
        };
    }

    /// <summary>One group, or one for each value of the group column. <paramref name="cell"/> has its episodes settled.</summary>
    public IEnumerable<HistoryGroup> Groups(CellSpec cell) =>
        from part in Enumerable.Range(0, Keys.Length).GroupBy(index => Source.IsGrouped ? _table.Series[index].Group ?? NoGroup : "")
        orderby part.Key.All(char.IsAsciiDigit) ? part.Key.PadLeft(20) : part.Key
        let name = _group.Name != "" && part.Key != "" ? $"{_group.Name}: {part.Key}" : _group.Name + part.Key
        select new HistoryGroup(cell, _group, name, part.Count(), HasRealShelf, new HistoryPart(this, [.. part]));

    /// <summary>Rejects what could not be checked before the file was read.</summary>
    public void Check(Section root)
    {
        if (Episodes == 0 || Keys.Length == 0)
        {
            root["periods"].Reject(
                $"The file holds {_table.StepCount} periods, which is less than one episode. Lower this, or give a longer history.");
            return;
        }

        if (!Source.Resamples && _cell.Episodes > Episodes)
        {
            root["episodes"].Reject(
                $"The file holds {Episodes} whole episodes. Remove this key, or draw more with demand.mode: resample.");
        }

        CheckCost(root, "holding", _group.Holding, series => series.HoldingCost);
        CheckCost(root, "lost_sale", _group.LostSale ?? _group.ServiceLevel, series => series.LostSaleCost);
        CheckSupply(root);
        CellReader.CheckProblemSize(root, _cell, Grids.Max(grid => grid.Steps));
    }

    public IEnumerable<PlanNote> Notes()
    {
        int dropped = _table.StepCount - (Episodes * _cell.Periods), gridded = Grids.Count(grid => !grid.IsExact);
        int lowered = HasRealShelf ? 0 : Grids.Count(grid => grid.Top < _cell.HighestLevel);
        int cut = Count((demand, chosen) => IsCut(demand, chosen.Grid.Top));
        int cutForUsers = !_cell.Learners.Any(learner => learner.Kind.Has(LearnerTraits.Options)) ? 0
            : Count((demand, chosen) => chosen.StepsForUsers > 0 && IsCut(demand, chosen.Grid.InUnits(chosen.StepsForUsers)));
        int tooCoarse = Count((demand, chosen) => chosen is { Grid.IsExact: false, HasNoStatedCeiling: false }
            && demand.Any(record => record > 0) && !demand.Any(record => record >= 10 * chosen.Grid.Step));
        int withoutRecord = Count((demand, _) => demand.All(double.IsNaN)), outgrown = _grids.Count(chosen => chosen.StepLooksAhead);
        double estimated = _sales.EstimatesSoldOut ? EstimatedShare() : 0;
        PlanNote[] counted =
        [
            new("partial_episode", dropped,
                $"The last {dropped} of the file's {_table.StepCount} periods do not fill an episode, and were dropped."),
            new("sold_out_estimated", estimated > 0 ? 1 : 0,
                $"Where a shelf sold out, the demand that it missed is estimated. That is {estimated:0.0%} of the demand that is played."),
            new("step_from_later_records", outgrown,
                $"{outgrown:N0} series grow too far to be counted in the steps of their first sales, so those come from their largest."),
            new("warning_demand_cut", cut,
                $"Over 1% of the records of {cut:N0} series lie above max_stock. Regret cuts them there; realised cost does not."),
            new("warning_own_learner_outgrown", cutForUsers,
                $"{cutForUsers:N0} series outgrow the max_stock that your own learner is told, which comes from their first sales. "
                + "Give a max_stock that holds them."),
            new("series_on_grid", gridded, $"{gridded:N0} series are fractional or large, so their levels lie on a grid of even steps."),
            new("warning_grid_too_coarse", tooCoarse,
                $"All sales of {tooCoarse:N0} series fit in a few steps of their grid. Remove max_stock, or raise grid_points."),
            new("series_without_record", withoutRecord, $"{withoutRecord:N0} series have no usable record, and count with no cost."),
            new("own_supply", _table.Series.Count(series => series.Supply is not null),
                "The cost file gives terms of supply, so every series has a real shelf, whose stock and orders carry over."),
            new("warning_level_above_max_stock", lowered,
                $"A given level or opening stock is above the max_stock of {lowered:N0} series, and was lowered to it."),
        ];
        var inSample = new PlanNote("regret_in_sample", null,
            "Regret and gaps are in-sample: they are measured against each series' own records, which flatters period-wise learners.");
        return
        [
            .. _table.Notes.Select(note => new PlanNote(note.Key, note.Count, note.Text)),
            .. counted.Where(note => note.Count > 0),
            .. HasRealShelf ? [] : new[] { inSample },
        ];

        int Count(Func<double[], SeriesGrid, bool> isSo) =>
            _grids.Index().Count(grid => isSo(DemandOf(grid.Index), grid.Item));

        static bool IsCut(double[] demand, double top) =>
            demand.Count(record => record > top) > 0.01 * demand.Count(record => !double.IsNaN(record));
    }

    /// <summary>The scenario's own cost of waste goes before the unit cost.</summary>
    private SeriesSupply TermsOf(SalesSeries series) =>
        (_group.Supply.WasteCost is null ? series : series with { Listing = Listing.None }).TermsAmong(SeriesSupply.None);

    private double[] DemandOf(int index) => InWholeEpisodes(_sales.DemandOf(index, _cell.Seed));

    private double[] InWholeEpisodes(double[] byStep) => Episodes * _cell.Periods is var steps && steps <= byStep.Length
        ? byStep[..steps]
        : [.. byStep, .. Enumerable.Repeat(double.NaN, steps - byStep.Length)];

    private double EstimatedShare()
    {
        double demand = Enumerable.Range(0, Keys.Length).Sum(index => DemandOf(index).Where(double.IsFinite).Sum());
        double sales = _table.Series.Sum(series => InWholeEpisodes(series.SalesByStep()).Where(double.IsFinite).Sum());
        return (demand - sales) / demand;
    }

    /// <summary>Counts are added up level by level, so series that share them get one grid, unless they were given theirs.</summary>
    private SeriesGrid[] ChooseGrids(IReadOnlyCollection<LevelsFile> levelsFiles)
    {
        Sharing widest = _cell.Learners.Where(learner => learner.Kind.Has(LearnerTraits.Counts))
            .Select(learner => learner.Settings.Share).DefaultIfEmpty().Max();
        var grids = new SeriesGrid[Keys.Length];
        foreach (IGrouping<(double? Cap, int), int> alike in Enumerable.Range(0, Keys.Length).GroupBy(PoolOf))
        {
            double[][] demand = [.. alike.Select(DemandOf)];
            double highest = alike.Select(HighestInFiles).Append(_cell.RoomAskedFor(HasRealShelf)).Max();
            SeriesGrid chosen = alike.Key.Cap is { } cap ? SeriesGrid.UnderCap(demand[0], cap, _cell)
                : Source.Resamples || _cell.Logging is not null ? SeriesGrid.Around(demand, highest, _cell)
                : SeriesGrid.ForReplay(demand, highest, _cell);
            foreach (int index in alike)
            {
                grids[index] = chosen;
            }
        }

        return grids;

        (double? Cap, int Pool) PoolOf(int index) => (_table.Series[index].MaxStock ?? _group.MaxStock) is { } cap
            ? (cap, index)
            : (null, widest switch { Sharing.Fleet => 0, Sharing.Product => Keys[index].ProductIndex, _ => index });

        double HighestInFiles(int index) =>
            HasRealShelf ? 0 : levelsFiles.Select(file => OwnLevels.In(file, Keys[index]).Levels.Max()).DefaultIfEmpty().Max();
    }

    /// <summary>The scenario's own terms were checked as it was read. Here they meet those of a cost file.</summary>
    private void CheckSupply(Section root)
    {
        SupplySpec shared = _group.Supply;
        if (shared.ShelfLife is null && !_table.Series.Any(series => series.Supply?.ShelfLife is not null) && _cell.Groups.Count == 1)
        {
            SupplyReader.ForbidExpiry(root["costs"], root["supply"]);
        }

        foreach (SalesSeries series in Source.CostFile is null ? [] : _table.Series)
        {
            SeriesSupply own = series.Supply ?? SeriesSupply.None;
            (double pack, double? capacity) = (own.PackSize ?? shared.PackSize?.Most ?? 1, own.Capacity ?? shared.Capacity?.Least);
            bool expires = own.ShelfLife is not null || shared.ShelfLife is not null;
            string? mistake = pack > capacity
                ? $"a pack of {pack} and a capacity of {capacity}, so nothing could be ordered. Lower pack_size, or raise supply_capacity."
                : pack * Math.Ceiling((own.MinOrder ?? shared.MinOrder?.Most ?? 0) / pack) > capacity
                ? $"a least order that is above its capacity of {capacity}, so nothing could be ordered. Lower min_order."
                : own.WasteCost > 0 && !expires
                ? "a cost of waste but no shelf life, so nothing expires. Give it a shelf_life, or leave its waste blank."
                : expires && TermsOf(series).WasteCost is null && shared.WasteCost is null
                ? $"a shelf life but no cost of waste. {SupplyReader.WasteCure} A column named waste gives each its own."
                : null;
            if (mistake is not null)
            {
                throw new BadInputException(Source.CostFile!, $"{series.Name} has {mistake}");
            }
        }
    }

    private void CheckCost(Section root, string key, Parameter? shared, Func<SalesSeries, double?> own)
    {
        if (shared is null && _table.Series.FirstOrDefault(series => own(series) is null) is { } lacking)
        {
            string name = Wording.Quote($"{lacking.Product} {lacking.Location}".Trim());
            root["costs"].Reject(
                $"'{key}' is missing, and the files give none for {name}. Add it, as in costs: {{holding: 1, lost_sale: 3}}");
        }
    }
}
