namespace SimCluster.Scenarios;

/// <summary>The warehouses of a group's products, in the user's units. Any number may be drawn for each product.</summary>
/// <param name="Supply">The terms of their own suppliers, with the costs of an order and of waste.</param>
/// <param name="Holding">The cost of a unit that is left at the end of a period.</param>
/// <param name="OpeningStock">With which the run starts.</param>
internal sealed record WarehouseSpec(SupplySpec Supply, Parameter Holding, Parameter OpeningStock)
{
    public WarehouseSetup For(double[] drawn, int periods) => new(
        Supply.For(drawn, own: null).On(
            new InventoryCosts(Holding.InEachPeriod(drawn, periods), new double[periods]), StockGrid.Whole(1), Supply.OrderPeriods(drawn),
            Supply.SellsNewestFirst(drawn)),
        OpeningStock.At(drawn, 0));
}
