namespace SimCluster.Runs;

/// <summary>The product-locations of one cell, with the episodes settled and any history read.</summary>
internal sealed record Fleet(CellSpec Spec, IReadOnlyList<IFleetGroup> Groups, History? History = null)
{
    private const int GrainBytes = 2500;

    /// <summary>Reads each sales file once for all the cells that read it in the same way.</summary>
    public static Fleet[] Load(
        Scenario scenario, IReadOnlyList<ScenarioCell> cells, IProgress<double>? progress, CancellationToken cancellation)
    {
        Dictionary<string, SalesTable> tables = [];
        List<Fleet> fleets = [];
        double size = 0;
        foreach (ScenarioCell cell in cells)
        {
            History? history = cell.Spec.History is { } source ? new History(TableOf(source, cell.Spec.Periods), cell.Spec) : null;
            history?.Check(cell.Root);
            size += cell.Spec.Repeats * (history?.Keys.Length ?? cell.Spec.Groups.Sum(group => (double)group.Products * group.Locations));
            if (size > Limits.ProductLocations)
            {
                throw TooMany(size, cell, isSweep: cells.Count > 1);
            }

            int episodes = history is null || cell.Spec.Episodes > 0 ? cell.Spec.Episodes : history.Episodes;
            cell.Root.Or("episodes", $"{episodes}");
            fleets.Add(Of(cell.Spec with { Episodes = episodes }, history?.Keys.Length ?? 0, history));
        }

        scenario.ThrowIfMistaken();
        return [.. fleets];

        SalesTable TableOf(HistorySpec source, int periods)
        {
            string key = string.Join(
                '\0', source.Options.Select(set => $"{set.Option.Key}={set.Text}").Append($"{source.File} {periods}"));
            SalesReadOptions options = source.Options.Aggregate(
                new SalesReadOptions { Periods = periods, Cancellation = cancellation }, (all, set) => set.Option.Apply(all, set.Text));
            return tables.TryGetValue(key, out SalesTable? table) ? table : tables[key] = SalesReader.Read(source.File, options, progress);
        }
    }

    public IEnumerable<PlanNote> Notes() => Spec.Groups.Any(group => group.Demand is TableDemand { IsScaled: true })
        ? [new PlanNote("probabilities_scaled", Count: null, "The probabilities were rounded, so they were scaled to add up to 1.")]
        : History?.Notes() ?? [];

    public static Fleet Restore(CellSpec spec, StoredCell stored) =>
        Of(spec with { Episodes = stored.Episodes }, stored.Groups[0].ProductLocations / spec.Repeats, history: null);

    private static BadInputException TooMany(double size, ScenarioCell cell, bool isSweep)
    {
        int steps = cell.Spec.Groups.Min(group => group.Grid?.Steps) ?? 1;
        double gibibytes = size * (GrainBytes + Footprint.StateBytes(cell.Spec, steps)) / (1 << 30);
        return cell.Root[isSweep ? "sweep" : "fleet"].Origin.Refusal(
            $"The run has {(isSweep ? "at least " : "")}{size:N0} product-locations, " +
            $"which would need some {gibibytes:N0} GiB of memory. Keep it to {Limits.ProductLocations:N0}.");
    }

    private static Fleet Of(CellSpec spec, int series, History? history)
    {
        if (spec.History is not null)
        {
            return new Fleet(spec, [new HistoryGroup(spec, series, history)], history);
        }

        return new Fleet(spec, [.. spec.Groups.Select((group, index) => new ModelledGroup(spec, group, ProductsBefore(index)))]);

        int ProductsBefore(int index) => spec.Groups.Take(index).Sum(group => group.Products);
    }
}
