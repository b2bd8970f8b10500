namespace SimCluster.Core.Learning;

/// <summary>A learner with a model of demand. On a real shelf the planner orders from that model, and Replan is never called.</summary>
internal interface IHoldsModel
{
    /// <summary>
    /// The whole model for the next episode, which depends only on the state that the learner saves. It has one row, or a row for each
    /// period of one or more episodes. It may be <see cref="CdfTable.Scratch"/>, so use it before any other learner is called.
    /// </summary>
    CdfTable Model();
}

/// <summary>A learner whose model is bent or drawn at random, so that it tries levels which it does not think best.</summary>
internal interface IExplores : IHoldsModel
{
    /// <summary>Its best estimate, in the same form as <see cref="IHoldsModel.Model"/>.</summary>
    CdfTable SettledModel();

    /// <summary>What any learner would hold on the paper's shelf if it had nothing more to find out.</summary>
    static Policy SettledPolicy(ILearner learner, InventoryCosts costs)
    {
        if (learner is not IExplores explorer)
        {
            return learner.Policy;
        }

        var settled = new Policy(costs.Periods, 0);
        settled.SetLevels(SlopeSolver.Solve(explorer.SettledModel(), costs));
        return settled;
    }
}
