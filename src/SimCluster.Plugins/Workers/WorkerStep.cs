using System.Diagnostics;

namespace SimCluster.Plugins;

/// <summary>
/// Plays one external learner in a shard. The members' records go to its worker together, and its levels or orders come back. The
/// shelves and the scores stay with the members.
/// </summary>
internal sealed class WorkerStep(
    WorkerPool pool, int shard, IReadOnlyList<PlannedProductLocation> members, int learner, Action<Introduction> check) : IJointStep
{
    private readonly int _periods = members[0].Setup.Periods, _opens = members.Min(member => member.Setup.Opens);
    private readonly int[] _stock = new int[members.Count * members[0].Setup.Periods];
    private readonly int[] _sales = new int[members.Count * members[0].Setup.Periods];
    private readonly int[] _levels = new int[members.Count * members[0].Setup.Periods];
    private Batch? _batch;
    private Announcements? _announcements;
    private OrderRounds? _orders;
    private bool _isFresh;
    private double _secondsOfOrders, _secondsOfEpisode;

    public bool BorrowsShelves => _orders is not null;

    private Batch Batch => _batch ??= new Batch(pool, members);

    public int NextStop(int episodesPlayed) => Math.Max(episodesPlayed + 1, _opens);

    public async Task Start(StoredBytes? saved)
    {
        Introduction hello = await Batch.Introduce();
        check(hello);
        var task = new BatchTask(members, learner);
        _orders = task.HasSupply && hello.Methods.Contains(Call.Order) ? new OrderRounds(Batch, members) : null;
        if (_orders is null && !hello.Methods.Contains(Call.Levels))
        {
            throw new LearnerFailedException($"The learner {Wording.Quote(pool.Learner)} " + (hello.Methods.Contains(Call.Order)
                ? "defines only order, which needs a scenario with supply. Define levels too, or add supply: {lead_time: 1}."
                : "defines neither levels nor order. Define one of them, and check its spelling."));
        }

        (_isFresh, _announcements) = (saved is null, new Announcements(Batch, members, hello.Methods));
        Batch.Add(new Call(Call.Start) { Task = task });
        if (saved is { } state)
        {
            Batch.Add(new Call(Call.Load), state);
        }

        await Batch.Send();
    }

    /// <summary>Members that were restored have the levels for their next episode already.</summary>
    public bool Open(IMembers all)
    {
        for (int place = 0; place < all.Count; place++)
        {
            StandInOf(all[place]).PlacesOrders = _orders is not null;
        }

        return _isFresh && _orders is null && _opens == 0;
    }

    public async Task Before(IMembers all, int episode, Func<int, ReadOnlyMemory<double>> demandOf)
    {
        if (_orders is not null && episode >= _opens)
        {
            _announcements!.AddFor(episode);
            ShelfPlayer[] players = [.. members.Select((_, place) => (ShelfPlayer)all[place].PlayerOf(learner))];
            _secondsOfOrders = await _orders.Play(players, episode, demandOf).ConfigureAwait(false);
        }
    }

    public async Task Meet(IMembers all, int episodesPlayed)
    {
        bool hasRecords = episodesPlayed > _opens;
        if (hasRecords)
        {
            for (int place = 0; place < all.Count; place++)
            {
                StandInOf(all[place]).TakeRecords(_stock.AsSpan(place * _periods, _periods), _sales.AsSpan(place * _periods, _periods));
            }

            Batch.Add(new Call(Call.Observe, episodesPlayed - 1), _stock, _sales);
        }

        if (_orders is null)
        {
            _announcements!.AddFor(episodesPlayed);
            Batch.Add(new Call(Call.Levels, episodesPlayed));
            _secondsOfEpisode =
                await Batch.Ask(_levels, setup => setup.Supply is null ? setup.StepsForUsers : SupplyTerms.LargestLevel)
                    .ConfigureAwait(false);
        }
        else if (hasRecords)
        {
            _secondsOfEpisode = _secondsOfOrders + await Batch.Send().ConfigureAwait(false);
        }

        pool.Reached(shard, episodesPlayed);
    }

    public void Resume(int place, ProductLocation member, DecisionSampler sampler)
    {
        Player player = member.PlayerOf(learner);
        if (_orders is null && player.Learner.Policy.SetLevels(_levels.AsSpan(place * _periods, _periods)))
        {
            player.Replan(member.EpisodesPlayed);
        }

        if (sampler.Times(member.EpisodesPlayed - 1))
        {
            sampler.Report!(learner, (long)(_secondsOfEpisode * Stopwatch.Frequency / members.Count));
        }
    }

    public async Task<byte[]> Save()
    {
        byte[] state = [];
        Batch.Add(new Call(Call.Save));
        await Batch.Send(answer => state = answer.ToArray());
        return state;
    }

    public void Dispose() => _batch?.Dispose();

    private ExternalLearner StandInOf(ProductLocation member) => (ExternalLearner)member.PlayerOf(learner).Learner;
}
