namespace SimCluster.Scenarios;

/// <summary>Reads one group's supply and warehouse, and the costs that only a real shelf has.</summary>
/// <param name="parameters">Reads the group's numbers.</param>
/// <param name="isInWholeItems">Whether demand comes in whole items. If not, packs and capacities may be fractions.</param>
internal sealed class SupplyReader(ParameterReader parameters, bool isInWholeItems)
{
    public const string WasteCure = "Give what an item that expires costs you, as in costs: {waste: 2}, or waste: 0 if that is nothing.";

    private static readonly Bounds Wait = Periods(least: 0), Life = Periods(least: 1);
    private static readonly Bounds Items = new(1, 1e6, "a whole number from 1 to 1,000,000") { IsWhole = true };
    private static readonly Bounds ItemsOrNone = new(0, 1e6, "a whole number from 0 to 1,000,000") { IsWhole = true };
    private static readonly Bounds Stock = new(0, 1e12, "a whole number from 0 to 1e12") { IsWhole = true };

    /// <summary>A cost file, which has not been read yet, may give a shelf life or a cost of waste.</summary>
    public SupplySpec Read(Field field, Section costs, bool hasCostFile, bool hasWarehouse)
    {
        Section supply = field.Section(Keys.Supply);
        Field waste = supply["shelf_life"].Exists || hasCostFile ? costs.OrSettled("waste") : costs["waste"];
        if (supply["shelf_life"].Exists && !waste.Exists && !hasCostFile)
        {
            supply["shelf_life"].Reject($"Stock expires, but waste has no cost, so learners would order too much. {WasteCure}");
        }

        SupplySpec spec = ReadTerms(supply, costs["order"], waste, Wait);
        return spec with { IsAskedFor = field.Exists || spec.OrderCost?.Most > 0 || hasWarehouse };
    }

    public WarehouseSpec ReadWarehouse(Section section)
    {
        ParameterReader own = parameters.ForWarehouse();
        section.Required("lead_time", "3");
        if (section["shelf_life"].Exists)
        {
            section.Required("waste", "2");
        }
        else
        {
            section["waste"].Forbid("Nothing expires in the warehouse unless it has a shelf_life.");
            section["issue"].Forbid("Nothing expires in the warehouse unless it has a shelf_life.");
        }

        return new WarehouseSpec(
            new SupplyReader(own, isInWholeItems).ReadTerms(section, section["order"], section["waste"], Periods(least: 1)),
            own.Read(section.Required("holding", "0.3"), "holding", Bounds.Amount),
            own.ReadOne(section.OrDefault("opening_stock"), "opening_stock", isInWholeItems ? Stock : Bounds.Amount)!);
    }

    /// <summary>Refuses the keys that matter only if stock expires, given that none does.</summary>
    public static void ForbidExpiry(Field costs, Field supply)
    {
        const string Cure = "but nothing expires. Add a shelf life, as in supply: {shelf_life: 3}, or remove this key.";
        if (costs.Child("waste") is { Exists: true } waste && !waste.IsZero)
        {
            waste.Reject($"This is the cost of an item that expires, {Cure}");
        }

        if (supply.Child("issue") is { Exists: true } issue && !issue.Is("fifo"))
        {
            issue.Reject($"This decides which items are left to expire, {Cure}");
        }
    }

    private static Bounds Periods(int least) =>
        new(least, SeriesSupply.MostPeriods, $"a whole number of periods from {least} to {SeriesSupply.MostPeriods}") { IsWhole = true };

    private static double[]? ReadLate(Field field)
    {
        const string Example = "[0.8, 0.15, 0.05], with the chances of being 0, 1 or 2 periods late";
        double[] chances = [.. field.Items(Example, Delays.MostPeriods + 1).Select(chance => chance.Number(Bounds.Share))];
        if (chances.Sum() >= 0 && chances.Length > 0 && !Delays.AreValid(chances))
        {
            field.Reject($"The chances add up to {chances.Sum():0.###}. Make them add up to 1, as in {Example}.");
        }

        return Delays.AreValid(chances) ? chances : null;
    }

    private SupplySpec ReadTerms(Section supply, Field order, Field waste, Bounds leadTime)
    {
        Bounds quantity = isInWholeItems ? Items : Bounds.Positive;
        var spec = new SupplySpec
        {
            IsAskedFor = true,
            OrderCost = parameters.ReadOne(order, "order", Bounds.Amount),
            WasteCost = parameters.ReadOne(waste, "waste", Bounds.Amount),
            LeadTime = parameters.ReadOne(supply["lead_time"], "lead_time", leadTime),
            PackSize = parameters.ReadOne(supply["pack_size"], "pack_size", quantity),
            ShelfLife = parameters.ReadOne(supply["shelf_life"], "shelf_life", Life),
            Capacity = parameters.ReadOne(supply["capacity"], "capacity", quantity),
            MinOrder = parameters.ReadOne(supply["min_order"], "min_order", isInWholeItems ? ItemsOrNone : Bounds.Amount),
            Late = parameters.Choose(supply["late"], "late", ReadLate),
            Short = supply["short"].Exists ? ReadShort(supply["short"].Section(Keys.Short)) : null,
            OrderPeriods = parameters.Choose(supply["order_periods"], "order_periods", ReadOrderPeriods),
            SellsNewestFirst = parameters.Choose(supply.OrQuietly("issue"), "issue", issue => issue.Choice(Keys.Issues) == "lifo"),
        };
        if ((spec.PackSize?.Most ?? 1) is var pack && pack > spec.Capacity?.Least)
        {
            supply[spec.PackSize is null ? "capacity" : "pack_size"].Reject(
                $"A pack of {pack} is larger than the capacity of {spec.Capacity.Least}, so nothing could be ordered. "
                + "Lower pack_size, or raise capacity.");
        }
        else if (pack * Math.Ceiling((spec.MinOrder?.Most ?? 0) / pack) is var least && least > spec.Capacity?.Least)
        {
            supply["min_order"].Reject(
                $"The least order of {least}, in whole packs, is larger than the capacity of {spec.Capacity.Least}, so nothing could be "
                + "ordered. Lower min_order, or raise capacity.");
        }

        return spec;
    }

    private (Parameter, Parameter)? ReadShort(Section section) =>
        (parameters.ReadOne(section.Required("chance", "0.1"), "short.chance", Bounds.Share),
            parameters.ReadOne(section.Required("share", "0.5"), "short.share", Bounds.Share)) is ({ } chance, { } share)
            ? (chance, share)
            : null;

    private int[]? ReadOrderPeriods(Field field)
    {
        Field[] items = field.Node is Scalar ? [field] : field.Items("[1, 4]", Limits.Periods);
        SortedSet<int> periods = [];
        foreach (Field item in items)
        {
            int period = item.Count(Limits.Periods);
            if (period > parameters.Periods && parameters.Periods > 0)
            {
                item.Reject($"There is no period {period}, since periods is {parameters.Periods}. Give one from 1 to that.");
            }
            else if (period > 0 && !periods.Add(period - 1))
            {
                item.Reject($"Period {period} is listed twice. Keep one.");
            }
        }

        return periods.Count > 0 ? [.. periods] : null;
    }
}
