using System.Diagnostics;

namespace SimCluster.Plugins;

/// <summary>
/// Plays one external learner in a shard. After each episode the members' records go to its worker together, and the levels for the
/// next come back. The shelves and the scores stay with the members.
/// </summary>
internal sealed class WorkerStep : IJointStep
{
    private readonly WorkerPool _pool;
    private readonly IReadOnlyList<PlannedProductLocation> _members;
    private readonly Action<Introduction> _check;
    private readonly int _shard, _learner, _periods, _opens, _ahead;
    private readonly int[] _stock, _sales, _levels, _promoted;
    private readonly Func<Task> _exchange;
    private Batch? _batch;
    private bool _isFresh, _hearsPromotions;
    private int _nextEpisode;
    private double _secondsOfEpisode;

    public WorkerStep(WorkerPool pool, int shard, IReadOnlyList<PlannedProductLocation> members, int learner, Action<Introduction> check)
    {
        (_pool, _shard, _members, _learner, _check, _exchange) = (pool, shard, members, learner, check, Exchange);
        (_periods, _opens) = (members[0].Setup.Periods, members.Min(member => member.Setup.Opens));
        _ahead = members.Max(member => member.Setup.Supply?.EpisodesInView(_periods) ?? 1);
        (_stock, _sales) = (new int[members.Count * _periods], new int[members.Count * _periods]);
        (_levels, _promoted) = (new int[members.Count * _periods], new int[members.Count * _ahead]);
    }

    private Batch Batch => _batch ??= new Batch(_pool, _members);

    public int NextStop(int episodesPlayed) => Math.Max(episodesPlayed, _opens) + 1;

    public async Task Start(StoredBytes? saved)
    {
        Introduction hello = await Batch.Introduce();
        _check(hello);
        var task = new BatchTask(_members, _learner);
        if (!hello.Methods.Contains(Call.Levels))
        {
            throw new LearnerFailedException($"The learner {Wording.Quote(_pool.Learner)} " + (hello.Methods.Contains(Call.Order)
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
    public ValueTask Open(Participant member) => _isFresh ? Decide(member, _opens) : default;

    public ValueTask After(Participant member) => Decide(member, member.State.EpisodesPlayed);

    public async Task<byte[]> Save()
    {
        byte[] state = [];
        Batch.Add(new Call(Call.Save));
        await Batch.Send(answer => state = answer.ToArray());
        return state;
    }

    public void Dispose() => _batch?.Dispose();

    private async ValueTask Decide(Participant member, int episode)
    {
        Player player = member.State.PlayerOf(_learner);
        var standIn = (ExternalLearner)player.Learner;
        int row = member.Place * _periods;
        standIn.TakeRecords(_stock.AsSpan(row, _periods), _sales.AsSpan(row, _periods));
        for (int ahead = 0; _hearsPromotions && ahead < _ahead; ahead++)
        {
            _promoted[(member.Place * _ahead) + ahead] = member.State.Setup.IsPromoted?.Invoke(episode + ahead) == true ? 1 : 0;
        }

        _nextEpisode = episode;
        await member.All.Meet(_exchange);
        if (standIn.Policy.SetLevels(_levels.AsSpan(row, _periods)))
        {
            player.Replan(episode);
        }

        if (episode > _opens && member.Sampler.Times(episode - 1))
        {
            member.Sampler.Report!(_learner, (long)(_secondsOfEpisode * Stopwatch.Frequency / _members.Count));
        }
    }

    private async Task Exchange()
    {
        if (_nextEpisode > _opens)
        {
            Batch.Add(new Call(Call.Observe, _nextEpisode - 1), _stock, _sales);
        }

        if (_hearsPromotions)
        {
            Batch.Add(new Call(Call.Announce, _nextEpisode, Ahead: _ahead), _promoted);
        }

        Batch.Add(new Call(Call.Levels, _nextEpisode));
        _secondsOfEpisode = await Batch.Ask(_levels, setup => setup.Supply is null ? setup.Grid.Steps : SupplyTerms.LargestLevel)
            .ConfigureAwait(false);
        _pool.Reached(_shard, _nextEpisode);
    }
}
