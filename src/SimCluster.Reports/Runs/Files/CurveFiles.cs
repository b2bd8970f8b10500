namespace SimCluster.Reports;

/// <summary>Means against episode. Groups have files of their own, so that nobody takes a group's row for the fleet's.</summary>
internal static class CurveFiles
{
    private const string Regret = "regret.csv", RegretByGroup = "regret-by-group.csv";
    private const string Gaps = "gaps.csv", GapsByGroup = "gaps-by-group.csv";

    public static IEnumerable<string> Names => [Regret, RegretByGroup, Gaps, GapsByGroup];

    public static void Write(RunSummary summary, string folder)
    {
        string[] regret =
            ["episode", "mean_regret", "ci_low", "ci_high", "group", "cell", "mean_gap", "share_at_optimum", "mean_realised_cost"];
        if (summary.Plan.Scoring.Has(Figure.RealisedCost))
        {
            Action<CsvWriter, CurvePoint, string> write = summary.Plan.Scoring.Has(Figure.Regret) ? WriteRegret : WriteCostAlone;
            WriteCurves(summary.Plan, Path.Combine(folder, Regret), summary.Cells, regret, write);
            WriteCurves(summary.Plan, Path.Combine(folder, RegretByGroup), summary.Groups, regret, write);
            return;
        }

        string[] gaps = ["episodes", "mean_gap", "ci_low", "ci_high", "group", "cell", "share_at_optimum", "mean_effective_sample_size"];
        WriteCurves(summary.Plan, Path.Combine(folder, Regret), summary.Cells, regret, WriteNoRegret);
        WriteCurves(summary.Plan, Path.Combine(folder, Gaps), summary.Cells, gaps, WriteGap);
        WriteCurves(summary.Plan, Path.Combine(folder, GapsByGroup), summary.Groups, gaps, WriteGap);
    }

    private static void WriteRegret(CsvWriter csv, CurvePoint point, string board) =>
        Headline(csv, point).Encoded(board).Number(point.MeanGap).Number(point.ShareAtOptimum).Number(point.MeanRealisedCost);

    private static void WriteCostAlone(CsvWriter csv, CurvePoint point, string board) =>
        WriteRegret(csv, point with { Headline = new Interval(double.NaN, double.NaN, double.NaN) }, board);

    private static void WriteNoRegret(CsvWriter csv, CurvePoint point, string board) =>
        csv.Blank().Blank().Blank().Encoded(board).Number(point.MeanGap).Number(point.ShareAtOptimum).Blank();

    private static void WriteGap(CsvWriter csv, CurvePoint point, string board) =>
        Headline(csv, point).Encoded(board).Number(point.ShareAtOptimum).Number(point.MeanEffectiveSampleSize);

    private static CsvWriter Headline(CsvWriter csv, CurvePoint point) =>
        csv.Number(point.Headline.Mean).Number(point.Headline.Low).Number(point.Headline.High);

    private static void WriteCurves(
        RunPlan plan, string path, IReadOnlyList<Scoreboard> boards, string[] headers, Action<CsvWriter, CurvePoint, string> writeRest)
    {
        if (boards.Count == 0)
        {
            return;
        }

        using var csv = new CsvWriter(path, SweptColumns.After(plan, ["learner", .. headers]));
        foreach (Scoreboard board in boards)
        {
            string place = CsvWriter.Encode(board.GroupName, board.CellLabel);
            string? swept = SweptColumns.Of(board.Cell!);
            foreach (LearnerFigures learner in board.Learners)
            {
                string name = CsvWriter.Encode(learner.Name);
                LearnerCurve curve = learner.Curve!;
                for (int index = 0; index < curve.Count; index++)
                {
                    CurvePoint point = curve[index];
                    writeRest(csv.Encoded(name).Number(point.Episode), point, place);
                    csv.Swept(swept).EndRow();
                }
            }
        }
    }
}
