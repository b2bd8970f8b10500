using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>A learner on the paper's shelf, where any order arrives at once, and each policy has an exact gap.</summary>
internal sealed class PaperPlayer : Player
{
    /// <summary>Levels are clearly too low if they cost this share more than the optimum.</summary>
    private const double ClearExcess = 0.02;

    /// <summary>A shorter spell below the optimum may well end by itself.</summary>
    private const int FewestEpisodesTrapped = 10;

    private readonly ProductLocationSetup _setup;
    private readonly bool _playsOptimum, _explores;
    private PaperShelf _shelf;
    private Stance _stance;

    public PaperPlayer(ProductLocationSetup setup, ILearner learner, LearnerTraits traits = LearnerTraits.None)
        : base(learner)
    {
        _setup = setup;
        (_playsOptimum, _explores) = (traits.HasFlag(LearnerTraits.OptimalLevels), traits.HasFlag(LearnerTraits.Explores));
        if (learner.Begin(0))
        {
            learner.Replan();
        }

        UpdateGap(0);
    }

    /// <summary>Where the levels stand against the optimal ones. Checkpoints store these values.</summary>
    [Flags]
    private enum Stance : byte
    {
        AtMaxStock = 1,
        TooLow = 2,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Play(int episode, ReadOnlySpan<double> demand, Span<Observation> seen, bool isTimed = false)
    {
        ref Score score = ref Totals;
        double opening = _setup.Opening.CarriesOver ? _shelf.Shadow : _setup.Opening.Steps;
        bool hasRecords = _shelf.Play(Learner.Policy, _setup.Problem.Costs, _setup.Opening, demand, seen, ref score);
        if (Trace is not null)
        {
            AddToTrace(episode, seen, left: (int)opening);
        }

        long started = StartTiming(isTimed && hasRecords);
        if (hasRecords)
        {
            score.Regret += score.Gap;
            score.Episodes++;
            score.EpisodesAtMaxStock += (int)(_stance & Stance.AtMaxStock);
            score.EpisodesBelowOptimum = (_stance & Stance.TooLow) != 0 ? score.EpisodesBelowOptimum + 1 : 0;
            Learner.Observe(seen);
        }

        bool hasNews = Learner.Begin(episode + 1) || hasRecords;
        if (SharesAfter(episode))
        {
            return 0;
        }

        bool hasChanged = hasNews && Learner.Replan();
        long spent = TimeSince(started);
        if (hasChanged || _setup.Movement is not null)
        {
            UpdateGap(episode + 1);
        }

        return spent;
    }

    public override void Replan(int episode)
    {
        Learner.Replan();
        UpdateGap(episode);
    }

    public override void Borrow(int episode, ReadOnlySpan<double> pooled)
    {
        ((ISharingLearner)Learner).Borrow(pooled);
        if (Learner.Replan() || _setup.Movement is not null)
        {
            UpdateGap(episode);
        }
    }

    /// <summary>One that explores is merely behind while its levels are a little low, since it still sees what lies above them.</summary>
    public override FinalLevels LevelsFor(int episode) => new(
        Learner.Policy.Levels.ToArray(), Learner.SettledPolicy(episode, _setup.Problem.Costs).Levels.ToArray(),
        IsTrapped: Score.EpisodesBelowOptimum >= Math.Max(FewestEpisodesTrapped, Score.Episodes / 3)
            && (!_explores || MissesMuchDemand(_setup.Problem.Costs)));

    public override void Save(BinaryWriter writer)
    {
        writer.WriteValues([_shelf]);
        writer.WriteValues([Score]);
        writer.Write((byte)_stance);
        Learner.Policy.Save(writer);
        Learner.Save(writer);
    }

    public override void Load(BinaryReader reader)
    {
        reader.ReadValues(new Span<PaperShelf>(ref _shelf));
        Totals = Score.Load(reader);
        _stance = (Stance)reader.ReadByte();
        Learner.Policy.Load(reader);
        Learner.Load(reader);
    }

    private void AddToTrace(int episode, ReadOnlySpan<Observation> seen, int left)
    {
        for (int period = 0; period < seen.Length; period++)
        {
            Trace!.Add(((long)episode * seen.Length) + period + 1, seen[period], Math.Max(seen[period].Stock - left, 0));
            left = seen[period].IsMissing ? left : seen[period].Stock - seen[period].Sales;
        }
    }

    /// <summary>A gap changes only with the policy or the demand, so it is worked out only then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateGap(int episode)
    {
        InventoryProblem problem = _setup.ProblemOf(episode);
        if (_playsOptimum)
        {
            Learner.Policy.SetLevels(problem.OptimalLevels);
        }

        double gap = Totals.Gap = problem.Gap(Learner.Policy);
        ReadOnlySpan<int> levels = Learner.Policy.Levels, optimal = problem.OptimalLevels;
        int maxStock = problem.Demand.MaxStock, periodsAtMaxStock = 0, surplus = 0;
        for (int period = 0; period < levels.Length; period++)
        {
            periodsAtMaxStock += levels[period] == maxStock && optimal[period] < maxStock ? 1 : 0;
            surplus += levels[period] - optimal[period];
        }

        bool isTooLow = surplus < 0 && gap > ClearExcess * _setup.Problem.OptimalCost;
        _stance = (2 * periodsAtMaxStock > levels.Length ? Stance.AtMaxStock : 0) | (isTooLow ? Stance.TooLow : 0);
    }
}
