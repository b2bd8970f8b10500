using MathNet.Numerics.Statistics;

namespace SimCluster.Experiments;

/// <summary>The paper's Figure 1: the gap of dp-ucb follows the effective sample size, not the size of the log.</summary>
internal sealed class CoverageExperiment() : Experiment("coverage", "Figure 1: coverage and the effective sample size")
{
    private const string Source = "Section 8.1";
    private const int Repetitions = 150;

    private static readonly int[] Reaches = [30, 22, 17, 14, 10];
    private static readonly int[] Sizes = [64, 128, 256, 512, 1024, 2048, 4096, 8192, 16_384];

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        new("coverage-gap.csv", "(a) Gap of dp-ucb against the size of the log", Quantity.LogSize, Quantity.Gap.OnLogScale()),
        new(
            "coverage-effective-size.csv", "(b) The same against the effective sample size",
            new Quantity("effective_sample_size", new Axis("Mean effective sample size, N*") { IsLog = true }), Quantity.Gap.OnLogScale())
        {
            Caption = "This shows only the logging policies whose coverage ratio is finite.",
        },
    ];

    public override IReadOnlyList<Study> Plan()
    {
        InventoryProblem problem = Instances.SeasonalPoisson();
        return [.. Reaches.Select(upTo =>
            new Study(problem, [Study.Learner("dp-ucb")], Sizes, Repetitions) { Logging = LoggingPolicy.Uniform(problem, upTo) })];
    }

    public override Findings CheckClaims(IReadOnlyList<StudyResult> results)
    {
        Log[] logs = [.. results.Zip(Reaches, LogOf).OrderBy(log => log.Ratio)];
        Log[] covered = [.. logs.Where(log => double.IsFinite(log.Ratio))];
        MeanCurve[] falling = [.. covered.Select(log => log.ByEpisodes)];
        MeanCurve[] stuck = [.. logs.Except(covered).Select(log => log.ByEpisodes)];
        int[] optimal = [.. results[0].Study.Problem.OptimalLevels];
        string setup = "There are 6 periods, and demand in period t is Poisson with mean 10 (1 + 0.5 sin(2 pi t / 6)). There are "
            + $"{Repetitions} repetitions. In each period, the log orders up to a level drawn evenly from 0 to U. The paper's text "
            + $"gives neither U nor N, so we chose them. The coverage ratios are {Join(logs.Select(log => log.Describe()))}.";
        return new Findings(this, setup, [[.. falling, .. stuck], [.. covered.Select(log => log.ByEffectiveSize)]],
        [
            new("Appendix C", "The optimal levels range from 7 to 17.", "The solver's lowest level is 7 and its highest 17.",
                $"The solver's levels are {string.Join(' ', optimal)}.", optimal.Min() == 7 && optimal.Max() == 17, ClaimKind.SelfCheck),
            new(Source, "With a finite coverage ratio, the gap falls as the log grows.",
                "Every doubling of N lowers the mean gap, and the last is under a tenth of the first.", Ends(falling),
                falling.All(curve => curve.Last < curve.First / 10 && curve.Means.Zip(curve.Means[1..]).All(m => m.Second < m.First))),
            SmallerRatioIsBetter(covered),
            new(Source, "With an infinite coverage ratio, the gap stays flat however large the log.",
                "The last mean gap is at least half of the first.", Ends(stuck), stuck.All(curve => curve.Last >= curve.First / 2)),
            new($"{Source}, read loosely", "With an infinite coverage ratio, the gap levels off above zero.",
                "The last doubling of N leaves over 80% of the mean gap.",
                string.Join(' ', stuck.Select(curve =>
                    $"With {curve.Name}, it takes the mean gap from {Figures.Number(curve.Means[^2])} to {Figures.Number(curve.Last)}.")),
                stuck.All(curve => curve.Last > 0.8 * curve.Means[^2]), ClaimKind.SelfCheck),
            CurvesCoincide([.. covered.Select(log => log.ByEffectiveSize)], falling),
        ]);
    }

    private static Log LogOf(StudyResult result, int upTo)
    {
        MeanCurve gap = result.CurveOf(0, sample => sample.Gap) with { Name = $"U = {upTo}" };
        return new Log(result.Study.Logging!.CoverageRatio, gap, gap with { X = result.CurveOf(0, s => s.EffectiveSampleSize).Means });
    }

    private static string Ends(IEnumerable<MeanCurve> curves) => string.Join(' ', curves.Select((curve, place) => place == 0
        ? $"When the log's highest level is {curve.Name}, the mean gap goes {curve.Ends("N")}."
        : $"With {curve.Name}, it goes from {Figures.Number(curve.First)} to {Figures.Number(curve.Last)}."));

    private static Claim SmallerRatioIsBetter(Log[] byRatio)
    {
        int inOrder = Sizes.Count(size => byRatio.Zip(byRatio[1..]).All(pair => pair.First.GapAt(size) < pair.Second.GapAt(size)));
        return new Claim(
            Source, "A smaller coverage ratio gives a smaller gap.", "At every N, the mean gaps are in the order of the finite ratios.",
            $"They are in that order at {inOrder} of the {Sizes.Length} sizes of log. At N = 1,024, from the smallest ratio up, the mean "
            + $"gaps are {Join(byRatio.Select(log => log.GapAt(1024)))}.",
            inOrder == Sizes.Length);
    }

    private static Claim CurvesCoincide(MeanCurve[] byEffectiveSize, MeanCurve[] byEpisodes)
    {
        double[] spreads = Spreads(byEffectiveSize), rawSpreads = Spreads(byEpisodes);
        return new Claim(
            Source, "Against the effective sample size, different logging policies give very similar gaps.",
            "At equal N*, the largest mean gap is at most 1.5 times the smallest, and they are closer than at equal N.",
            $"At equal N*, the largest gap is {Describe(spreads)}. At equal N, it is {Describe(rawSpreads)}.",
            spreads.Max() <= 1.5 && spreads.Max() < rawSpreads.Max());

        static string Describe(double[] ratios) =>
            $"up to {Figures.Number(ratios.Max())} times the smallest, and typically {Figures.Number(ratios.Median())} times";
    }

    /// <summary>Divides the highest curve by the lowest at each x that all of them cover. Gives NaN if there is no such x.</summary>
    private static double[] Spreads(MeanCurve[] curves) => [.. curves.SelectMany(curve => curve.X)
        .Select(x => curves.Select(curve => curve.At(x)).ToArray())
        .Where(means => !means.Any(double.IsNaN))
        .Select(means => means.Max() / means.Min()).DefaultIfEmpty(double.NaN)];

    private sealed record Log(double Ratio, MeanCurve ByEpisodes, MeanCurve ByEffectiveSize)
    {
        public double GapAt(int episodes) => ByEpisodes.At(episodes);

        public string Describe() => $"{Figures.Number(Ratio)} at {ByEpisodes.Name}";
    }
}
