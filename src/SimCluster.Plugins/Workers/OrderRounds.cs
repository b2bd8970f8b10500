namespace SimCluster.Plugins;

/// <summary>
/// Plays an episode's periods for a worker that places its own orders. In each it opens every member's shelf, asks the worker for all
/// their orders at once, and closes them.
/// </summary>
/// <param name="batch">The worker's learner.</param>
/// <param name="members">They all have supply.</param>
internal sealed class OrderRounds(Batch batch, IReadOnlyList<PlannedProductLocation> members)
{
    private readonly int _longestLeadTime = members.Max(member => DueIn(member.Setup.Supply!));
    private readonly int[] _onHand = new int[members.Count], _wanted = new int[members.Count];
    private readonly int[] _due = new int[
        members.Count * (members.Max(member => DueIn(member.Setup.Supply!)) + members.Max(member => member.Setup.Supply!.Late.Longest))];

    private readonly bool[] _anyOrdersIn =
        [.. Enumerable.Range(0, members[0].Setup.Periods).Select(period => members.Any(member => member.Setup.Supply!.OrdersIn(period)))];

    /// <summary>Returns the seconds spent in the user's methods.</summary>
    public async Task<double> Play(ShelfPlayer[] players, int episode, Func<int, ReadOnlyMemory<double>> demandOf)
    {
        int[] open = [.. Enumerable.Range(0, players.Length).Where(place => episode >= members[place].Setup.Opens)];
        double seconds = 0;
        for (int period = 0; period < _anyOrdersIn.Length; period++)
        {
            Array.ForEach(open, place => players[place].Open(episode));
            if (_anyOrdersIn[period])
            {
                Show(players);
                batch.Add(new Call(Call.Order, episode, period, LeadTime: _due.Length / members.Count), _onHand, _due);
                seconds += await batch.Ask(_wanted, _ => SupplyTerms.LargestLevel).ConfigureAwait(false);
            }

            foreach (int place in open)
            {
                ((ExternalLearner)players[place].Learner).Order = _wanted[place];
                players[place].Close(episode, demandOf(place).Span[period]);
            }
        }

        return seconds;
    }

    private static int DueIn(SupplyTerms terms) => terms.OpenOrders - terms.Late.Longest;

    private void Show(ShelfPlayer[] players)
    {
        Span<int> room = stackalloc int[players.Max(player => player.Shelf.ViewLength)];
        for (int place = 0; place < players.Length; place++)
        {
            ShelfView view = players[place].Shelf.View(room);
            _onHand[place] = view.OnHand;
            Span<int> row = _due.AsSpan(place * (_due.Length / players.Length));
            view.Due.CopyTo(row);
            view.Overdue.CopyTo(row[_longestLeadTime..]);
        }
    }
}
