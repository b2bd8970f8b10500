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
    private readonly Dictionary<(string Learner, SeriesKey Series), GivenLevels> _levels;
    private readonly string _learner;

    /// <summary>Of several learners in the file, it takes <paramref name="learner"/>, or else <paramref name="namesake"/>.</summary>
    public LevelsFile(string path, int periods, string? learner, string namesake, CancellationToken cancellation)
    {
        (_path, _periods) = (path, periods);
        var options = new SalesReadOptions { Periods = periods, Cancellation = cancellation };
        using var file = new TableFile(path, options);
        (TableSource source, Columns columns) = TableTop.Find(
            file, null, "Save the levels in a file of their own.", header => Columns.Of(header, options), header => header.Mistake(
                "A levels file needs a column product or location, and one named settled_level or level, as levels.csv has. "
                + $"The header has {CellText.QuoteSome(header.Names)}."));
        _levels = Read(source, columns, options) ?? Read(source, columns, options with { DecimalMark = DecimalMark.Comma })!;
        string[] learners = [.. _levels.Keys.Select(key => key.Learner).Distinct()];
        _learner = learners is [var only] && (learner is null || only == "") ? only
            : learners.FirstOrDefault(name => name == (learner ?? namesake)) ?? throw new BadInputException(path, learners.Length == 0
                ? "There are no levels under the header. Give the levels.csv of a fit or of a run."
                : $"It has the levels of {CellText.QuoteSome(learners)}. Choose one of them with levels_of, beside levels_file.");
        GivenLevels[] chosen = [.. _levels.Where(pair => pair.Key.Learner == _learner).Select(pair => pair.Value)];
        HighestLevel = chosen.Max(given => given.Levels.Max());
        HasReorderPoints = chosen.Any(given => !given.ReorderPoints.All(double.IsNaN));
        (UnusedColumns, IsResultFile) = (columns.Unused, columns.Settled >= 0);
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
        var own = _levels.Where(pair => pair.Key.Learner == _learner).ToDictionary(pair => pair.Key.Series, pair => pair.Value);
        foreach ((SeriesKey key, GivenLevels levels) in new NameMatcher(series).Respell(own, _path, new NoteBook()))
        {
            _levels.TryAdd((_learner, key), levels);
        }
    }

    public GivenLevels For(SeriesKey series)
    {
        GivenLevels? levels = series.AndWider().Select(key => _levels.GetValueOrDefault((_learner, key)))
            .FirstOrDefault(own => own is not null);
        return levels is null
            ? throw new BadInputException(
                _path, $"It has no levels for {series}. Add its rows, or a row with no product or location for all that are not listed.")
            : Array.FindIndex(levels.Levels, double.IsNaN) is >= 0 and int lacking
            ? throw new BadInputException(
                _path, $"It has no level for period {lacking + 1} of {series}. Give levels for all {_periods} periods, or leave the period "
                + "blank to use one level for all.")
            : levels;
    }

    /// <summary>Our own files put an apostrophe before a name that a spreadsheet would take for a formula.</summary>
    private static string NameIn(ReadOnlySpan<char> cell) =>
        CellText.Name((cell is ['\'', .. var rest] && rest.TrimStart('\'') is ['=' or '@', ..] ? rest : cell).ToString());

    private Dictionary<(string, SeriesKey), GivenLevels>? Read(TableSource source, Columns columns, SalesReadOptions options)
    {
        using RowReader rows = TableTop.OpenAt(source, columns.Header);
        var numbers = new NumberReader(rows, columns.Header.Names, options);
        Dictionary<(string, SeriesKey), GivenLevels> found = [];
        while (rows.Next() && !numbers.MustReadAgainWithComma)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            rows.RefuseCellsPast(columns.Header.Names.Length);
            double settled = numbers.Read(columns.Settled), level = double.IsNaN(settled) ? numbers.Read(columns.Level) : settled;
            double point = numbers.Read(columns.ReorderPoint);
            if (!numbers.MustReadAgainWithComma && !(double.IsNaN(level) && double.IsNaN(point)))
            {
                var series = new SeriesKey(NameIn(rows[columns.Product]), NameIn(rows[columns.Location]));
                (string, SeriesKey) key = (NameIn(rows[columns.Learner]), series);
                found.TryAdd(key, new GivenLevels(Blank(), Blank()));
                double period = numbers.Read(columns.Period);
                Check(period, level, point, rows);
                Set(found[key].Levels, period, level, $"level of {series}", rows);
                Set(found[key].ReorderPoints, period, point, $"reorder point of {series}", rows);
            }
        }

        if (numbers.MustReadAgainWithComma)
        {
            return null;
        }

        numbers.Finish(new NoteBook());
        return found;

        double[] Blank() => [.. Enumerable.Repeat(double.NaN, _periods)];
    }

    private void Check(double period, double level, double point, RowReader rows)
    {
        string? mistake = double.IsNaN(level) ? "There is a reorder point, but no level to order up to. Give the level too."
            : level < 0 ? $"The level is {level}. It must be 0 or more."
            : point < 0 || point > level
            ? $"The reorder point is {point}. Give the stock at or below which to order, from 0 up to the level, which is {level}."
            : !double.IsNaN(period) && !(double.IsInteger(period) && period >= 1 && period <= _periods)
            ? $"The period is {period}, but the scenario has periods 1 to {_periods}. Give both the same number of periods."
            : null;
        if (mistake is not null)
        {
            throw rows.Mistake(mistake);
        }
    }

    private static void Set(double[] values, double period, double value, string what, RowReader rows)
    {
        foreach (ref double slot in double.IsNaN(value) ? [] : double.IsNaN(period) ? values : values.AsSpan((int)period - 1, 1))
        {
            slot = double.IsNaN(slot) || slot == value ? value : throw rows.Mistake(
                $"The {what} is {value}, but an earlier row has {slot} for that period. "
                + "If the file is of a sweep or of several seeds, keep the rows of one cell and one seed.");
        }
    }

    private sealed record Columns(
        HeaderRow Header, int Product, int Location, int Learner, int Period, int Level, int Settled, int ReorderPoint)
    {
        public string[] Unused =>
        [
            .. Enumerable.Range(0, Header.Names.Length).Except([Product, Location, Learner, Period, Level, Settled, ReorderPoint])
                .Select(column => Header.Names[column]).Where(name => !string.IsNullOrWhiteSpace(name)),
        ];

        public static Columns? Of(HeaderRow header, SalesReadOptions options)
        {
            var named = new NamedColumns(header, options, isSecondFile: true);
            (int level, int settled) = (Find("level", "levels", "max", "maximum", "orderupto"), Find("settledlevel"));
            return (named.Has(ColumnRole.Product) || named.Has(ColumnRole.Location)) && Math.Max(level, settled) >= 0
                ? new(
                    header, named[ColumnRole.Product], named[ColumnRole.Location], Find("learner"), Find("period"), level, settled,
                    Find("reorderpoint", "reorderpoints", "reorderlevel", "min", "minimum"))
                : null;

            int Find(params string[] names) => ColumnNames.FirstOf(header, names);
        }
    }
}
