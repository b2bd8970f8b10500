namespace SimCluster.Runs;

/// <summary>A checked scenario, laid out as cells, groups and shards. It is immutable, and safe to share between threads.</summary>
internal sealed record RunPlan
{
    private int[][]? _curveEpisodes;
    private int _episodes;

    public required string Name { get; init; }

    public required IReadOnlyDictionary<string, string> Tags { get; init; }

    public required long Seed { get; init; }

    public required Scoring Scoring { get; init; }

    /// <summary>What this plan was assembled from. A silo assembles the same plan from it.</summary>
    public required StoredPlan Stored { get; init; }

    /// <summary>The same in every cell, though their settings may differ.</summary>
    public required IReadOnlyList<string> LearnerNames { get; init; }

    /// <summary>The dotted keys that a sweep varies, or none.</summary>
    public required IReadOnlyList<string> SweptKeys { get; init; }

    /// <inheritdoc cref="Scenario.SweptAxes"/>
    public required IReadOnlyList<int> SweptAxes { get; init; }

    /// <summary>Each group holds its product-locations this many times over, one seed after another.</summary>
    public required int Repeats { get; init; }

    /// <summary>Without a sweep there is one.</summary>
    public required IReadOnlyList<CellPlan> Cells { get; init; }

    /// <summary>In order of cell, group, product and location, which is the order of every output and every sum.</summary>
    public required IReadOnlyList<ShardPlan> Shards { get; init; }

    public required ClockSettings Clock { get; init; }

    public required IReadOnlyList<Threshold> Thresholds { get; init; }

    /// <summary>The product-locations whose stock and sales are to be written out.</summary>
    public IReadOnlyList<ShardPosition> Recorded => Stored.Recorded;

    /// <summary>What the user should know about how the scenario and its files were read.</summary>
    public IReadOnlyList<PlanNote> Notes => Stored.Notes;

    /// <summary>The absolute paths of the sales, in-stock and cost files that the scenario names.</summary>
    public required IReadOnlyList<string> InputFiles { get; init; }

    public required ShardSource Source { get; init; }

    /// <summary>The scenario with every default filled in and every path absolute.</summary>
    public string ResolvedYaml => Stored.Scenario;

    public long ProductLocations => Cells.Sum(cell => (long)cell.ProductLocations);

    public int Episodes => _episodes > 0 ? _episodes : _episodes = Cells.Max(cell => cell.Episodes);

    /// <summary>The ticks of the run, if it has a pace.</summary>
    public int PacedTicks => ((Episodes - 1) / (Clock.EpisodesPerTick ?? 1)) + 1;

    /// <summary>Null unless the run has stages.</summary>
    public int? FastestStage => Clock.Schedule is { IsSteady: false } staged ? staged.FastestIn(PacedTicks) : null;

    private int[][] AllCurveEpisodes => _curveEpisodes ??= CurveSchedule.For(this);

    /// <summary>The part that is played. It has every cell, but no shards for those whose results are taken from an earlier run.</summary>
    public RunPlan WithoutReusedCells() => !Stored.Cells.Any(cell => cell.IsReused) ? this : this with
    {
        Shards =
            [.. Shards.Where(shard => !Stored.Cells[shard.Cell.Index].IsReused).Select((shard, index) => shard with { Index = index })],
    };

    /// <summary>The same run, ended early. Its curves keep their earlier points, and gain one at the new end.</summary>
    public RunPlan EndingAt(int episode)
    {
        if (episode >= Episodes)
        {
            return this;
        }

        CellPlan[] cells = [.. Cells.Select(cell => cell with { Episodes = Math.Min(cell.Episodes, episode) })];
        return this with
        {
            Cells = cells,
            _episodes = episode,
            Shards = [.. Shards.Select(shard => shard with { Cell = cells[shard.Cell.Index] })],
            _curveEpisodes = [.. cells.Select(int[] (cell) => [.. CurveEpisodes(cell, 0, cell.Episodes - 1), cell.Episodes])],
        };
    }

    /// <summary>The episodes at which a cell's curves have points, after <paramref name="from"/> and up to <paramref name="to"/>.</summary>
    public int[] CurveEpisodes(CellPlan cell, int from, int to)
    {
        int[] all = AllCurveEpisodes[cell.Index];
        return all[CountUpTo(from)..CountUpTo(to)];

        int CountUpTo(int episode) => Array.BinarySearch(all, episode) is int found && found >= 0 ? found + 1 : ~found;
    }
}

/// <summary>A sentence for the user, with a stable snake_case key, and a count where it is about so many rows or series.</summary>
internal sealed record PlanNote(string Key, long? Count, string Text);
