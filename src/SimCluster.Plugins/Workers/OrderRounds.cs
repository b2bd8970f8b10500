namespace SimCluster.Plugins;

/// <summary>
/// Plays an episode's periods for a worker that places its own orders. Each order depends on the sales before it, so the members meet
/// between the two halves of every order period's step.
/// </summary>
/// <param name="batch">The worker's learner.</param>
/// <param name="members">They all have supply.</param>
/// <param name="announce">Adds whatever the worker must hear before an episode's first order.</param>
internal sealed class OrderRounds(Batch batch, IReadOnlyList<PlannedProductLocation> members, Action<int> announce)
{
    private readonly int _longestLeadTime = members.Max(member => member.Setup.Supply!.LeadTime);
    private readonly int[] _onHand = new int[members.Count], _wanted = new int[members.Count];
    private readonly int[] _due = new int[members.Count * members.Max(member => member.Setup.Supply!.LeadTime)];

    private readonly bool[] _anyOrdersIn =
        [.. Enumerable.Range(0, members[0].Setup.Periods).Select(period => members.Any(member => member.Setup.Supply!.OrdersIn(period)))];

    private int _episode, _period;
    private double _seconds;

    /// <summary>The time in the user's methods since this was last asked.</summary>
    public double TakeSeconds() => Interlocked.Exchange(ref _seconds, 0);

    public async ValueTask Play(Participant member, ShelfPlayer player, int episode, ReadOnlyMemory<double> demand)
    {
        // A shop that has not opened yet only comes to the meetings.
        ShelfPlayer? open = episode >= member.State.Setup.Opens ? player : null;
        for (int period = 0; period < demand.Length; period++)
        {
            open?.Open(episode);
            if (_anyOrdersIn[period])
            {
                Show(member.Place, player.Shelf);
                (_episode, _period) = (episode, period);
                await member.All.Meet(AskForAll);
                ((ExternalLearner)player.Learner).Order = _wanted[member.Place];
            }

            open?.Close(episode, demand.Span[period]);
        }
    }

    private void Show(int place, Shelf shelf)
    {
        ShelfView view = shelf.View(stackalloc int[shelf.ViewLength]);
        _onHand[place] = view.OnHand;
        view.Due.CopyTo(_due.AsSpan(place * _longestLeadTime));
    }

    private async Task AskForAll()
    {
        if (_period == Array.IndexOf(_anyOrdersIn, true))
        {
            announce(_episode);
        }

        batch.Add(new Call(Call.Order, _episode, _period, LeadTime: _longestLeadTime), _onHand, _due);
        _seconds += await batch.Ask(_wanted, _ => SupplyTerms.LargestLevel).ConfigureAwait(false);
    }
}
