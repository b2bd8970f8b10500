namespace SimCluster.Plugins;

/// <summary>
/// Shelves behind warehouses. The members' own learner runs each warehouse, and any shop of it that has no seat. A seat pays an equal share
/// of its warehouse's cost in each period.
/// </summary>
internal sealed class SuppliedShelves : IShelves
{
    private readonly ProductLocation[] _members;
    private readonly ShelfPlayer[] _players;
    private readonly Networks _networks;
    private readonly double[] _wanted, _warehouseShares, _noMoreDemand;
    private readonly int _firstSeat;

    public SuppliedShelves(IReadOnlyList<PlannedProductLocation> members, int firstSeat)
    {
        _members = [.. members.Select(member => ProductLocation.Create(member.Setup, member.Random))];
        _players = [.. _members.Select(member => (ShelfPlayer)member.PlayerOf(0))];
        (_networks, _firstSeat) = (new Networks(members, learner: 0, place => _members[place]), firstSeat);
        (_wanted, _warehouseShares) = (new double[members.Count], new double[members.Count]);
        _noMoreDemand = new double[members[0].Setup.Periods];
    }

    public Shelf this[int seat] => _players[_firstSeat + seat].Shelf;

    public void Open(int episode, int period) => Array.ForEach(_networks.All, one => one.Network.Open(episode, period));

    public void Close(ReadOnlySpan<double> wanted, ReadOnlySpan<double> demand, Span<double> rewards, Span<double> sales)
    {
        (int episode, int period) = (_networks.All[0].Network.Episode, _networks.All[0].Network.Period);
        for (int place = 0, seat = -_firstSeat; place < _players.Length; place++, seat++)
        {
            _wanted[place] = seat >= 0 && seat < wanted.Length
                ? Math.Min(wanted[seat], SupplyTerms.LargestLevel - _players[place].Shelf.Position)
                : _players[place].Wanted(episode);
            _players[place].ClearTotals();
        }

        foreach ((Network network, Range places) in _networks.All)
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
            Score score = _players[_firstSeat + seat].Score;
            rewards[seat] = 0 - (score.RealisedCost + _warehouseShares[_firstSeat + seat]);
            sales[seat] = score.Periods > 0 ? score.Sales : double.NaN;
        }

        if (period == _noMoreDemand.Length - 1)
        {
            Array.ForEach(_members, member => member.Play(_noMoreDemand));
        }
    }
}
