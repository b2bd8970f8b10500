using System.Diagnostics;

namespace SimCluster.Plugins;

/// <summary>
/// Plays one external learner in a shard. The members' records go to its worker together, and its levels or orders come back. The
/// shelves and the scores stay with the members. Each member writes only its own row of an array, and only between two meetings.
/// </summary>
internal sealed class WorkerStep(
    WorkerPool pool, int shard, IReadOnlyList<PlannedProductLocation> members, int learner, Action<Introduction> check) : IJointStep
{
    private readonly int _periods = members[0].Setup.Periods, _opens = members.Min(member => member.Setup.Opens);
    private readonly int[] _stock = new int[members.Count * members[0].Setup.Periods];
    private readonly int[] _sales = new int[members.Count * members[0].Setup.Periods];
    private readonly int[] _levels = new int[members.Count * members[0].Setup.Periods];
    private Func<Task>? _exchangeForAll;
    private Batch? _batch;
    private OrderRounds? _orders;
    private bool _isFresh, _hearsPromotions;
    private int _nextEpisode;
    private double _secondsOfEpisode;

    private Batch Batch => _batch ??= new Batch(pool, members);

    public int NextStop(int episodesPlayed) => Math.Max(episodesPlayed + 1, _opens);

    public async Task Start(StoredBytes? saved)
    {
        Introduction hello = await Batch.Introduce();
        check(hello);
        var task = new BatchTask(members, learner);
        _orders = task.HasSupply && hello.Methods.Contains(Call.Order) ? new OrderRounds(Batch, members, Announce) : null;
        if (_orders is null && !hello.Methods.Contains(Call.Levels))
        {
            throw new LearnerFailedException($"The learner {Wording.Quote(pool.Learner)} " + (hello.Methods.Contains(Call.Order)
                ? "defines only order, which needs a scenario with supply. Define levels too, or add supply: {lead_time: 1}."
                : "defines neither levels nor order. Define one of them, and check its spelling."));
        }

        (_isFresh, _hearsPromotions) = (saved is null, hello.Methods.Contains(Call.Announce));
        Batch.Add(new Call(Call.Start) { Task = task });
        if (saved is { } state)
        {
            Batch.Add(new Call(Call.Load), state);
        }

        await Batch.Send();
    }

    /// <summary>A member that was restored has the levels for its next episode already.</summary>
    public async ValueTask Open(Participant member)
    {
        StandInOf(member).PlacesOrders = _orders is not null;
        if (_isFresh && _orders is null && _opens == 0)
        {
            await Exchange(member, _opens).ConfigureAwait(false);
            TakeLevels(member, _opens);
        }
    }

    public ValueTask Before(Participant member, ReadOnlyMemory<double> demand) =>
        _orders is not null && member.State.EpisodesPlayed >= _opens
        ? _orders.Play(member, (ShelfPlayer)member.State.PlayerOf(learner), member.State.EpisodesPlayed, demand)
        : default;

    public ValueTask After(Participant member) => new(Exchange(member, member.State.EpisodesPlayed));

    public void Resume(Participant member)
    {
        TakeLevels(member, member.State.EpisodesPlayed);
        if (member.Sampler.Times(member.State.EpisodesPlayed - 1))
        {
            member.Sampler.Report!(learner, (long)(_secondsOfEpisode * Stopwatch.Frequency / members.Count));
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

    private ExternalLearner StandInOf(Participant member) => (ExternalLearner)member.State.PlayerOf(learner).Learner;

    private Task Exchange(Participant member, int nextEpisode)
    {
        int row = member.Place * _periods;
        StandInOf(member).TakeRecords(_stock.AsSpan(row, _periods), _sales.AsSpan(row, _periods));
        _nextEpisode = nextEpisode;
        return member.All.Arrive(_exchangeForAll ??= ExchangeForAll);
    }

    private void TakeLevels(Participant member, int episode)
    {
        Player player = member.State.PlayerOf(learner);
        if (_orders is null && player.Learner.Policy.SetLevels(_levels.AsSpan(member.Place * _periods, _periods)))
        {
            player.Replan(episode);
        }
    }

    private async Task ExchangeForAll()
    {
        if (_nextEpisode > _opens)
        {
            Batch.Add(new Call(Call.Observe, _nextEpisode - 1), _stock, _sales);
        }

        if (_orders is null)
        {
            Announce(_nextEpisode);
            Batch.Add(new Call(Call.Levels, _nextEpisode));
        }

        Task<double> answered = _orders is null
            ? Batch.Ask(_levels, setup => setup.Supply is null ? setup.StepsForUsers : SupplyTerms.LargestLevel)
            : _nextEpisode > _opens ? Batch.Send() : Task.FromResult(0.0);
        _secondsOfEpisode = await answered.ConfigureAwait(false) + (_orders?.TakeSeconds() ?? 0);
        pool.Reached(shard, _nextEpisode);
    }

    private void Announce(int episode)
    {
        if (_hearsPromotions)
        {
            int ahead = members.Max(member => member.Setup.Supply?.EpisodesInView(_periods) ?? 1);
            int[] flags = new int[members.Count * ahead];
            for (int index = 0; index < flags.Length; index++)
            {
                flags[index] = members[index / ahead].Setup.Calendar.Promotes(episode + (index % ahead), _periods) ? 1 : 0;
            }

            Batch.Add(new Call(Call.Announce, episode, Ahead: ahead), flags);
        }
    }
}
