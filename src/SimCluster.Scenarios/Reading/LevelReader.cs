namespace SimCluster.Scenarios;

/// <summary>Reads amounts of stock in the user's units, which every group must be able to hold.</summary>
internal sealed class LevelReader(IReadOnlyList<GroupSpec> groups, int periods)
{
    /// <summary>On a real shelf, max_stock is only the highest demand.</summary>
    private readonly double _most = groups.Where(group => !group.MayHaveRealShelf).Min(group => group.MaxStock) is > 0 and double least
        ? least
        : Limits.Amount;

    private readonly bool _isWhole = groups.Any(group => group.IsInWholeItems);

    public double One(Field field)
    {
        double level = field.Number(Bounds.Amount);
        if (level > _most)
        {
            field.Reject($"{level} is above max_stock, {_most}. Lower it, or raise max_stock.");
        }
        else if (groups.Any(group => (group.IsInWholeItems ? level : group.Grid?.InSteps(level)) > SupplyTerms.LargestLevel))
        {
            field.Reject($"{level} is more than any shelf is given room for. Lower it.");
        }
        else if (_isWhole && level % 1 > 0)
        {
            field.Expected("a whole number, since demand comes in whole units");
        }

        return level;
    }

    /// <summary>Takes a list with a level for each period, or one level for all.</summary>
    public double[] PerPeriod(Field field) =>
        field.Node is ListNode ? [.. field.PerPeriod(periods).Select(One)] : [.. Enumerable.Repeat(One(field), periods)];

    /// <summary>The same for the stock of a whole chain, which no grid has to hold.</summary>
    public double[] OfChain(Field field) => field.Node is ListNode
        ? [.. field.PerPeriod(periods).Select(level => level.Number(Bounds.Amount))]
        : [.. Enumerable.Repeat(field.Number(Bounds.Amount), periods)];
}
