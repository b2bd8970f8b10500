namespace SimCluster.Runs;

/// <summary>Two learners on the same demand, product-location by product-location.</summary>
/// <param name="First">The earlier in the scenario.</param>
/// <param name="Second">The later.</param>
/// <param name="Difference">The first's ranked figure less the second's, so below 0 the first is better.</param>
/// <param name="FirstWins">The share of product-locations in which the first is better.</param>
/// <param name="SecondWins">The same for the second.</param>
/// <param name="LeadChangeEpisode">The first recorded episode after the lead last changed hands, if it ever did.</param>
internal sealed record Comparison(
    LearnerFigures First, LearnerFigures Second, Interval Difference, double FirstWins, double SecondWins, int? LeadChangeEpisode)
{
    /// <summary>The one that the whole interval favours.</summary>
    public LearnerFigures? Winner => Difference.High < 0 ? First : Difference.Low > 0 ? Second : null;

    public bool IsTie => FirstWins == 0 && SecondWins == 0;

    /// <summary>As files spell it.</summary>
    public string Verdict => Winner is not null ? "clear" : IsTie ? "tie" : "too_close_to_call";

    public static Comparison Of(Scoring scoring, LearnerFigures first, LearnerFigures second, FleetTally tally, Range places)
    {
        FleetColumn[] ranked = tally.Of(scoring.Ranked);
        double firstWins = 0, secondWins = 0, count = places.End.Value - places.Start.Value;
        Interval mean = tally.Mean(places, Differences);
        return new Comparison(
            first, second, mean, firstWins / count, secondWins / count, LastLeadChange(scoring, first.Curve!, second.Curve!));

        ReadOnlySpan<double> Differences(Range part)
        {
            double[] differences = [.. ranked[first.Index][part]];
            ReadOnlySpan<double> seconds = ranked[second.Index][part];
            for (int place = 0; place < differences.Length; place++)
            {
                double difference = differences[place] = Subtract(differences[place], seconds[place]);
                firstWins += difference < 0 ? 1 : 0;
                secondWins += difference > 0 ? 1 : 0;
            }

            return differences;
        }
    }

    private static double RankedValue(Scoring scoring, CurvePoint point) =>
        scoring.Ranked == scoring.Exact ? point.Headline.Mean : point.MeanRealisedCost;

    /// <summary>Equal costs that were added in another order must not count as a win.</summary>
    private static double Subtract(double first, double second) =>
        Math.Abs(first - second) <= 1e-12 * Math.Max(Math.Abs(first), Math.Abs(second)) ? 0 : first - second;

    private static int? LastLeadChange(Scoring scoring, LearnerCurve first, LearnerCurve second)
    {
        (int leader, int? change) = (0, null);
        for (int index = 0; index < first.Count; index++)
        {
            int ahead = Math.Sign(Subtract(RankedValue(scoring, first[index]), RankedValue(scoring, second[index])));
            change = ahead * leader < 0 ? first[index].Episode : change;
            leader = ahead == 0 ? leader : ahead;
        }

        return change;
    }
}
