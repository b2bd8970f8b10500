using System.Text.RegularExpressions;

namespace SimCluster.Sales;

/// <summary>The columns that give a row's time: a date or step, an episode and a period, or a year and its week, month or day.</summary>
/// <param name="Columns">From the largest unit to the smallest.</param>
/// <param name="Joint">What stands between their cells to spell one date.</param>
/// <param name="IsEpisodic">Whether they are an episode and a period.</param>
internal sealed partial record TimeColumns(int[] Columns, string Joint = "-", bool IsEpisodic = false)
{
    private const string Qualifier =
        "(fiscal|fisc|financial|fin|calendar|cal|retail|trading|accounting|reporting|posting|business|order|invoice|sales?|iso|f)?";
    private const string Suffix = "(no|nr|num|nbr|number|id|key|ofyear|ofyr)?";

    /// <summary>What the second column counts, if the first is a year and the two do not spell a date.</summary>
    public MomentKind? PartKind { get; init; }

    public static bool NamesYear(string header) => YearHeader().IsMatch(ColumnNames.Fold(header));

    public static bool NamesPartOfYear(string header) => PartHeader().IsMatch(ColumnNames.Fold(header));

    public static TimeColumns? Find(HeaderRow header, NamedColumns named, SalesReadOptions options)
    {
        int[] dates = [.. named.All(ColumnRole.Date)];
        if (options.Columns.ContainsKey(ColumnRole.Date) && dates.Length == 1)
        {
            return WithYear(header, dates[0]) ?? new TimeColumns(dates);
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
            ( >= 0 and int year, _, >= 0 and int week, _) => new TimeColumns([year, week], " ")
            {
                PartKind = header.Sample(year).Any(cell => char.IsLetter(cell[0])) ? MomentKind.FiscalWeek : MomentKind.Week,
            },
            ( >= 0 and int year, >= 0 and int month, _, _) => new TimeColumns([year, month]),
            (_, _, >= 0 and int week, >= 0 and int day) => new TimeColumns([week, day], IsEpisodic: true),
            _ => ByContents(header) ?? ByOtherNames(header, named, timed),
        };

        int Column(params string[] names) => Array.FindIndex(header.Names, cell => names.Contains(ColumnNames.Fold(cell)));
    }

    /// <summary>Whether a column's sample passes a test, allowing for a row of units or totals.</summary>
    public static bool Mostly(HeaderRow header, int column, Func<string, bool> test) =>
        2 * header.Sample(column).Count(test) > header.Sample(column).Count();

    /// <summary>A long number is no proof of a date: it may be a product's code.</summary>
    public static bool IsSpeltDate(string cell) => !NumberSpelling.IsNumber(cell) && DateSpelling.IsDate(cell);

    /// <summary>Headers such as fiscal_year and wk, and last of all a plain count of steps or of seconds since 1970.</summary>
    private static TimeColumns? ByOtherNames(HeaderRow header, NamedColumns named, int[] timed)
    {
        int[] all = [.. Enumerable.Range(0, Math.Min(header.Names.Length, 50))];
        int[] parts = [.. all.Where(column => NamesPartOfYear(header.Names[column])).OrderBy(column => UnitOf(header.Names[column]))];
        IEnumerable<int> clocks = all.Where(column => ClockHeader().IsMatch(ColumnNames.Fold(header.Names[column]))
            && Mostly(header, column, cell => ClockTimes.SinceEpoch(cell) is not null));
        return parts.Select(part => WithYear(header, part)).FirstOrDefault()
            ?? timed.Concat(clocks).Concat(named.Has(ColumnRole.Sales) ? parts : []).Select(one => new TimeColumns([one])).FirstOrDefault();
    }

    /// <summary>Null if the file has no column of years, or the part is a whole date and needs none.</summary>
    private static TimeColumns? WithYear(HeaderRow header, int part)
    {
        int year = Array.FindIndex(header.Names, NamesYear), day = Array.FindIndex(header.Names, name => ColumnNames.Fold(name) == "day");
        if (year < 0 || year == part)
        {
            return null;
        }

        PartUnit unit = UnitOf(header.Names[part]);
        bool isCalendarMonth = unit == PartUnit.Month && !ColumnNames.Fold(header.Names[year]).StartsWith('f');
        bool isNumbered = Mostly(header, part, cell => DateSpelling.Parse(cell) is { Kind: MomentKind.Number, Value: < 20_000 });
        return isCalendarMonth && day >= 0 ? new TimeColumns([year, part, day])
            : isNumbered ? new([year, part], " ") { PartKind = unit == PartUnit.Week ? MomentKind.FiscalWeek : MomentKind.FiscalPeriod }
            : isCalendarMonth && !Mostly(header, part, cell => CellText.HasDigit(cell)) ? new TimeColumns([year, part])
            : null;
    }

    private static PartUnit UnitOf(string header) =>
        Enum.GetValues<PartUnit>().FirstOrDefault(unit => PartHeader().Match(ColumnNames.Fold(header)).Groups[$"{unit}"].Success);

    /// <summary>A column of dates under any header, or none.</summary>
    private static TimeColumns? ByContents(HeaderRow header)
    {
        int column = Enumerable.Range(0, Math.Min(header.Names.Length, 50)).FirstOrDefault(
            column => !CellText.HasDigit(header.Names[column]) && ColumnNames.RoleOf(header.Names[column]) is null
                && IsSpeltDate(header.Sample(column).FirstOrDefault("")) && Mostly(header, column, IsSpeltDate),
            -1);
        return column < 0 ? null : new TimeColumns([column]);
    }

    [GeneratedRegex($"^({Qualifier}(year|yr){Suffix}|fy|yyyy|(geschäfts|kalender|g)?jahr|ann[ée]e|a[ñn]o|anno|jaar|exercice)$")]
    private static partial Regex YearHeader();

    [GeneratedRegex(
        $"^{Qualifier}((?<Day>dayofyear|doy)|(?<Week>week|wk|kw|fw|(kalender)?woche|semaine|semana)"
        + "|(?<Period>period[eo]?|per|pd)|(?<Month>month|mth|monat|mois|mes)"
        + $"|(?<Quarter>quarter|qtr|quartal|trimestre)){Suffix}$")]
    private static partial Regex PartHeader();

    [GeneratedRegex("time|date|epoch|unix|created|^ts$")]
    private static partial Regex ClockHeader();

    /// <summary>Shortest first.</summary>
    private enum PartUnit { Day, Week, Period, Month, Quarter }
}
