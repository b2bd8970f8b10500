namespace SimCluster.Plugins;

/// <summary>
/// Gets an episode's orders from a worker that places them itself. Each order depends on the sales before it, so the members first play
/// the episode on copies of their shelves, and meet in every order period. Their players then place the same orders on the real ones.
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

    public async ValueTask Rehearse(Participant member, SupplyPlayer player, int episode, ReadOnlyMemory<double> demand)
    {
        (RealShelf shelf, var standIn, Score ignored) = (player.Shelf.Copy(), (ExternalLearner)player.Learner, default(Score));
        for (int period = 0; period < demand.Length; period++)
        {
            double ordered = 0;
            if (_anyOrdersIn[period])
            {
                Show(member.Place, shelf);
                (_episode, _period) = (episode, period);
                await member.All.Meet(AskForAll);
                standIn.Orders[period] = _wanted[member.Place];
                ordered = member.State.Setup.SupplySetup!.OrdersIn(period) ? shelf.Allowed(_wanted[member.Place]) : 0;
            }

            shelf.Play(period, ordered, demand.Span[period], ref ignored);
        }
    }

    private void Show(int place, RealShelf shelf)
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
