using System.Text.Json;

namespace SimCluster.Sales;

/// <summary>What a cost file can say of a series. Each name, in snake_case, is the usual header of its column.</summary>
internal enum Term
{
    Holding, LostSale, MaxStock, Group, UnitCost, Price, Supplier, MinOrderValue, Like, FirstDate, LastDate,

    // From here on they are terms of supply, which make a shelf a real one.
    Order, Waste, LeadTime, PackSize, ShelfLife, SupplyCapacity, MinOrder, OrderDays, DeliveryDays, Late, ShortChance, ShortShare,
}

/// <summary>The columns of a cost file. A row is read as one number for each, which for a text is its place in a list, or NaN.</summary>
internal sealed class MasterColumns
{
    private const string Units = " days indays weeks inweeks";

    private readonly HeaderRow _header;
    private readonly (Term Term, int Column)[] _columns;
    private readonly OrderedDictionary<(Term, string), string> _texts = [];

    public MasterColumns(SideHeader header)
    {
        _header = header.Row;
        _columns = [.. Enum.GetValues<Term>().Select(term => (term, Column: Find(header, term))).Where(found => found.Column >= 0)];
    }

    public static string Known => string.Join(
        ", ", Enum.GetValues<Term>().Except([Term.Group]).Select(term => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{term}")));

    public int Count => _columns.Length;

    public int[] OfDates => [.. _columns.Where(each => each.Term is Term.FirstDate or Term.LastDate).Select(each => each.Column)];

    public string HeaderAt(int place) => _header.Quote([_columns[place].Column]);

    public double[] Read(SideRow row, StepDates dates, bool readsSupply) =>
        Array.ConvertAll(
            _columns, each => (each.Term < Term.Order || readsSupply ? Read(row, each.Term, each.Column, dates) : null) ?? double.NaN);

    public double? Number(double[] values, Term term) =>
        Array.FindIndex(_columns, each => each.Term == term) is >= 0 and int place && !double.IsNaN(values[place]) ? values[place] : null;

    public string? Text(double[] values, Term term) => Number(values, term) is { } place ? _texts.GetAt((int)place).Value : null;

    public SeriesTerms TermsOf(double[] values, StepDates dates)
    {
        var listing = new Listing(
            Text(values, Term.Supplier), Of(Term.UnitCost), Of(Term.Price), Of(Term.MinOrderValue), Text(values, Term.Like),
            (int?)Of(Term.FirstDate), (int?)Of(Term.LastDate));

        // Goods that keep for over a year are as good as never expiring.
        bool keeps = Of(Term.ShelfLife) > SeriesSupply.MostPeriods;
        var supply = new SeriesSupply(
            Of(Term.Order), keeps ? null : Of(Term.Waste), Of(Term.LeadTime), Of(Term.PackSize), keeps ? null : Of(Term.ShelfLife),
            Of(Term.SupplyCapacity), Of(Term.MinOrder))
        {
            OrderPeriods = Periods(Term.OrderDays),
            DeliveryPeriods = Periods(Term.DeliveryDays),
            Late = Text(values, Term.Late) is { } late ? DelayText.Parse(late) : null,
            Short = Of(Term.ShortChance) is { } chance ? new Shortfall(chance, Of(Term.ShortShare) ?? (chance > 0 ? double.NaN : 1)) : null,
        };
        return new SeriesTerms(Of(Term.Holding), Of(Term.LostSale), Of(Term.MaxStock))
        {
            Group = Text(values, Term.Group),
            Listing = listing,
            Supply = supply == SeriesSupply.None ? null : supply,
        };

        double? Of(Term term) => Number(values, term);

        int[]? Periods(Term term) => Of(term) is { } bits ? dates.PeriodsOn(new Weekdays((int)bits)) : null;
    }

    private static int Find(SideHeader header, Term term) => term switch
    {
        Term.Holding => header[ColumnRole.Holding],
        Term.LostSale => header[ColumnRole.LostSale],
        Term.MaxStock => header[ColumnRole.MaxStock],
        Term.Group => header[ColumnRole.Group],
        Term.Price => header[ColumnRole.Price],
        Term.UnitCost => header.Find("unitcost costperunit costprice purchaseprice buyingprice buyprice cost cogs einkaufspreis"),
        Term.Supplier => header.Find("supplier vendor suppliername vendorname supplierid vendorid suppliercode vendorcode lieferant"),
        Term.MinOrderValue => header.Find("minordervalue minimumordervalue mov mindestbestellwert"),
        Term.Like => header.Find("like likeproduct likeitem likesku similarto referenceproduct referenceitem"),
        Term.FirstDate => header.Find("firstdate launchdate launch listingdate firstsaledate"),
        Term.LastDate => header.Find("lastdate delistdate delistingdate discontinuedate"),
        Term.Order => header.Find("order ordercost"),
        Term.Waste => header.Find("waste wastecost"),
        Term.LeadTime => header.Find(WithUnits("leadtime", "lead", "supplierleadtime", "lieferzeit")),
        Term.PackSize => header.Find("packsize casepack casesize caseqty packqty unitspercase unitsperpack ordermultiple pack"),
        Term.ShelfLife => header.Find(WithUnits("shelflife")),
        Term.SupplyCapacity => header.Find("supplycapacity"),
        Term.MinOrder => header.Find("minorder minorderqty minorderquantity minimumorder minimumorderqty minimumorderquantity moq"),
        Term.OrderDays => header.Find("orderdays orderday orderweekdays bestelltage"),
        Term.Late => header.Find("late latechances delaychances"),
        Term.ShortChance => header.Find("shortchance"),
        Term.ShortShare => header.Find("shortshare"),
        _ => header.Find("deliverydays deliveryday deliveryweekdays liefertage"),
    };

    private static string WithUnits(params string[] names) =>
        string.Join(' ', names.SelectMany(name => Units.Split(' ').Select(unit => name + unit)));

    private double? Read(SideRow row, Term term, int column, StepDates dates) => term switch
    {
        Term.Group or Term.Supplier or Term.Like => row.Text(column) is { } text ? PlaceOf(term, text) : null,
        Term.FirstDate => row.Day(column) is { } day ? dates.StepFrom(day) : null,
        Term.LastDate => row.Day(column) is { } day ? dates.StepOn(day) : null,
        Term.OrderDays or Term.DeliveryDays => row.Text(column) is not { } text ? null
            : dates.Weekless is { } why ? throw row.Wrong(column, $"no weekdays, since {why}")
            : (Weekdays.Parse(text) ?? throw row.Wrong(column, Weekdays.Wanted)) is var days && dates.PeriodsOn(days) is not [] ? days.Bits
            : throw row.Wrong(column, "a weekday on which there are sales"),
        Term.Late => row.Text(column) is not { } chances ? null
            : DelayText.Parse(chances) is null ? throw row.Wrong(column, DelayText.Wanted) : PlaceOf(term, chances),
        Term.ShortChance or Term.ShortShare =>
            row.Number(column, TermRange.Cost) is var share && share > 1 ? throw row.Wrong(column, "a share from 0 to 1") : share,
        Term.LeadTime or Term.ShelfLife => Duration(row, term, column, dates),
        Term.MaxStock or Term.PackSize or Term.SupplyCapacity or Term.UnitCost => row.Number(column, TermRange.Quantity),
        _ => row.Number(column, TermRange.Cost),
    };

    /// <summary>It is in periods, unless its header says days or weeks. A part of a period then counts against the shop.</summary>
    private double? Duration(SideRow row, Term term, int column, StepDates dates)
    {
        string name = CellText.Fold(_header.Names[column]);
        int days = name.EndsWith("days", StringComparison.Ordinal) ? 1 : name.EndsWith("weeks", StringComparison.Ordinal) ? 7 : 0;
        if (row.Number(column, term == Term.LeadTime ? TermRange.Cost : TermRange.Quantity) is not { } given)
        {
            return null;
        }

        double periods = days == 0 ? given : dates.StepsIn(days * given);
        periods = days == 0 ? periods : term == Term.LeadTime ? Math.Ceiling(periods) : Math.Max(Math.Floor(periods), 1);
        return double.IsInteger(periods) && (term == Term.ShelfLife || periods <= SeriesSupply.MostPeriods)
            ? periods
            : throw row.Wrong(column, $"a whole number of periods, up to {SeriesSupply.MostPeriods}");
    }

    /// <summary>A supplier keeps its first spelling, so that its order is not split in two.</summary>
    private int PlaceOf(Term term, string text)
    {
        _texts.TryAdd((term, term == Term.Supplier ? text.ToUpperInvariant().TrimEnd('.') : text), text, out int place);
        return place;
    }
}
