namespace SimCluster.Runs;

/// <summary>A sales file as one cell plays it: whole episodes, and a grid for each series.</summary>
internal sealed class History
{
    private readonly SalesTable _table;
    private readonly CellSpec _cell;
    private int _seriesCut, _seriesWithoutRecord, _seriesTooCoarse;

    public History(SalesTable table, CellSpec cell)
    {
        (_table, _cell, Episodes) = (table, cell, table.StepCount / cell.Periods);
        Dictionary<string, int> products = [], locations = [];
        Keys =
        [
            .. table.Series.Select(series =>
                new ProductLocationKey(
                    series.Product, series.Location, IndexIn(products, series.Product), IndexIn(locations, series.Location))),
        ];
        Grids = [.. table.Series.Select(GridOf)];

        static int IndexIn(Dictionary<string, int> known, string name) => known.TryAdd(name, known.Count) ? known.Count - 1 : known[name];
    }

    /// <summary>The whole episodes that the file holds.</summary>
    public int Episodes { get; }

    public ProductLocationKey[] Keys { get; }

    public StockGrid[] Grids { get; }

    public SeriesInput InputOf(int index)
    {
        SalesSeries series = _table.Series[index];
        return new SeriesInput(
            Keys[index], Grids[index], series.HoldingCost ?? double.NaN, series.LostSaleCost ?? double.NaN, DemandOf(series));
    }

    /// <summary>Rejects what could not be checked before the file was read.</summary>
    public void Check(Section root)
    {
        if (Episodes == 0 || Keys.Length == 0)
        {
            root["periods"].Reject(
                $"The file holds {_table.StepCount} periods, which is less than one episode. Lower this, or give a longer history.");
            return;
        }

        if (!_cell.History!.Resamples && _cell.Episodes > Episodes)
        {
            root["episodes"].Reject(
                $"The file holds {Episodes} whole episodes. Remove this key, or draw more with demand.mode: resample.");
        }

        GroupSpec group = _cell.Groups[0];
        CheckCost(root, "holding", group.Holding, series => series.HoldingCost);
        CheckCost(root, "lost_sale", group.LostSale, series => series.LostSaleCost);
        CellReader.CheckProblemSize(root, _cell, Grids.Max(grid => grid.Steps));
    }

    public IEnumerable<PlanNote> Notes()
    {
        int dropped = _table.StepCount % _cell.Periods, gridded = Grids.Count(grid => !grid.IsExact);
        int uncapped = _cell.Groups[0].MaxStock is null ? _table.Series.Count(series => series.MaxStock is null) : 0;
        double[] given = [.. _cell.Learners.SelectMany(learner => learner.Levels ?? []), .. _cell.Logging?.Levels ?? []];
        double highest = given.Append(_cell.OpeningStock ?? 0).Max();
        int lowered = Grids.Count(grid => grid.Top < highest);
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
            new("warning_level_above_max_stock", lowered,
                $"A given level or opening stock is above the max_stock of {lowered:N0} series, and was lowered to it."),
        ];
        return
        [
            .. _table.Notes.Select(note => new PlanNote(note.Key, note.Count, note.Text)),
            .. counted.Where(note => note.Count > 0),
            new("regret_in_sample", null,
                "Regret and gaps are in-sample: they are measured against each series' own records, which flatters period-wise learners."),
        ];
    }

    private double[] DemandOf(SalesSeries series) => series.KnownDemand()[..(Episodes * _cell.Periods)];

    private StockGrid GridOf(SalesSeries series)
    {
        double? cap = series.MaxStock ?? _cell.Groups[0].MaxStock;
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
