using System.Globalization;

namespace SimCluster.Sales;

/// <summary>Where a time was first seen, for messages.</summary>
internal readonly record struct Sighting(long Line, string Text);

/// <summary>Reads each row's time, and remembers what <see cref="FileTimes"/> needs to make sense of them all.</summary>
internal sealed class TimeReader(RowReader rows, TimeColumns time, SalesReadOptions options)
{
    private readonly Dictionary<string, Moment?>.AlternateLookup<ReadOnlySpan<char>> _parsed =
        new Dictionary<string, Moment?>().GetAlternateLookup<ReadOnlySpan<char>>();

    private string? _lastText;
    private Moment? _last;

    public ClockTimes Clock { get; } = new(rows, options);

    public bool CountsDaysFrom1904 => rows.CountsDaysFrom1904;

    /// <summary>Every date, and every number that a spreadsheet may have written for one.</summary>
    public Dictionary<Moment, Sighting> Dates { get; } = [];

    public (int Least, int Most, Sighting First)? Numbers { get; private set; }

    public (int Least, int Most) Periods { get; private set; } = (int.MaxValue, 0);

    /// <summary>Spreadsheets count days from 1900, so these are the years 1954 to 2119.</summary>
    public static bool MayBeSerialDate(int number) => number is >= 20_000 and <= 80_000;

    public string Text() => string.Join(time.IsEpisodic ? ", " : time.Joint, time.Columns.Select(column => rows[column].ToString()));

    /// <summary>Null if the row has no time.</summary>
    public Moment? Read() => time.IsEpisodic ? EpisodeAndPeriod() : Read(time.Columns is [int only] ? rows[only] : Text());

    public Moment? Read(ReadOnlySpan<char> text)
    {
        if (text.Length <= 5 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int step) && !MayBeSerialDate(step))
        {
            return CountNumber(step, text);
        }

        // A date like the one above, or a plain one that was seen before, needs no search for a time of day.
        if ((_lastText is not null && text.SequenceEqual(_lastText))
            || (text.Length <= 10 && _parsed.TryGetValue(text, out _lastText, out _last)))
        {
            return _last;
        }

        text = Clock.DateIn(text);
        if (_parsed.TryGetValue(text, out Moment? moment))
        {
            return moment;
        }

        moment = time.Columns.Any(column => CellText.MayBeTotal(rows[column])) ? null
            : time.PartKind is { } kind ? DateSpelling.PartOfYear(kind, rows[time.Columns[0]].ToString(), rows[time.Columns[1]].ToString())
            : DateSpelling.Parse(CellText.WithoutGuard(text));
        if (moment is { Kind: MomentKind.Number, Value: int number })
        {
            CountNumber(number, text);
        }

        if (moment is { } known && (known.Kind != MomentKind.Number || MayBeSerialDate(known.Value)))
        {
            Dates.TryAdd(known, new Sighting(rows.Line, text.ToString()));
        }

        if (_parsed.Dictionary.Count < 100_000)
        {
            _parsed[text] = moment;
        }

        return moment;
    }

    /// <summary>Periods may count from 0 or from 1, so an episode leaves room for both.</summary>
    private Moment? EpisodeAndPeriod()
    {
        if (WholeNumber(rows[time.Columns[0]]) is not { } episode || WholeNumber(rows[time.Columns[1]]) is not { } period)
        {
            return null;
        }

        int room = options.Periods ?? SalesLimits.Periods;
        Periods = (Math.Min(Periods.Least, period), Math.Max(Periods.Most, period));
        if (Periods.Most - Math.Min(Periods.Least, 1) >= room)
        {
            throw rows.Mistake($"The file has period {Periods.Most}{(Periods.Least == 0 ? " and period 0" : "")}, but an episode was given "
                + $"{room}. Set {options.SpellPeriods()} to the number of periods in the file.");
        }

        long code = (episode * (room + 1L)) + period;
        return code <= Moment.LargestValue
            ? CountNumber((int)code, "")
            : throw rows.Mistake($"Episode {episode} is too large a number. Number the episodes from 1.");
    }

    private static int? WholeNumber(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number
        : NumberSpelling.ParseEitherWay(text) is >= 0 and <= int.MaxValue and var value && double.IsInteger(value) ? (int)value
        : null;

    private Moment CountNumber(int number, ReadOnlySpan<char> text)
    {
        Numbers = Numbers is var (least, most, first)
            ? (Math.Min(least, number), Math.Max(most, number), first)
            : (number, number, new Sighting(rows.Line, text.ToString()));
        return new Moment(MomentKind.Number, number);
    }
}
