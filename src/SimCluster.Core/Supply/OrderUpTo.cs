namespace SimCluster.Core.Supply;

/// <summary>Orders up to a level whenever the inventory position is at or below the reorder point, which defaults to the level.</summary>
internal sealed class OrderUpTo(IReadOnlyList<int> levels, IReadOnlyList<int>? reorderPoints = null) : IOrderRule
{
    public int Order(int period, ShelfView shelf)
    {
        int position = shelf.Position;
        return position <= (reorderPoints ?? levels)[period] ? Math.Max(levels[period] - position, 0) : 0;
    }
}
