namespace SimCluster.Core.Learning;

/// <summary>Which of its models a learner is asked for.</summary>
/// <param name="Episode">The first episode that the model covers: the present one, or the next.</param>
/// <param name="Explores">Whether to bend it towards levels that are worth a try. If not, it is the best estimate.</param>
internal readonly record struct ModelRequest(int Episode, bool Explores)
{
    /// <summary>Whether each row is wanted on its own. Otherwise the rows are for adding up over the wait for a delivery.</summary>
    public bool IsByPeriod { get; init; }

    /// <summary>The fewest episodes to cover, if they differ. A model always covers what an order usually has to last for.</summary>
    public int Episodes { get; init; }
}

/// <summary>A model of demand, such as a learner's. On a real shelf the planner orders from it, and Replan is never called.</summary>
internal interface IHoldsModel
{
    /// <summary>Writes a model with one row, or with a row for each period of one or more episodes.</summary>
    CdfTable Predict(ModelRequest request, ModelBuffer buffer);

    /// <summary>
    /// Takes a record as soon as its period ends, and says whether the model has changed. The whole episode still follows.
    /// </summary>
    bool Notice(int period, Observation seen) => false;
}

internal static class Models
{
    /// <summary>The best levels on the paper's shelf under a learner's model. They last until this thread solves another.</summary>
    public static ReadOnlySpan<int> Solve(this IHoldsModel learner, ModelRequest request, InventoryCosts costs)
    {
        using var buffer = ModelBuffer.Rent();
        return SlopeSolver.Solve(learner.Predict(request, buffer), costs);
    }

    /// <summary>What any learner would hold on the paper's shelf if it had nothing more to find out.</summary>
    public static Policy SettledPolicy(this ILearner learner, int episode, InventoryCosts costs)
    {
        if (learner is not IHoldsModel holder)
        {
            return learner.Policy;
        }

        var settled = new Policy(costs.Periods, 0);
        settled.SetLevels(holder.Solve(new ModelRequest(episode, Explores: false), costs));
        return settled;
    }
}
