namespace SimCluster.Sales;

/// <summary>The columns that give a row's time: a date or step, an episode and a period, or a year and its week, month or day.</summary>
/// <param name="Columns">From the largest unit to the smallest.</param>
/// <param name="Joint">What stands between their cells to spell one date.</param>
/// <param name="IsEpisodic">Whether they are an episode and a period.</param>
internal sealed record TimeColumns(int[] Columns, string Joint = "-", bool IsEpisodic = false)
{
    public static TimeColumns? Find(HeaderRow header, NamedColumns named, SalesReadOptions options)
    {
        int[] dates = [.. named.All(ColumnRole.Date)];
        if (options.Columns.ContainsKey(ColumnRole.Date) && dates.Length == 1)
        {
            return new TimeColumns(dates);
        }

        if (named.Has(ColumnRole.Episode) && named.Has(ColumnRole.Period))
        {
            return new TimeColumns([named[ColumnRole.Episode], named[ColumnRole.Period]], IsEpisodic: true);
        }

        int[] timed = [.. dates, .. named.All(ColumnRole.Period), .. named.All(ColumnRole.Episode)];
        if (timed.FirstOrDefault(column => Mostly(header, column, DateSpelling.IsDate), -1) is >= 0 and int dated)
        {
            return new TimeColumns([dated]);
        }

        return (Column("year"), Column("month"), Column("week", "weekno", "weeknumber"), Column("day")) switch
        {
            ( >= 0 and int year, >= 0 and int month, _, >= 0 and int day) => new TimeColumns([year, month, day]),
            ( >= 0 and int year, _, >= 0 and int week, _) => new TimeColumns([year, week], "-W"),
            ( >= 0 and int year, >= 0 and int month, _, _) => new TimeColumns([year, month]),
            (_, _, >= 0 and int week, >= 0 and int day) => new TimeColumns([week, day], IsEpisodic: true),
            _ => ByContents(header) ?? (timed.Length > 0 ? new TimeColumns([timed[0]]) : null),
        };

        int Column(params string[] names) => Array.FindIndex(header.Names, cell => names.Contains(ColumnNames.Fold(cell)));
    }

    /// <summary>Whether a column's sample passes a test, allowing for a row of units or totals.</summary>
    public static bool Mostly(HeaderRow header, int column, Func<string, bool> test) =>
        2 * header.Sample(column).Count(test) > header.Sample(column).Count();

    /// <summary>A long number is no proof of a date: it may be a product's code.</summary>
    public static bool IsSpeltDate(string cell) => !NumberSpelling.IsNumber(cell) && DateSpelling.IsDate(cell);

    /// <summary>A column of dates under any header, or none.</summary>
    private static TimeColumns? ByContents(HeaderRow header)
    {
        int column = Enumerable.Range(0, Math.Min(header.Names.Length, 50)).FirstOrDefault(
            column => !CellText.HasDigit(header.Names[column]) && ColumnNames.RoleOf(header.Names[column]) is null
                && IsSpeltDate(header.Sample(column).FirstOrDefault("")) && Mostly(header, column, IsSpeltDate),
            -1);
        return column < 0 ? null : new TimeColumns([column]);
    }
}
