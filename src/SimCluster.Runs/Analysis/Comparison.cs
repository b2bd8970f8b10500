namespace SimCluster.Runs;

/// <summary>Two learners on the same demand, product-location by product-location.</summary>
/// <param name="First">The earlier in the scenario.</param>
/// <param name="Second">The later.</param>
/// <param name="Difference">The first's ranked figure less the second's, so below 0 the first is better.</param>
/// <param name="FirstWins">The share of product-locations in which the first is better.</param>
/// <param name="SecondWins">The same for the second.</param>
/// <param name="LeadChange">When the lead last changed hands, if it ever did.</param>
/// <param name="PValue">The chance of a difference this large between learners that are equally good.</param>
internal sealed record Comparison(
    LearnerFigures First, LearnerFigures Second, Interval Difference, double FirstWins, double SecondWins, LeadChange? LeadChange,
    double PValue)
{
    /// <summary>Set by <see cref="AllowForTheirNumber"/>.</summary>
    public LearnerFigures? AdjustedWinner { get; private set; }

    /// <summary>The one that the whole interval favours.</summary>
    public LearnerFigures? Winner => Difference.High < 0 ? First : Difference.Low > 0 ? Second : null;

    public bool IsTie => FirstWins == 0 && SecondWins == 0;

    /// <summary>As files spell it.</summary>
    public string Verdict => VerdictOn(Winner);

    public string AdjustedVerdict => VerdictOn(AdjustedWinner);

    /// <summary>Holm's method. Over all the comparisons together, the chance that any adjusted winner is false is at most 5%.</summary>
    public static void AllowForTheirNumber(IEnumerable<Comparison> all)
    {
        Comparison[] tested = [.. all.Where(pair => !double.IsNaN(pair.PValue)).OrderBy(pair => pair.PValue)];
        for (int rank = 0; rank < tested.Length && tested[rank].PValue * (tested.Length - rank) <= 0.05; rank++)
        {
            tested[rank].AdjustedWinner = tested[rank].Winner;
        }
    }

    public static Comparison Of(Scoring scoring, LearnerFigures first, LearnerFigures second, FleetResults fleet, Range places)
    {
        FleetColumn[] ranked = fleet.Of(scoring.Ranked);
        double firstWins = 0, secondWins = 0, count = places.End.Value - places.Start.Value;
        Estimate mean = fleet.Mean(places, Differences);
        return new Comparison(
            first, second, mean.Interval, firstWins / count, secondWins / count,
            Runs.LeadChange.Of(scoring, first.Curve!, second.Curve!, mean.Interval), mean.PValue());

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

    /// <summary>Equal costs that were added in another order must not count as a win.</summary>
    public static double Subtract(double first, double second) =>
        Math.Abs(first - second) <= 1e-12 * Math.Max(Math.Abs(first), Math.Abs(second)) ? 0 : first - second;

    private string VerdictOn(LearnerFigures? winner) => winner is not null ? "clear" : IsTie ? "tie" : "too_close_to_call";
}
