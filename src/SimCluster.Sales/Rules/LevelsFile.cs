namespace SimCluster.Sales;

/// <summary>
/// The levels.csv of a fit or of a run, read back so that its levels can be played. A blank product or location means all.
/// </summary>
internal sealed class LevelsFile
{
    private readonly string _path;
    private readonly int _periods;
    private readonly Dictionary<(string Learner, SeriesKey Series), double[]> _levels;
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
    }

    /// <summary>A level for each period, in the user's units.</summary>
    public double[] For(SeriesKey series)
    {
        double[]? levels = series.AndWider().Select(key => _levels.GetValueOrDefault((_learner, key))).OfType<double[]>().FirstOrDefault();
        return levels is null
            ? throw new BadInputException(
                _path, $"It has no levels for {series}. Add its rows, or a row with no product or location for all that are not listed.")
            : Array.FindIndex(levels, double.IsNaN) is >= 0 and int lacking
            ? throw new BadInputException(
                _path, $"It has no level for period {lacking + 1} of {series}. Give levels for all {_periods} periods, or leave the period "
                + "blank to use one level for all.")
            : levels;
    }

    /// <summary>Our own files put an apostrophe before a name that a spreadsheet would take for a formula.</summary>
    private static string NameIn(ReadOnlySpan<char> cell) =>
        CellText.Name((cell is ['\'', .. var rest] && rest.TrimStart('\'') is ['=' or '@', ..] ? rest : cell).ToString());

    private Dictionary<(string, SeriesKey), double[]>? Read(TableSource source, Columns columns, SalesReadOptions options)
    {
        using RowReader rows = TableTop.OpenAt(source, columns.Header);
        var numbers = new NumberReader(rows, columns.Header.Names, options);
        Dictionary<(string, SeriesKey), double[]> found = [];
        while (rows.Next() && !numbers.MustReadAgainWithComma)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            rows.RefuseCellsPast(columns.Header.Names.Length);
            double settled = numbers.Read(columns.Settled), level = double.IsNaN(settled) ? numbers.Read(columns.Level) : settled;
            if (!double.IsNaN(level))
            {
                var series = new SeriesKey(NameIn(rows[columns.Product]), NameIn(rows[columns.Location]));
                (string, SeriesKey) key = (NameIn(rows[columns.Learner]), series);
                found.TryAdd(key, [.. Enumerable.Repeat(double.NaN, _periods)]);
                Set(found[key], numbers.Read(columns.Period), level, series, rows);
            }
        }

        if (numbers.MustReadAgainWithComma)
        {
            return null;
        }

        numbers.Finish(new NoteBook());
        return found;
    }

    private void Set(double[] levels, double period, double level, SeriesKey series, RowReader rows)
    {
        if (level < 0 || !(double.IsNaN(period) || (double.IsInteger(period) && period >= 1 && period <= _periods)))
        {
            throw rows.Mistake(level < 0
                ? $"The level is {level}. It must be 0 or more."
                : $"The period is {period}, but the scenario has periods 1 to {_periods}. Give both the same number of periods.");
        }

        foreach (ref double slot in double.IsNaN(period) ? levels : levels.AsSpan((int)period - 1, 1))
        {
            slot = double.IsNaN(slot) || slot == level ? level : throw rows.Mistake(
                $"The level of {series} is {level}, but an earlier row has {slot} for that period. "
                + "If the file is of a sweep or of several seeds, keep the rows of one cell and one seed.");
        }
    }

    private sealed record Columns(HeaderRow Header, int Product, int Location, int Learner, int Period, int Level, int Settled)
    {
        public static Columns? Of(HeaderRow header, SalesReadOptions options)
        {
            var named = new NamedColumns(header, options, isSecondFile: true);
            (int level, int settled) = (Find("level"), Find("settledlevel"));
            return (named.Has(ColumnRole.Product) || named.Has(ColumnRole.Location)) && Math.Max(level, settled) >= 0
                ? new(header, named[ColumnRole.Product], named[ColumnRole.Location], Find("learner"), Find("period"), level, settled)
                : null;

            int Find(string name) => Array.FindIndex(header.Names, cell => ColumnNames.Fold(cell) == name);
        }
    }
}
