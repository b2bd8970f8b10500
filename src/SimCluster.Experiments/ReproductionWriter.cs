namespace SimCluster.Experiments;

/// <summary>Writes one page, the claims, and the CSV file behind each panel.</summary>
internal static class ReproductionWriter
{
    public const string PageName = "report.html";

    private const string ClaimsName = "claims.csv", ExtensionClaimsName = "extension-claims.csv";

    public static void Write(string folder, IReadOnlyList<Findings> findings, long seed)
    {
        foreach ((Panel panel, MeanCurve[] curves) in findings.SelectMany(found => found.Experiment.Panels.Zip(found.Curves)))
        {
            panel.WriteCsv(folder, curves);
        }

        foreach (IGrouping<bool, Findings> part in findings.GroupBy(found => found.Experiment.IsExtension))
        {
            WriteClaims(Path.Combine(folder, part.Key ? ExtensionClaimsName : ClaimsName), part);
        }

        PageOf(findings, seed).Save(Path.Combine(folder, PageName));
    }

    public static string Tally(IEnumerable<Findings> findings)
    {
        Claim[] claims = [.. findings.SelectMany(found => found.Claims)];
        Claim[] counted = [.. claims.Where(claim => claim.Kind is ClaimKind.Observation or ClaimKind.Bound)];
        Claim[] ours = [.. claims.Where(claim => claim.Kind == ClaimKind.Extension)];
        string CountOf(string verdict) => $"{counted.Count(claim => claim.Verdict == verdict)} {verdict}";
        string ofPaper = counted.Length == 0 ? "" : $"Of {counted.Length} claims: {CountOf(Claim.Reproduced)}, "
            + $"{CountOf(Claim.Consistent)} (not confirmed), {CountOf(Claim.NotReproduced)}. Self-checks are not counted.";
        string ofOurs = ours.Length == 0 ? ""
            : $"Our extension is no part of the paper: {ours.Count(claim => claim.Held)} of its {ours.Length} checks held.";
        return $"{ofPaper} {ofOurs}".Trim();
    }

    private static void WriteClaims(string path, IEnumerable<Findings> findings)
    {
        using var csv = new CsvWriter(path, "experiment", "source", "claim", "check", "measured", "held", "verdict");
        foreach (Findings found in findings)
        {
            foreach (Claim claim in found.Claims)
            {
                csv.Text(found.Experiment.Name).Text(claim.Source).Text(claim.Statement).Text(claim.Check).Text(claim.Measured)
                    .Text(claim.Held ? "true" : "false").Text(claim.Verdict).EndRow();
            }
        }
    }

    private static HtmlPage PageOf(IReadOnlyList<Findings> findings, long seed)
    {
        HtmlPage page = new HtmlPage("The paper's experiments, reproduced").Finding(Tally(findings));
        page.Paragraph("A learner chooses stock levels from past sales. Its gap is how much more its levels are expected to cost in one "
            + "episode (such as a week) than the best levels, and its regret is the sum of its gaps. T is the periods in an episode, K the "
            + "episodes in a run, and N the episodes in a log of old records.");
        foreach (Claim claim in findings.SelectMany(found => found.Claims).Where(claim => !claim.Held))
        {
            page.Verdict(held: false, $"{Phrases.Capital(claim.Verdict)}: a claim of {claim.Source}.").Terms(claim.Parts);
        }

        page.Paragraph("The paper is Han, Fan, Zhang and Zhou, \"Towards Optimal Inventory Control under Censored Demand\". Its text gives "
            + "no measured values and no tolerances, so each claim is put in our words and decided by a rule of ours, shown "
            + "beside it. Its authors only outline sail and sail-ce, so those are reconstructions.");
        page.Paragraph("A claim is reproduced when we see what the paper saw in its own experiment. A theorem limits the worst case, so "
            + "our example can be consistent with its bound but cannot confirm it. The allowance of 0.1 on fitted powers was set after "
            + "seeing the data. A self-check only tests our own code, or repeats another claim.");
        page.Aside("Throughout, the largest stock is 30, an item left over costs 1 and a lost sale 3, delta is 0.05, and both confidence "
            + "constants are 1 unless a section says otherwise. Gaps and regret are exact. Bands and whiskers are 95% intervals of the "
            + $"mean. Seed {seed}.");
        foreach (Findings found in findings)
        {
            page.Section(found.Experiment.Title).Paragraph(found.Setup)
                .Charts(found.Experiment.Panels.Zip(found.Curves, (panel, curves) => panel.ChartOf(curves)))
                .Table(
                    ["Verdict", "The claim", "Our rule for it", "What we measured"],
                    found.Claims.Select(claim =>
                        new[] { claim.Verdict, $"{claim.Statement} ({claim.Source})", claim.Check, claim.Measured }),
                    textColumns: 4);
        }

        return page;
    }
}
