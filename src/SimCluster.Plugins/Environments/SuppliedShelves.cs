namespace SimCluster.Plugins;

/// <summary>
/// Shelves behind warehouses. The members' own learner runs each warehouse, and any shop of it that has no seat. A seat pays an equal share
/// of its warehouse's cost in each period.
/// </summary>
internal sealed class SuppliedShelves(int firstSeat) : IShelves
{
    private ProductLocation[] _members = [];
    private ShelfPlayer[] _players = [];
    private (Network Network, Range Places)[] _networks = [];
    private double[] _wanted = [], _warehouseShares = [], _noMoreDemand = [];

    public void Reset(IReadOnlyList<PlannedProductLocation> members)
    {
        _members = [.. members.Select(member => ProductLocation.Create(member.Setup, member.Random))];
        _players = [.. _members.Select(member => (ShelfPlayer)member.PlayerOf(0))];
        _networks = new Networks(members, learner: 0, place => _members[place]).All;
        (_wanted, _warehouseShares) = (new double[members.Count], new double[members.Count]);
        _noMoreDemand = new double[members[0].Setup.Periods];
    }

    public void Open(int episode, int period, Observer observer, ReadOnlySpan<double> sales, Span<float> columns)
    {
        Array.ForEach(_networks, one => one.Network.Open(episode, period));
        for (int seat = 0; seat < sales.Length; seat++)
        {
            observer.Write(seat, _players[firstSeat + seat].Shelf, episode, period, sales[seat], columns);
        }
    }

    public void Close(ReadOnlySpan<double> wanted, ReadOnlySpan<double> demand, Span<double> rewards, Span<double> sales)
    {
        (int episode, int period) = (_networks[0].Network.Episode, _networks[0].Network.Period);
        for (int place = 0, seat = -firstSeat; place < _players.Length; place++, seat++)
        {
            _wanted[place] = seat >= 0 && seat < wanted.Length
                ? Math.Min(wanted[seat], SupplyTerms.LargestLevel - _players[place].Shelf.Position)
                : _players[place].Wanted(episode);
            _players[place].ClearTotals();
        }

        foreach ((Network network, Range places) in _networks)
        {
            // An episode's last period moves all of its cost from the warehouse into the shops' scores, so the two still add up.
            double before = network.Warehouse?.CostOfEpisode ?? 0;
            network.Ask(_wanted.AsSpan(places));
            network.Ship();
            network.Close(demand[places]);
            _warehouseShares.AsSpan(places).Fill(((network.Warehouse?.CostOfEpisode ?? 0) - before) / network.Shops.Length);
        }

        for (int seat = 0; seat < wanted.Length; seat++)
        {
            rewards[seat] = 0 - (_players[firstSeat + seat].Score.RealisedCost + _warehouseShares[firstSeat + seat]);
            sales[seat] = _players[firstSeat + seat].LastSales;
        }

        if (period == _noMoreDemand.Length - 1)
        {
            Array.ForEach(_members, member => member.Play(_noMoreDemand));
        }
    }
}
