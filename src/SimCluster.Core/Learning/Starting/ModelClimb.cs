namespace SimCluster.Core.Learning;

/// <summary>The climb of a learner that has a model of demand, and that may forget and share.</summary>
internal sealed class ModelClimb(ILearner learner, LearningTask task) : Climb(learner, task), IExplores, IHearsPromotions, ISharingLearner
{
    public int SummaryLength => Sharer.SummaryLength;

    private ISharingLearner Sharer => (ISharingLearner)Learner;

    public CdfTable Model() => Guess > 0 ? ModelOfGuess() : ((IHoldsModel)Learner).Model();

    public CdfTable SettledModel() => Guess == 0 && Learner is IExplores explorer ? explorer.SettledModel() : Model();

    public void Announce(int episode, ReadOnlySpan<bool> isPromoted) => (Learner as IHearsPromotions)?.Announce(episode, isPromoted);

    public void AddSummary(Span<double> sums) => Sharer.AddSummary(sums);

    public void Borrow(ReadOnlySpan<double> pooled)
    {
        // A shop that opens late starts from what the others have seen.
        if (!HasPlayed && pooled.ContainsAnyExcept(0))
        {
            Guess = 0;
        }

        Sharer.Borrow(pooled);
    }

    /// <summary>A model with no chance below its top expects exactly that much.</summary>
    private CdfTable ModelOfGuess()
    {
        CdfTable model = CdfTable.Scratch(rows: 1, Guess);
        model.Row(0).Clear();
        return model;
    }
}
