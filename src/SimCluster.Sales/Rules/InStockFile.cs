namespace SimCluster.Sales;

/// <summary>A second file of in-stock flags, in any layout, matched to the sales by key and date.</summary>
internal sealed class InStockFile
{
    private readonly Dictionary<SeriesKey, Kept<RawRow>> _flags;
    private readonly bool _hasProducts, _hasLocations;

    public InStockFile(ScannedTable flags, ScannedTable sales, Timeline timeline, NoteBook notes)
    {
        (_hasProducts, _hasLocations) = (flags.Keys.Any(key => key.Product != ""), flags.Keys.Any(key => key.Location != ""));
        bool isSameClock = flags.Times.HasDates == sales.Times.HasDates && flags.Times.IsEpisodic == sales.Times.IsEpisodic;
        var spill = new Spill();
        IEnumerable<RawRow[]> bySeries = flags.Rows.BySeries(flags.Keys.Count, code =>
            sales.Times.Years is { } years && new Moment(code).IsPartOfYear ? timeline.Match(years.PositionOf(new Moment(code)))
            : isSameClock ? timeline.Match(flags.Times.PositionOf(code))
            : -1);
        HashSet<SeriesKey> wanted = [.. sales.Keys.Select(KeyFor)];
        Dictionary<SeriesKey, SeriesKey> names = new NameMatcher(wanted).Respell([.. flags.Keys], flags.Path, flags.Notes);
        _flags = flags.Keys.Select(key => names[key]).Zip(bySeries.Select(rows => spill.Keep<RawRow>(rows))).ToDictionary();
        flags.Rows.Discard();
        if (!wanted.Overlaps(_flags.Keys))
        {
            throw new BadInputException(
                flags.Path,
                $"No series matches the sales file: this has {flags.Keys[0]}, and that has {sales.Keys[0]}. Spell the names alike.");
        }

        long matched = wanted.Sum(key => (long)For(key).Count(flag => flag.Time >= 0));
        if (matched == 0)
        {
            throw new BadInputException(
                flags.Path, $"No date matches the sales file, which has {timeline.Unit} from {timeline.StepLabel(0)} "
                + $"to {timeline.StepLabel(timeline.StepCount - 1)}. Use the same dates in both.");
        }

        flags.Notes.Count(
            "unmatched_flags", flags.Rows.Count - matched, "Flags for series or dates that the sales file lacks", "They were not used.");
        notes.Include(flags.Notes, "in_stock_", flags.Path);
    }

    /// <summary>In order of step. Those that match no step come first, at -1.</summary>
    public RawRow[] For(SeriesKey series) => _flags.GetValueOrDefault(KeyFor(series)).Load();

    /// <summary>Flags without a location hold at every location, and likewise for products.</summary>
    private SeriesKey KeyFor(SeriesKey series) => new(_hasProducts ? series.Product : "", _hasLocations ? series.Location : "");
}
