namespace SimCluster.Runs;

/// <summary>A sales file as one cell plays it: whole episodes, and a grid for each series.</summary>
internal sealed class History
{
    private const string NoGroup = "(none)";

    private readonly SalesTable _table;
    private readonly CellSpec _cell;
    private readonly GroupSpec _group;
    private readonly bool _hasOwnSupply;
    private int _seriesCut, _seriesWithoutRecord, _seriesTooCoarse;

    /// <summary>Its products are numbered from <paramref name="firstProduct"/>, to keep them apart from other groups'.</summary>
    public History(SalesTable table, CellSpec cell, GroupSpec group, int firstProduct)
    {
        (_table, _cell, _group, Episodes) = (table, cell, group, table.StepCount / cell.Periods);
        Dictionary<string, int> products = [], locations = [];
        Keys =
        [
            .. table.Series.Select(series => new ProductLocationKey(
                series.Product, series.Location, firstProduct + IndexIn(products, series.Product), IndexIn(locations, series.Location))),
        ];
        Grids = [.. table.Series.Select(GridOf)];
        Products = products.Count;
        _hasOwnSupply = table.Series.Any(series => series.Supply is not null);

        static int IndexIn(Dictionary<string, int> known, string name) => known.TryAdd(name, known.Count) ? known.Count - 1 : known[name];
    }

    /// <summary>The whole episodes that the file holds.</summary>
    public int Episodes { get; }

    public ProductLocationKey[] Keys { get; }

    public StockGrid[] Grids { get; }

    public int Products { get; }

    public HistorySpec Source => (HistorySpec)_group.Demand;

    private bool HasRealShelf => _hasOwnSupply || _group.Supply.IsAskedFor;

    public SeriesInput InputOf(int index)
    {
        SalesSeries series = _table.Series[index];
        return new SeriesInput(
            Keys[index], Grids[index], series.HoldingCost ?? double.NaN, series.LostSaleCost ?? double.NaN, DemandOf(series))
        {
            Supply = series.Supply ?? (_hasOwnSupply ? SeriesSupply.None : null),
            PromotedEpisodes = [.. series.PromotedSteps.Select(step => step / _cell.Periods).Distinct()],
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
        int dropped = _table.StepCount % _cell.Periods, gridded = Grids.Count(grid => !grid.IsExact);
        int uncapped = _group.MaxStock is null ? _table.Series.Count(series => series.MaxStock is null) : 0;
        double[] given = [.. _cell.Learners.SelectMany(learner => learner.Levels ?? []), .. _cell.Logging?.Levels ?? []];
        double highest = given.Append(_cell.OpeningStock ?? 0).Max();
        int lowered = HasRealShelf ? 0 : Grids.Count(grid => grid.Top < highest);
        PlanNote[] counted =
        [
            new("partial_episode", dropped,
                $"The last {dropped} of the file's {_table.StepCount} periods do not fill an episode, and were dropped."),
            new("warning_max_stock_looks_ahead", uncapped,
                $"max_stock is the largest value of each of {uncapped:N0} series, which looks ahead. Set max_stock to avoid that."),
            new("warning_demand_cut", _seriesCut,
                $"Over 1% of the records of {_seriesCut:N0} series lie above max_stock. Regret cuts them there; realised cost does not."),
            new("series_on_grid", gridded,
                $"{gridded:N0} series are fractional or large, so their levels lie on a grid of up to {_cell.GridPoints} steps."),
            new("warning_grid_too_coarse", _seriesTooCoarse,
                $"All sales of {_seriesTooCoarse:N0} series fit in a few steps of their grid. Lower max_stock, or raise grid_points."),
            new("series_without_record", _seriesWithoutRecord,
                $"{_seriesWithoutRecord:N0} series have no usable record, and count with no cost."),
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
    }

    private double[] DemandOf(SalesSeries series) => series.KnownDemand()[..(Episodes * _cell.Periods)];

    private StockGrid GridOf(SalesSeries series)
    {
        double? cap = series.MaxStock ?? _group.MaxStock;
        (double largest, bool isWhole, int records, int above) = (0, true, 0, 0);
        foreach (double demand in DemandOf(series))
        {
            if (!double.IsNaN(demand))
            {
                (largest, isWhole, records) = (Math.Max(largest, demand), isWhole && double.IsInteger(demand), records + 1);
                above += demand > cap ? 1 : 0;
            }
        }

        _seriesCut += above > 0.01 * records ? 1 : 0;
        _seriesWithoutRecord += records == 0 ? 1 : 0;

        // One cap for the whole file suits its largest series. A grid over that cap would be too coarse for all the others.
        double mostWholeSteps = Math.Min(Limits.MaxStock, Math.Sqrt(Limits.SolveWork / _cell.Periods));
        StockGrid grid = cap is >= 1 and double top && isWhole && double.IsInteger(top) && top <= mostWholeSteps
            ? StockGrid.Whole((int)top)
            : StockGrid.ForSeries(largest, isWhole, cap > 0 ? cap : null, _cell.GridPoints);
        _seriesTooCoarse += !grid.IsExact && largest > 0 && largest < 10 * grid.Step ? 1 : 0;
        return grid;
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
                : own.WasteCost > 0 && !expires
                ? "a cost of waste but no shelf life, so nothing expires. Give it a shelf_life, or leave its waste blank."
                : expires && own.WasteCost is null && shared.WasteCost is null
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
