using System.Text;
using System.Text.Json;

namespace SimCluster.Reports;

/// <summary>A run as it stands, with its curves so far.</summary>
internal sealed record LiveRun(RunPlan Plan, RunProgress Progress, IReadOnlyList<CurvePoint> Curves)
{
    /// <summary>How many stored segments the curves came from, so that the next refresh reads only newer ones.</summary>
    public int CurveSegments { get; init; }
}

/// <summary>The page that --http serves. It never changes: its script polls live.json, and draws the report's charts from that.</summary>
internal static class LivePage
{
    private const int MostSmallCharts = 4;

    private const string Body = """
        <h1 id="title">SimCluster</h1>
        <select id="runs" aria-label="Run" hidden></select>
        <p id="status" class="finding">Connecting&hellip;</p>
        <p id="problem" class="warning" role="status" hidden></p>
        <div id="run" hidden>
        <progress id="progress" aria-label="Share done"></progress>
        <dl id="facts"></dl>
        <div class="table"><table id="learners"></table></div>
        <div id="charts" class="charts"></div>
        </div>

        """;

    private static readonly Lazy<string> Page = new(() =>
    {
        var page = new MemoryStream();
        PageFrame.Write(page, "SimCluster", Body, "live.js");
        return Encoding.UTF8.GetString(page.ToArray());
    });

    public static string Html() => Page.Value;

    public static int[] CellsShown(RunPlan plan) => [.. SweepCharts.Evenly(plan.Cells, MostSmallCharts).Select(cell => cell.Index)];

    public static string Json(IReadOnlyList<LiveRun> runs) =>
        JsonFile.ToText(json => json.WriteObjects("runs", runs, run => WriteRun(json, run)));

    private static void WriteRun(Utf8JsonWriter json, LiveRun run)
    {
        (RunPlan plan, RunProgress progress, _) = run;
        json.WriteString("run", progress.Run);
        json.WriteString("title", $"{plan.Name}: {Phrases.Size(plan)}");
        json.WriteBoolean("running", progress.Phase == RunPhase.Running);
        json.WriteNumber("episode", progress.Episode);
        json.WriteFigure("shareDone", progress.ShareDone);
        json.WriteString("status", Status(progress));
        json.WriteString("problem", progress.Problem);
        Fact[] facts =
        [
            new("Elapsed", Figures.Duration(progress.Load.ElapsedSeconds)),
            new("Episodes a second", Figures.Number(progress.Load.EpisodesPlayed / progress.Load.ElapsedSeconds)),
            .. LoadParts.Facts(plan, progress.Load),
        ];
        json.WriteObjects("facts", facts, fact =>
        {
            json.WriteString("label", fact.Label);
            json.WriteString("value", fact.Value);
        });
        json.WriteObjects("table", Standings(plan, progress.Learners), row => json.WriteTexts("cells", row));
        Chart[] charts = [.. CurveChartsOf(run), .. LoadParts.Charts(plan, progress.Load)];
        json.WriteObjects("charts", charts, chart => chart.WriteProperties(json));
    }

    private static string Status(RunProgress progress) => progress.Phase switch
    {
        RunPhase.Finished => $"Finished {Figures.Count(progress.Episodes, "episode")}",
        RunPhase.Running when progress.Load.IsInWaves =>
            $"Playing in waves: {Figures.Percent(progress.ShareDone)} done. The figures are of the product-locations that have finished",
        RunPhase.Running => $"Episode {progress.Episode:#,0} of {progress.Episodes:#,0}",
        _ => $"{progress.Phase} at episode {progress.Episode:#,0} of {progress.Episodes:#,0}",
    };

    /// <summary>The headers, then a row for each learner.</summary>
    private static IEnumerable<string[]> Standings(RunPlan plan, IReadOnlyList<LearnerStanding> learners)
    {
        if (plan.Scoring.HasRealShelf)
        {
            return learners.Select(RetailRow).Prepend(["learner", "realised cost", "fill rate", "mean stock", "waste", "path regret"]);
        }

        string loss = $"mean {plan.Scoring.ExactWords}";
        string[] headers = ["learner", "mean gap", "largest gap", "at optimum", loss, "realised cost", "fill rate", "stock-outs"];
        int columns = plan.Scoring.Has(Figure.Shelf) ? 8 : 4;
        return learners
            .Select(learner => new[]
            {
                learner.Name, Figures.Number(learner.MeanGap),
                Figures.Number(learner.GapQuantiles.Count > 0 ? learner.GapQuantiles[^1] : double.NaN),
                Figures.Percent(learner.ShareAtOptimum), Figures.Number(learner.MeanRegret), Figures.Number(learner.MeanRealisedCost),
                Figures.Percent(learner.FillRate), Figures.Percent(learner.StockOutRate),
            })
            .Prepend(headers)
            .Select(row => row[..columns]);
    }

    private static string[] RetailRow(LearnerStanding learner) =>
    [
        learner.Name, Figures.Number(learner.MeanRealisedCost), Figures.Percent(learner.FillRate),
        Figures.Number(learner.Retail["mean_stock"]), Figures.Percent(learner.Retail["waste_share"]), Figures.Number(learner.MeanRegret),
    ];

    private static IEnumerable<Chart> CurveChartsOf(LiveRun run)
    {
        RunPlan plan = run.Plan;
        var curves = new RunCurves(plan, new MemoryStream());
        curves.Add(run.Curves);
        if (plan.Cells is not [var only])
        {
            return SweepCharts.Evenly(plan.Cells, MostSmallCharts).Select(cell => Small(cell, null, cell.Label));
        }

        var fleet = new CurveCharts(plan, curves.Of(only, null), CurveCharts.Fine);
        IReadOnlyList<GroupPlan> groups = only.Groups.Count > 1 ? SweepCharts.Evenly(only.Groups, MostSmallCharts) : [];
        Chart second = plan.Scoring.Exact == Figure.Gap ? fleet.AtOptimum()
            : plan.Scoring.HasRealShelf ? fleet.CostPerEpisode()
            : fleet.Gap();
        return [fleet.Ranked(), second, .. groups.Select(group => Small(only, group, group.Name))];

        Chart Small(CellPlan cell, GroupPlan? group, string title) =>
            new CurveCharts(plan, curves.Of(cell, group), CurveCharts.Coarse).Ranked() with { Title = title, Caption = "" };
    }
}
