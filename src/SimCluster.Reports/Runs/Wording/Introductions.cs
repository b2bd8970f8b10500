namespace SimCluster.Reports;

/// <summary>What a reader who has never met SimCluster needs on a page's first screen.</summary>
internal static class Introductions
{
    /// <summary>What the figure that ranks the learners means.</summary>
    public static string OfScore(RunPlan plan) => "A learner is a method of choosing stock from past sales. " + plan.Scoring.Ranked switch
    {
        Figure.Gap => "Its gap is how much more its levels are expected to cost in one episode (a cycle of ordering, such as a week) than "
            + "the best levels.",
        Figure.Regret => $"Its regret is how much more its orders are expected to have cost over {Phrases.Counted(plan)} than the best "
            + $"orders of someone who knew {(plan.Scoring.IsInSample ? "the pattern of the recorded" : "the true pattern of")} demand.",
        _ => $"Its realised cost is all that it paid over {Phrases.Counted(plan)} for stock left over, sales lost, orders and waste.",
    } + " Lower is better. Unless they say otherwise, figures are in the units of your costs, for one product in one location on average.";

    /// <summary>A sweep may change a learner's settings, and then only what every cell shares is said.</summary>
    public static IEnumerable<(string Name, string Meaning)> OfLearners(RunPlan plan, IEnumerable<int> learners) =>
        from learner in learners
        let all = plan.Cells.Select(cell => cell.Learners[learner]).ToArray()
        let sentences = SentencesOf(all[0]).Where(sentence => all.All(other => SentencesOf(other).Contains(sentence))).ToArray()
        select (plan.LearnerNames[learner], sentences.Length > 0 && all.All(other => other.Kind.Name == all[0].Kind.Name)
            ? string.Join(' ', sentences)
            : "runs another algorithm in different cells of the sweep.");

    /// <summary>The rest of a sentence that begins with the learner's name.</summary>
    public static string OfAlgorithm(LearnerKind kind) => kind.Name switch
    {
        "dp-lcb" => "starts with plenty of stock, and lowers it only when the sales prove that less would do",
        "dp-ucb" => "holds only as much stock as the old records prove to be needed",
        "greedy" => "trusts its estimate of demand, and never stocks more to find out",
        "kaplan-meier" => "estimates demand in a way that allows for sell-outs, and stocks for that estimate",
        "sales-as-demand" => "takes sales for demand, even on days that sold out",
        "thompson" => "stocks for a plausible guess at demand, so it tries other levels while it is unsure",
        "gradient" => "raises a level after a sell-out, and lowers it after leftovers",
        "sail" or "sail-ce" => "plans from the costs of the levels that it has seen, with no model of demand",
        "moving-average" => "orders up to recent average sales and a safety margin, as most shops do",
        "forecast" => "follows demand as it moves, allowing for sell-outs, and stocks for what it expects next",
        "fixed" => "always orders up to the levels that it was given",
        "optimal" => "is a yardstick that knows the true demand and orders perfectly, so it is not ranked",
        "informed" => "is a yardstick that plans from the true demand, so it is not ranked",
        ExternalLearner.Algorithm => "is a program of your own",
        _ => kind.Assembly is null ? $"runs the algorithm {kind.Name}" : $"is the algorithm {kind.Name}, from a plug-in of your own",
    };

    private static IEnumerable<string> SentencesOf(NamedLearner learner)
    {
        (string name, LearnerSettings settings, LearnerKind kind) = learner;
        yield return $"{(name == kind.Name || kind.Has(LearnerTraits.Options) ? "" : $"({kind.Name}) ")}{OfAlgorithm(kind)}.";
        if (kind.Has(LearnerTraits.Estimator))
        {
            yield return settings.Estimator switch
            {
                Estimator.PeriodWise => "It learns each period apart.",
                Estimator.Aggregated => "It treats all periods as alike.",
                _ => "It pools the periods that look alike.",
            };
        }

        if (settings.Share != Sharing.None)
        {
            yield return settings.Share == Sharing.Product ? "A product's locations learn together." : "The whole fleet learns together.";
        }

        if (settings.Confidence == Confidence.Tight)
        {
            yield return "Its safety margin is the tight one.";
        }
    }
}
