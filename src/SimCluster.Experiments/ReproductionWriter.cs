namespace SimCluster.Experiments;

/// <summary>Writes one page, the claims, and the CSV file behind each panel.</summary>
internal static class ReproductionWriter
{
    public const string PageName = "report.html";

    private const string ClaimsName = "claims.csv";

    public static void Write(string folder, IReadOnlyList<Findings> findings, long seed)
    {
        foreach ((Panel panel, Curve[] curves) in findings.SelectMany(found => found.Experiment.Panels.Zip(found.Curves)))
        {
            panel.WriteCsv(folder, curves);
        }

        WriteClaims(Path.Combine(folder, ClaimsName), findings);
        PageOf(findings, seed).Save(Path.Combine(folder, PageName));
    }

    public static string Tally(IEnumerable<Findings> findings)
    {
        Claim[] claims = [.. findings.SelectMany(found => found.Claims)];
        int held = claims.Count(claim => claim.Held);
        return held == claims.Length
            ? $"All {held} claims held."
            : $"{held} of {claims.Length} claims held, and {claims.Length - held} did not.";
    }

    private static void WriteClaims(string path, IEnumerable<Findings> findings)
    {
        using var csv = new CsvWriter(path, "experiment", "source", "claim", "check", "measured", "held");
        foreach (Findings found in findings)
        {
            foreach (Claim claim in found.Claims)
            {
                csv.Text(found.Experiment.Name).Text(claim.Source).Text(claim.Statement).Text(claim.Check).Text(claim.Measured)
                    .Text(claim.Held ? "true" : "false").EndRow();
            }
        }
    }

    private static HtmlPage PageOf(IReadOnlyList<Findings> findings, long seed)
    {
        HtmlPage page = new HtmlPage("The paper's experiments, reproduced").Finding(Tally(findings));
        foreach (Claim claim in findings.SelectMany(found => found.Claims).Where(claim => !claim.Held))
        {
            page.Verdict(held: false, $"Did not hold ({claim.Source}): {claim.Statement} {claim.Measured}.");
        }

        page.Paragraph("The paper is Han, Fan, Zhang and Zhou, \"Towards Optimal Inventory Control under Censored Demand\". Its text gives "
            + "no measured values and no tolerances, so each claim is put in our words and decided by a rule of ours, shown "
            + "beside it. Its authors only outline sail and sail-ce, so those are reconstructions.");
        page.Aside("Throughout, the largest stock is 30, a unit left over costs 1 and a lost sale 3, delta is 0.05, and both confidence "
            + $"constants are 1. Gaps and regret are exact. Bands and whiskers are 95% intervals of the mean. Seed {seed}.");
        foreach (Findings found in findings)
        {
            page.Section(found.Experiment.Title).Paragraph(found.Setup)
                .Charts(found.Experiment.Panels.Zip(found.Curves, (panel, curves) => panel.ChartOf(curves)))
                .Table(
                    ["Outcome", "Claim", "Check", "Measured"],
                    found.Claims.Select(claim => new[]
                    {
                        claim.Held ? "Held" : "DID NOT HOLD", $"{claim.Statement} ({claim.Source})", claim.Check, claim.Measured,
                    }),
                    textColumns: 4);
        }

        return page;
    }
}
