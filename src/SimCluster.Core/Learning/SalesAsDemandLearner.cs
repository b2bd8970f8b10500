namespace SimCluster.Core.Learning;

/// <summary>Takes sales for demand, to show what ignoring stock-outs costs. Online no level can rise above the most it has sold.</summary>
internal sealed class SalesAsDemandLearner(LearnerSettings settings, LearningTask task) : TallyLearner(settings, task)
{
    protected override void Estimate(CdfTable model) => Tally.SalesAsDemand(model);
}
