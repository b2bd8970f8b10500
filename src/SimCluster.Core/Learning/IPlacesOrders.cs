namespace SimCluster.Core.Learning;

/// <summary>A plug-in's learner implements this too if, in a scenario with supply, it chooses each order and not only levels.</summary>
public interface IPlacesOrders
{
    /// <summary>The quantity to order now. It is then rounded up to whole packs, and cut to the capacity.</summary>
    /// <param name="period">From 0. Only periods in which an order may be placed are asked about.</param>
    /// <param name="onHand">What the last period left on the shelf.</param>
    /// <param name="due">
    /// The open orders, one for each period of the lead time. The first arrives in this period. If the supplier can be late, one for each
    /// period of the longest delay follows: what has not come although it was due in this period, in the one before, and so on.
    /// </param>
    int Order(int period, int onHand, ReadOnlySpan<int> due);
}
