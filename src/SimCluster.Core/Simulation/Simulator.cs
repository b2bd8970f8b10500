namespace SimCluster.Core.Simulation;

/// <summary>How a learner did over a run.</summary>
/// <param name="Regret">The exact gaps of the policies that it played, added up.</param>
/// <param name="FinalGap">The exact gap of the policy that it would play next.</param>
/// <param name="RealisedCost">What it paid on the demand that was drawn.</param>
/// <param name="FillRate">The share of that demand which it met.</param>
public sealed record Outcome(double Regret, double FinalGap, double RealisedCost, double FillRate);

/// <summary>Plays one learner in one product-location, with no cluster.</summary>
public static class Simulator
{
    /// <summary>Plays episodes that open with no stock. Learners that are given the same seed meet the same demand.</summary>
    public static Outcome Run(InventoryProblem problem, ILearner learner, int episodes, long seed)
    {
        var sampler = new ModelSampler(problem.Demand);
        var setup = new ProductLocationSetup(problem, sampler, StockGrid.Whole(problem.Demand.MaxStock), [], episodes);

        // A stream of its own, since the caller may well have given the learner the same seed.
        RandomSource random = new RandomSource(seed).For("demand");
        var player = new PaperPlayer(setup, learner);
        double[] demand = new double[problem.Costs.Periods];
        var seen = new Observation[demand.Length];
        for (int episode = 0; episode < episodes; episode++)
        {
            sampler.Fill(random, episode, demand);
            player.Play(episode, demand, seen);
        }

        Score score = player.Score;
        return new Outcome(score.Regret, score.Gap, score.RealisedCost, score.Demand > 0 ? score.Sales / score.Demand : 1);
    }
}
