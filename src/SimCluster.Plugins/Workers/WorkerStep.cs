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
    private Introduction? _hello;

    /// <summary>What a checkpoint held of the warehouses, until they have been made.</summary>
    private byte[]? _savedWarehouses;
    private bool _isFresh, _placesOrders;
    private double _secondsOfOrders, _secondsOfEpisode;

    public bool BorrowsShelves => _placesOrders || HasWarehouses;

    private bool HasWarehouses => members[0].Setup.Warehouse is not null;

    private Batch Batch => _batch ??= new Batch(pool, members);

    public int NextStop(int episodesPlayed) => Math.Max(episodesPlayed + 1, _opens);

    public async Task Start(StoredBytes? saved)
    {
        Introduction hello = await Batch.Introduce();
        check(hello);
        var task = new BatchTask(members, learner);
        (_hello, _placesOrders) = (hello, task.HasSupply && hello.PlacesOrders);
        hello.RequireDecisions(pool.Learner, task.HasSupply);
        (_isFresh, _announcements) = (saved is null, new Announcements(Batch, members, hello.Methods));
        Batch.Add(new Call(Call.Start) { Task = task });
        if (saved is { } state)
        {
            int ofWarehouses = HasWarehouses ? BitConverter.ToInt32(state.Bytes.Span[^sizeof(int)..]) : 0;
            Index end = ^(HasWarehouses ? ofWarehouses + sizeof(int) : 0);
            _savedWarehouses = state.Bytes[end..][..ofWarehouses].ToArray();
            Batch.Add(new Call(Call.Load), state with { Bytes = state.Bytes[..end] });
        }

        await Batch.Send();
    }

    /// <summary>Members that were restored have the levels for their next episode already.</summary>
    public bool Open(IMembers all)
    {
        for (int place = 0; place < all.Count; place++)
        {
            StandInOf(all[place]).PlacesOrders = _placesOrders;
        }

        _orders = BorrowsShelves ? new OrderRounds(Batch, members, new Networks(members, learner, place => all[place]), _hello!) : null;
        if (_savedWarehouses is not null)
        {
            using BinaryReader reader = new StoredBytes(_savedWarehouses).Reader();
            _orders?.Networks.Load(reader);
        }

        return _isFresh && !_placesOrders && _opens == 0;
    }

    public async Task Before(IMembers all, int episode, Func<int, ReadOnlyMemory<double>> demandOf)
    {
        if (_orders is not null && episode >= _opens)
        {
            if (_placesOrders)
            {
                _announcements!.AddFor(episode);
            }

            _secondsOfOrders = await _orders.Play(episode, demandOf).ConfigureAwait(false);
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

        if (!_placesOrders)
        {
            _announcements!.AddFor(episodesPlayed);
            Batch.Add(new Call(Call.Levels, episodesPlayed));
            _secondsOfEpisode = _secondsOfOrders
                + await Batch.Ask(_levels, setup => setup.Supply is null ? setup.StepsForUsers : SupplyTerms.LargestLevel)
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
        if (!_placesOrders && player.Learner.Policy.SetLevels(_levels.AsSpan(place * _periods, _periods)))
        {
            player.Replan(member.EpisodesPlayed);
        }

        if (sampler.Times(member.EpisodesPlayed - 1))
        {
            sampler.Report!(learner, (long)(_secondsOfEpisode * Stopwatch.Frequency / members.Count));
        }
    }

    /// <summary>The worker's own state is followed by that of any warehouses, and the length of that.</summary>
    public async Task<byte[]> Save()
    {
        byte[] state = [];
        Batch.Add(new Call(Call.Save));
        await Batch.Send(answer => state = answer.ToArray());
        byte[] warehouses = _orders is null ? _savedWarehouses ?? [] : StoredBytes.Pack(_orders.Networks.Save);
        return HasWarehouses ? [.. state, .. warehouses, .. BitConverter.GetBytes(warehouses.Length)] : state;
    }

    public void Dispose() => _batch?.Dispose();

    private ExternalLearner StandInOf(ProductLocation member) => (ExternalLearner)member.PlayerOf(learner).Learner;
}
