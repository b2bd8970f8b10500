namespace SimCluster.Core.Learning;

/// <summary>
/// Runs the shelf until there are records worth learning from. It stocks for a demand of one a period, and about doubles that whenever
/// the shelf sells out. The learner takes over with the first episode that shows demand, and never sees those that sold out before it.
/// </summary>
internal class Climb : ILearner
{
    private const int FirstFormatWithAClimb = 3;

    private readonly LearningTask _task;
    private int _emptyEpisodes;

    public Climb(ILearner learner, LearningTask task)
    {
        (Learner, _task, Policy) = (learner, task, new Policy(task.Periods, 0));
        HoldGuess();
    }

    public Policy Policy { get; }

    protected ILearner Learner { get; }

    /// <summary>The demand of a period that it stocks for. It is 0 once the learner has taken over.</summary>
    protected int Guess { get; set; } = 1;

    protected bool HasPlayed { get; private set; }

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        HasPlayed = true;
        if (Guess > 0)
        {
            Guess = GuessAfter(episode);
        }

        if (Guess == 0)
        {
            Learner.Observe(episode);
        }
    }

    public bool Replan()
    {
        if (Guess > 0)
        {
            return HoldGuess();
        }

        Learner.Replan();
        return Policy.Follow(Learner.Policy, _task.MaxStock);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteCounts([Guess, _emptyEpisodes]);
        writer.Write(HasPlayed);
        Learner.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        Span<int> counts = [0, 0];
        if (StoredBytes.FormatOf(reader) >= FirstFormatWithAClimb)
        {
            reader.ReadCounts(counts);
            HasPlayed = reader.ReadBoolean();
        }

        (Guess, _emptyEpisodes) = (counts[0], counts[1]);
        Learner.Load(reader);
    }

    private int GuessAfter(ReadOnlySpan<Observation> episode)
    {
        (int spare, int soldOut, int wanted) = (0, 0, Guess);
        foreach (Observation seen in episode)
        {
            if (seen.Stock > 0)
            {
                (spare, soldOut) = seen.SoldOut ? (spare, soldOut + 1) : (spare + 1, soldOut);
                wanted = Math.Max(wanted, seen.SoldOut && seen.Sales >= Guess ? Headroom.Above(seen.Sales) : seen.Sales);
            }
        }

        // If nothing has come by the time that an order could have, so little demand does not pay for a pack or a delivery.
        _emptyEpisodes = spare + soldOut == 0 ? _emptyEpisodes + 1 : 0;
        if (_emptyEpisodes > (_task.Supply?.EpisodesInView(_task.Periods) ?? 1))
        {
            (wanted, _emptyEpisodes) = (2 * Guess, 0);
        }

        // On a real shelf a delivery lasts for some periods, whose sales show the demand even if it then runs out.
        wanted = Math.Min(wanted, _task.MaxStock);
        bool showsDemand = spare > 0 && (soldOut == 0 || wanted == Guess || (_task.Supply is not null && spare > 2 * soldOut));
        return showsDemand ? 0 : wanted;
    }

    private bool HoldGuess()
    {
        Span<int> levels = stackalloc int[_task.Periods];
        for (int period = 0; period < levels.Length; period++)
        {
            levels[period] = Guess * _task.PeriodsToCover(period);
        }

        return Policy.SetLevels(levels);
    }
}
