namespace SimCluster.Fitting;

/// <summary>
/// Gives each new product a past to learn from: that of the product it is like, else its own in another shop, else that of a middling
/// product beside it. That past is scaled to what the new one has sold so far, so its own sales take over within days.
/// </summary>
internal sealed class Launches
{
    private const int RecentRecords = 28;

    /// <summary>The borrowed rate counts for as much as this many units, and this many records, of the product's own.</summary>
    private const double TrustedUnits = 3, TrustedRecords = 2;

    private readonly SalesTable _table;
    private readonly ILookup<string, (SalesSeries Series, double Rate)> _byProduct, _byLocation;
    private readonly NameMatcher _names;

    private Launches(SalesTable table)
    {
        _table = table;
        (SalesSeries Series, double Rate)[] known =
            [.. table.Series.Where(series => !IsNew(series, table)).Select(series => (series, Rate: RateOf(series)))
                .Where(each => each.Rate > 0)];
        (_byProduct, _byLocation) = (known.ToLookup(each => each.Series.Product), known.ToLookup(each => each.Series.Location));
        _names = new NameMatcher([.. known.Select(each => each.Series.Key)]);
    }

    public static bool IsNew(SalesSeries series, SalesTable table) => series.Listing is not { Like: null, FirstStep: null }
        && (StartOf(series) >= table.StepCount - table.Dates.StepsIn(Listing.DaysNew)
            || (series.Listing.Like is not null && !series.AllRecords().Any(record => record.Stock > 0)));

    /// <summary>
    /// A master that names no location launches a product everywhere. It is kept where the position lists it. If that lists it nowhere, and
    /// it is not on sale yet, it is kept wherever the product that it is like is sold.
    /// </summary>
    public static SalesTable InTheirShops(SalesTable table, PositionFile position)
    {
        HashSet<string> listed = [.. table.Series.Where(position.Lists).Select(series => series.Product)];
        ILookup<string, string> shops =
            table.Series.Where(series => !series.Records.IsEmpty).ToLookup(one => one.Product, one => one.Location);
        return table with
        {
            Series = [.. table.Series.Where(series => !series.IsLocationAssumed || position.Lists(series)
                || (series.Listing.FirstStep >= table.StepCount && !listed.Contains(series.Product)
                    && (series.Listing.Like is not { } like || !shops.Contains(like) || shops[like].Contains(series.Location))))],
        };
    }

    public static SalesTable WithBorrowedPasts(SalesTable table, NoteBook notes)
    {
        SalesSeries[] launched = [.. table.Series.Where(series => IsNew(series, table))];
        if (launched.Length == 0)
        {
            return table;
        }

        var launches = new Launches(table);
        SalesSeries[] unlike = [.. launched.Where(series => series.Listing.Like is not null && !launches.Alike(series).Any())];
        notes.Count("new_series", launched.Length, "Series that are new", "Each starts from the sales of another product or shop.");
        notes.Count("warning_like_unknown", unlike.Length, "New series that are like a product with no sales",
            $"They start from other sales instead. One is {unlike.FirstOrDefault()?.Name}. Spell the names alike in both files.");
        return table with { Series = [.. table.Series.Select(series => IsNew(series, table) ? launches.WithPast(series) : series)] };
    }

    private static int StartOf(SalesSeries series) => series.Listing.FirstStep ?? series.AllRecords()
        .Where(record => record.Sales > 0 || record.Stock is > 0 and < double.PositiveInfinity).Select(record => record.Step)
        .FirstOrDefault(series.StepCount);

    /// <summary>The records before a step, up to the last sale among them. Any zeros after that are the end of the product.</summary>
    private static ReadOnlyMemory<SalesRecord> SellingBefore(SalesSeries series, int step)
    {
        ReadOnlyMemory<SalesRecord> records = series.Records.Load();
        while (records.Span is [.., var last] && (last.Step >= step || last.Sales == 0))
        {
            records = records[..^1];
        }

        return records;
    }

    private static double[] OrdinarySales(SalesSeries series) => [.. series.Ordinary().ToArray().Select(record => record.Sales)];

    private static double RateOf(SalesSeries series) =>
        OrdinarySales(series with { Records = SellingBefore(series, int.MaxValue) }).TakeLast(RecentRecords).DefaultIfEmpty().Average();

    private static SalesRecord[] Scaled(ReadOnlyMemory<SalesRecord> records, double scale)
    {
        (SalesRecord[] scaled, double owed) = (records.ToArray(), 0);
        bool isWhole = scaled.All(record => double.IsInteger(record.Sales));
        foreach (ref SalesRecord record in scaled.AsSpan())
        {
            // What rounding takes from one record goes to the next.
            double wanted = (scale * record.Sales) + owed, sales = isWhole ? Math.Max(Math.Round(wanted), 0) : wanted;
            (record, owed) = (record with { Sales = sales, Stock = sales + Math.Max(record.Stock - record.Sales, 0) }, wanted - sales);
        }

        return scaled;
    }

    private IEnumerable<(SalesSeries Series, double Rate)> Alike(SalesSeries series) =>
        series.Listing.Like is { } like ? _byProduct[_names.Match(new SeriesKey(like, ""), "--cost-file").Product] : [];

    private SalesSeries WithPast(SalesSeries series)
    {
        int start = StartOf(series);
        SalesSeries own = series with { Records = series.AllRecords().Where(record => record.Step >= start).ToArray(), IsDelisted = false };
        double[] sold = OrdinarySales(own);
        if (!Alike(series).Any() && SellingBefore(series, start) is { IsEmpty: false } earlier)
        {
            return own with { Records = (SalesRecord[])[.. earlier.Span, .. own.Records.Load().Span] };
        }

        if (SourceFor(series, mayBeAnyProduct: sold.Length < _table.PeriodsPerEpisode) is not var (source, rate))
        {
            return own;
        }

        (series, source) = (series.Loaded(), source.Loaded());
        double size = SizeOf(series.Location, source.Location) / SizeOf(source.Location, source.Location);
        double trust = TrustedUnits + (TrustedRecords * size * rate);
        double scale = size * (sold.Sum() + trust) / ((sold.Length * size * rate) + trust);
        float price = (float)(series.UsualPrice / source.UsualPrice ?? 1);
        int borrowed = Math.Min(start, series.StepCount);
        (int Step, string Kind)[] promotions =
            [.. PromotionsOf(source).Where(each => each.Step < borrowed), .. PromotionsOf(series).Where(each => each.Step >= start)];
        return own with
        {
            Records = (SalesRecord[])[.. Scaled(SellingBefore(source, start), scale), .. own.Records.Load().Span],
            PromotedSteps = [.. promotions.Select(each => each.Step)],
            PromotionKinds = promotions.Any(each => each.Kind != "") ? [.. promotions.Select(each => each.Kind)] : [],
            Prices = [.. Enumerable.Range(0, Math.Max(source.Prices.Length, series.Prices.Length))
                .Select(step => step < borrowed ? price * source.Prices.ElementAtOrDefault(step) : series.Prices.ElementAtOrDefault(step))],
        };

        static IEnumerable<(int Step, string Kind)> PromotionsOf(SalesSeries one) =>
            one.PromotedSteps.Zip(one.PromotionKinds.Concat(Enumerable.Repeat("", int.MaxValue / 2)));
    }

    private (SalesSeries Series, double Rate)? SourceFor(SalesSeries series, bool mayBeAnyProduct)
    {
        IEnumerable<(SalesSeries Series, double Rate)> beside = _byLocation[series.Location];
        IEnumerable<(SalesSeries Series, double Rate)>[] choices =
        [
            Alike(series).Where(each => each.Series.Location == series.Location), Alike(series), _byProduct[series.Product],
            beside.Where(each => each.Series.Listing.Supplier == series.Listing.Supplier), beside, _byLocation.SelectMany(all => all),
        ];
        return choices.Take(mayBeAnyProduct ? choices.Length : 3).FirstOrDefault(some => some.Any())?.OrderBy(each => each.Rate).ToArray()
            is { } ranked ? ranked[(ranked.Length - 1) / 2] : null;
    }

    /// <summary>A shop with no sales yet is taken to be as large as the one that it borrows from.</summary>
    private double SizeOf(string location, string otherwise) =>
        _byLocation[_byLocation.Contains(location) ? location : otherwise].Average(each => each.Rate);
}
