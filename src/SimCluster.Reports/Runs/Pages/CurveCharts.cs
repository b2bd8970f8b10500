namespace SimCluster.Reports;

/// <summary>Charts against episode for one cell or group, with a line for each learner. The report and the live page share them.</summary>
/// <param name="plan">The run.</param>
/// <param name="curves">One for each learner.</param>
/// <param name="detail">The most points on a line, which is lowered for many learners to keep a page small.</param>
internal sealed class CurveCharts(RunPlan plan, LearnerCurve[] curves, int detail)
{
    public const int Fine = 256, Coarse = 96;

    private readonly Scoring _scoring = plan.Scoring;
    private readonly int _points = Math.Clamp(detail * 8 / curves.Length, 16, detail);
    private readonly int _warmUp = curves[0].Count == 0 ? 0 : plan.Cells[curves[0][0].Cell].WarmUp;

    public CurveCharts(RunPlan plan, Scoreboard board, int detail)
        : this(plan, [.. board.Learners.Select(learner => learner.Curve!)], detail)
    {
    }

    /// <summary>No total counts during the warm-up, so its zeros are not drawn.</summary>
    private LearnerCurve[] Totals => field ??= [.. curves.Select(curve => curve.After(_warmUp))];

    private bool FollowsGap => _scoring.Exact == Figure.Gap;

    private Axis Episodes => _scoring.FitsToLog ? new("Episodes in the log (N)") { IsLog = true } : new("Episode");

    private Axis LossAxis => new(FollowsGap ? "Mean gap per episode" : $"Mean {_scoring.ExactWords} so far");

    /// <summary>The figure that ranks the learners.</summary>
    public Chart Ranked() => _scoring.Ranked == Figure.RealisedCost && curves.Length > 1 ? CostAboveAverage() : Loss();

    public Chart Loss() =>
        new(FollowsGap ? "Gap against the size of the log" : Phrases.Capital(_scoring.ExactWords), Episodes, LossAxis, Bands())
        {
            Caption = (FollowsGap
            ? "What the fitted policy costs above the optimal one, exactly. "
            : _scoring.Exact == Figure.RealisedCost ? "What has been paid so far. "
            : _scoring.HasRealShelf ? "What the orders so far have added to the cost, over the best orders. A flat line orders perfectly. "
            : "What the policies played so far cost above the optimal one, exactly. A flat line has found the optimum. ")
            + (Totals[0].Count > 0 && double.IsNaN(Totals[0][0].Headline.Low) ? "" : "Bands are 95% intervals for the mean.")
            + (_warmUp > 0 ? $" It counts from episode {_warmUp + 1:#,0}, after the warm-up." : ""),
        };

    public Chart LossOnLogAxes() => new(
        "The same on log axes", Episodes with { IsLog = true }, LossAxis with { IsLog = true },
        [.. Bands().Select((line, learner) => FollowsGap ? line : line with { Name = WithSlope(line.Name, curves[learner].Slope) })])
    {
        Caption = FollowsGap
            ? "A gap of 0 cannot be shown here, so a line that ends early has reached the optimum."
            : "Slopes are over the run's second half. They tend to 1 for linear growth, and to 0.5 for the square-root rate.",
    };

    public Chart Gap() => new("Gap per episode", Episodes, new Axis("Mean gap"), Lines(curves, point => point.MeanGap))
    {
        Caption = "What the next episode's policy costs above the optimal one. If this levels off above 0, regret grows linearly.",
    };

    /// <summary>For a real shelf, which has no gap.</summary>
    public Chart CostPerEpisode() => new(
        "Cost per episode", Episodes, new Axis("Mean realised cost") { IsLog = true },
        [.. Lines(Totals, point => point.MeanRealisedCost).Select(line => line with { Y = Rises(line) })])
    {
        Caption = "What an average product-location paid in each episode. The axis is logarithmic, because the start can be very dear.",
    };

    public Chart AtOptimum() => new(
        "Product-locations at their optimum", Episodes, new Axis("Share") { IsShare = true }, Lines(curves, point => point.ShareAtOptimum))
    {
        Caption = "Those whose gap is 0.",
    };

    public Chart EffectiveSampleSize() => new(
        "Effective sample size", Episodes, new Axis("Mean effective sample size") { IsLog = true },
        Lines(curves, point => point.MeanEffectiveSampleSize))
    {
        Caption = "The records that reveal the levels which the optimal policy holds. It stops growing if the log never reaches some.",
    };

    private static string WithSlope(string name, double slope) => double.IsNaN(slope) ? name : $"{name} (slope {slope:0.00})";

    private double[] Rises(Series totals) =>
    [
        .. totals.Y.Select((total, point) =>
            (total - totals.Y.ElementAtOrDefault(point - 1)) / (totals.X[point] - (point == 0 ? _warmUp : totals.X[point - 1]))),
    ];

    /// <summary>Cumulative costs themselves climb side by side, and hide their differences.</summary>
    private Chart CostAboveAverage()
    {
        Series[] lines = Lines(Totals, point => point.MeanRealisedCost);
        for (int point = 0; point < lines[0].Y.Length; point++)
        {
            double average = lines.Average(line => line.Y[point]);
            Array.ForEach(lines, line => line.Y[point] -= average);
        }

        return new Chart("Realised cost, against the learners' average", Episodes, new Axis("Cumulative cost above average"), lines)
        {
            Caption = "Every learner met the same demand. The lowest line has paid least so far.",
        };
    }

    private Series[] Lines(LearnerCurve[] drawn, Func<CurvePoint, double> value) =>
    [
        .. drawn.Select((curve, learner) =>
            new Series(plan.LearnerNames[learner], curve.Sample(_points, point => point.Episode), curve.Sample(_points, value))),
    ];

    private Series[] Bands() =>
    [
        .. Lines(Totals, point => point.Headline.Mean).Select((line, learner) => line with
        {
            Low = Totals[learner].Sample(_points, point => point.Headline.Low),
            High = Totals[learner].Sample(_points, point => point.Headline.High),
        }),
    ];
}
