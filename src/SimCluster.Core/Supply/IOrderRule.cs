namespace SimCluster.Core.Supply;

/// <summary>Turns the state of the shelf into an order. It is asked only in the periods in which an order may be placed.</summary>
internal interface IOrderRule
{
    /// <summary>The quantity wanted. The shelf then applies <see cref="SupplyTerms.Allowed"/> to it.</summary>
    int Order(int period, ShelfView shelf);
}
