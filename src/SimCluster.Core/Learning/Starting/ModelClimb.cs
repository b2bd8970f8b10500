namespace SimCluster.Core.Learning;

/// <summary>The climb of a learner that has a model of demand, and that may forget and share.</summary>
internal sealed class ModelClimb(ILearner learner, LearningTask task) : Climb(learner, task), ILearner, IHoldsModel, ISharingLearner
{
    public int SummaryLength => Sharer.SummaryLength;

    private ISharingLearner Sharer => (ISharingLearner)Learner;

    public CdfTable Predict(ModelRequest request, ModelBuffer buffer) =>
        Guess > 0 ? buffer.Certain(rows: 1, Guess) : ((IHoldsModel)Learner).Predict(request, buffer);

    public bool Begin(int episode)
    {
        Learner.Begin(episode);
        return true;
    }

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
}
