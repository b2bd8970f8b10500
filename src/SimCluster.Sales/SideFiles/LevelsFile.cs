namespace SimCluster.Sales;

/// <summary>A level and a reorder point for each period, in the user's units. Each is NaN where none is given.</summary>
internal sealed record GivenLevels(double[] Levels, double[] ReorderPoints);

/// <summary>
/// The levels.csv of a fit or of a run, read back so that its levels can be played. A blank product or location means all.
/// </summary>
internal sealed class LevelsFile
{
    private readonly string _path;
    private readonly int _periods;
    private readonly Dictionary<SeriesKey, GivenLevels> _levels;

    /// <summary>Of several learners in the file, it takes <paramref name="learner"/>, or else <paramref name="namesake"/>.</summary>
    public LevelsFile(string path, int periods, string? learner, string namesake, SalesReadOptions options)
    {
        const string Level = "level levels max maximum orderupto maxlevel maxqty", Settled = "settledlevel";
        (_path, _periods) = (path, periods);
        using var table = new SideTable(
            path, options with { IsForOrders = false }, header => header.HasNames && header.Find($"{Level} {Settled}") >= 0,
            "A levels file needs a column product or location, and one named settled_level, level or max, as levels.csv has.");
        SideHeader header = table.Header;
        (int name, int period, int level, int settled) =
            (header.Find("learner"), header.Find("period"), header.Find(Level), header.Find(Settled));
        int point = header.Find("reorderpoint reorderpoints reorderlevel min minimum minlevel minqty");
        ILookup<string, SideLine<Row>> byLearner = table.Read(row =>
            Checked(new Row(row.Name(name), row.Number(period), row.Number(settled) ?? row.Number(level), row.Number(point)), row.Cells))
            .ToLookup(line => line.Value.Learner);
        string[] learners = [.. byLearner.Select(rows => rows.Key)];
        string chosen = learners is [var only] && (learner is null || only == "") ? only
            : learners.FirstOrDefault(each => each == (learner ?? namesake)) ?? throw new BadInputException(path, learners.Length == 0
                ? "There are no levels under the header. Give the levels.csv of a fit or of a run."
                : $"It has the levels of {CellText.QuoteSome(learners)}. "
                    + (options.IsBacktest ? "Choose one of them with levels_of, beside levels_file." : "Keep the rows of one."));
        _levels = byLearner[chosen].GroupBy(line => line.Key).ToDictionary(rows => rows.Key, rows => new GivenLevels(
            ByPeriod(rows, row => row.Level, "level"), ByPeriod(rows, row => row.ReorderPoint, "reorder point")));
        HighestLevel = _levels.Values.Max(given => given.Levels.Max());
        HasReorderPoints = _levels.Values.Any(given => !given.ReorderPoints.All(double.IsNaN));
        (UnusedColumns, IsResultFile) = ([.. header.Unused.Select(column => header.Row.Names[column])], settled >= 0);
    }

    public double HighestLevel { get; }

    public bool HasReorderPoints { get; }

    /// <summary>Their headers.</summary>
    public IReadOnlyList<string> UnusedColumns { get; }

    /// <summary>Whether it looks like the levels.csv of a fit or a run.</summary>
    public bool IsResultFile { get; }

    /// <summary>Lets these series find their rows under names that lack leading zeros, or differ in letter case.</summary>
    public void MatchTo(IReadOnlyCollection<SeriesKey> series)
    {
        foreach ((SeriesKey own, SeriesKey theirs) in new NameMatcher(series).Respell([.. _levels.Keys], _path, new NoteBook()))
        {
            _levels.TryAdd(theirs, _levels[own]);
        }
    }

    public bool Lists(SeriesKey series) => series.AndWider().Any(_levels.ContainsKey);

    public GivenLevels For(SeriesKey series)
    {
        GivenLevels? levels = series.AndWider().Select(_levels.GetValueOrDefault).FirstOrDefault(own => own is not null);
        return levels is null
            ? throw new BadInputException(
                _path, $"It has no levels for {series}. Add its rows, or a row with no product or location for all that are not listed.")
            : Array.FindIndex(levels.Levels, double.IsNaN) is >= 0 and int lacking
            ? throw new BadInputException(
                _path, $"It has no level for period {lacking + 1} of {series}. Give levels for all {_periods} periods, or leave the period "
                + "blank to use one level for all.")
            : levels;
    }

    private Row? Checked(Row row, RowReader rows)
    {
        (_, double? period, double? level, double? point) = row;
        string? mistake = level is null ? "There is a reorder point, but no level to order up to. Give the level too."
            : level < 0 ? $"The level is {level}. It must be 0 or more."
            : point < 0 || point > level
            ? $"The reorder point is {point}. Give the stock at or below which to order, from 0 up to the level, which is {level}."
            : period is { } given && !(double.IsInteger(given) && given >= 1 && given <= _periods)
            ? $"The period is {period}, but an episode has periods 1 to {_periods}. Give both the same number of periods."
            : null;
        return (level ?? point) is null ? null : mistake is null ? row : throw rows.Mistake(mistake);
    }

    private double[] ByPeriod(IEnumerable<SideLine<Row>> rows, Func<Row, double?> read, string what)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, _periods)];
        foreach ((SeriesKey series, long line, Row row) in rows.Where(row => read(row.Value) is not null))
        {
            foreach (ref double slot in row.Period is { } period ? values.AsSpan((int)period - 1, 1) : values)
            {
                slot = double.IsNaN(slot) || slot == read(row) ? read(row)!.Value : throw new BadInputException(
                    _path, line, $"The {what} of {series} is {read(row)}, but an earlier row has {slot} for that period. "
                    + "If the file is of a sweep or of several seeds, keep the rows of one cell and one seed.");
            }
        }

        return values;
    }

    private sealed record Row(string Learner, double? Period, double? Level, double? ReorderPoint);
}
