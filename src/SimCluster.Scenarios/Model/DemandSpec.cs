namespace SimCluster.Scenarios;

/// <summary>One product-location's demand: the model that regret is measured under, and the source that is played.</summary>
internal sealed record DemandSetup(DemandModel Model, IDemandSource Source, double ShareCut)
{
    /// <summary>The largest share by which cutting moves a period's mean, up or down. Only a warning asks for it.</summary>
    public Func<double>? MeanShift { get; init; }
}

internal abstract record DemandSpec;

/// <summary>A sales file, each of whose series is a product-location.</summary>
/// <param name="File">An absolute path.</param>
/// <param name="Resamples">Whether episodes are drawn from the records, not played in order.</param>
/// <param name="Options">The reader's options that the scenario sets, with their text.</param>
internal sealed record HistorySpec(string File, bool Resamples, IReadOnlyList<(SalesOption Option, string Text)> Options) : DemandSpec
{
    /// <summary>The options that say something of particular dates.</summary>
    public static IReadOnlyList<string> KeysOfDates { get; } = ["promotion_column", "price_column", "calendar", "holidays"];

    public bool IsGrouped => Has("group_column");

    public string? CostFile => Options.FirstOrDefault(set => set.Option.Key == "cost_file").Text;

    public IEnumerable<string> Files => Options.Where(set => set.Option.IsPath).Select(set => set.Text).Prepend(File);

    public bool Has(string key) => Options.Any(set => set.Option.Key == key && set.Text != NamedColumns.NoColumn);
}

/// <summary>Demand from a distribution, whose parameters may be drawn for each product-location.</summary>
internal abstract record ModelledDemand : DemandSpec
{
    /// <summary>Null if demand is the same in every episode.</summary>
    public MovementSpec? Movement { get; init; }

    /// <summary>The demand of an episode in which the mean of each period is multiplied by a factor.</summary>
    public abstract DemandSetup Build(double[] drawn, int periods, StockGrid grid, Func<int, double> factorOf);

    /// <summary>The mean of the busiest period. The higher it is, the more of the demand max_stock cuts off.</summary>
    public abstract double PeakMean(double[] drawn, int periods);

    /// <summary>A demand that no period exceeds more than about once in a million times, in an episode with this factor.</summary>
    public abstract double Reach(double[] drawn, int periods, double factor);

    /// <summary>Bernstein's bound, for a tail that falls at least as fast as that of a gamma distribution with this scale.</summary>
    protected static double TailEnd(double mean, double variance, double scale)
    {
        const double LogOdds = 10;
        return mean + Math.Sqrt(2 * variance * LogOdds) + (scale * LogOdds);
    }

    protected static double LargestShift(double[] stated, Func<int, double> factorOf, IEnumerable<double> cut) => stated
        .Select((mean, period) => mean * factorOf(period))
        .Zip(cut, (before, after) => before > 0 ? (after / before) - 1 : 0).MaxBy(Math.Abs);

    protected static DemandSetup Sampled(IReadOnlyList<double[]> weights, double shareCut)
    {
        var model = DemandModel.FromWeights(weights);
        return new DemandSetup(model, new ModelSampler(model), shareCut);
    }
}

/// <summary>Poisson demand, or negative binomial where there is a dispersion.</summary>
internal sealed record CountDemand(Parameter Mean, Parameter? Dispersion) : ModelledDemand
{
    public override DemandSetup Build(double[] drawn, int periods, StockGrid grid, Func<int, double> factorOf)
    {
        var weights = new CountWeights[periods];
        (double Mean, double Dispersion) last = (double.NaN, 0);
        for (int period = 0; period < periods; period++)
        {
            (double Mean, double Dispersion) now = (Mean.At(drawn, period) * factorOf(period), Dispersion?.At(drawn, period) ?? 0);
            weights[period] = now == last ? weights[period - 1]
                : Dispersion is null ? CountWeights.Poisson(now.Mean, grid.Steps)
                : CountWeights.NegativeBinomial(now.Mean, now.Dispersion, grid.Steps);
            last = now;
        }

        return Sampled([.. weights.Select(period => period.Weights)], weights.Max(period => period.ShareCut)) with
        {
            MeanShift = () => LargestShift(Mean.InEachPeriod(drawn, periods), factorOf, weights.Select(period => period.Mean)),
        };
    }

    public override double PeakMean(double[] drawn, int periods) => Mean.InEachPeriod(drawn, periods).Max();

    public override double Reach(double[] drawn, int periods, double factor) => Enumerable.Range(0, periods).Max(period =>
    {
        double mean = Mean.At(drawn, period) * factor, excess = Dispersion is null ? 0 : mean / Dispersion.At(drawn, period);
        return TailEnd(mean, mean * (1 + excess), scale: 0.4 + excess);
    });
}

/// <summary>Demand from a table. The values and the probabilities each have one row for all periods, or a row for each.</summary>
internal sealed record TableDemand(int[][] Values, double[][] Probabilities) : ModelledDemand
{
    public const double Tolerance = 1.5e-6;

    public bool IsScaled => Probabilities.Any(row => Math.Abs(row.Sum() - 1) > Tolerance);

    public override DemandSetup Build(double[] drawn, int periods, StockGrid grid, Func<int, double> factorOf)
    {
        double[][] weights = new double[periods][];
        for (int period = 0; period < periods; period++)
        {
            weights[period] = new double[grid.Steps + 1];
            foreach ((int value, double probability) in Values[period % Values.Length].Zip(Probabilities[period % Probabilities.Length]))
            {
                weights[period][value] += probability;
            }
        }

        return Sampled(weights, shareCut: 0);
    }

    public override double PeakMean(double[] drawn, int periods) => 0;

    public override double Reach(double[] drawn, int periods, double factor) => Values.Max(row => row.Max());
}

/// <summary>Demand in fractions of a unit, which is learned on a grid.</summary>
internal sealed record FractionalDemand(ContinuousShape Shape, Parameter Mean, Parameter Deviation) : ModelledDemand
{
    public override DemandSetup Build(double[] drawn, int periods, StockGrid grid, Func<int, double> factorOf)
    {
        var demand = new ContinuousDemand(
            Shape,
            Enumerable.Range(0, periods)
                .Select(period => (Mean.At(drawn, period) * factorOf(period), Deviation.At(drawn, period) * factorOf(period))),
            grid);
        return new DemandSetup(demand.OnGrid(), demand, demand.ShareCut)
        {
            MeanShift = () => LargestShift(Mean.InEachPeriod(drawn, periods), factorOf, demand.Means),
        };
    }

    public override double PeakMean(double[] drawn, int periods) => Mean.InEachPeriod(drawn, periods).Max();

    public override double Reach(double[] drawn, int periods, double factor) => factor * Enumerable.Range(0, periods).Max(period =>
    {
        const double Sigmas = 4.75;
        (double mean, double deviation) = (Mean.At(drawn, period), Deviation.At(drawn, period));
        double variance = deviation * deviation, logVariance = Math.Log(1 + (variance / (mean * mean)));
        return mean == 0 ? 0 : Shape switch
        {
            ContinuousShape.Gamma => TailEnd(mean, variance, scale: variance / mean),
            ContinuousShape.LogNormal => mean * Math.Exp((Sigmas * Math.Sqrt(logVariance)) - (logVariance / 2)),
            _ => mean + (Sigmas * deviation),
        };
    });
}
