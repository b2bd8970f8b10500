using System.Text;
using System.Text.Json;

namespace SimCluster.Reports;

/// <summary>A run as it stands, with its curves so far.</summary>
internal sealed record LiveRun(RunPlan Plan, RunProgress Progress, IReadOnlyList<CurvePoint> Curves)
{
    /// <summary>How many stored segments the curves came from, so that the next refresh reads only newer ones.</summary>
    public int CurveSegments { get; init; }

    /// <summary>Whether it is the run of the command that serves the page.</summary>
    public bool IsOwn { get; init; }

    /// <summary>Set when that command is ending, which knows more than the run's progress says.</summary>
    public LiveStatus? Ending { get; init; }
}

/// <summary>The page that --http serves. It never changes: its script polls live.json, and draws the report's charts from that.</summary>
internal static class LivePage
{
    private const int MostSmallCharts = 4;

    private const string Body = """
        <h1 id="title">SimCluster</h1>
        <select id="runs" aria-label="Run" hidden></select>
        <p id="status" class="finding">Connecting&hellip;</p>
        <p id="farewell" class="warning" role="status" hidden></p>
        <p id="problem" class="warning" role="status" hidden></p>
        <div id="run" hidden>
        <progress id="progress" aria-label="Share done"></progress>
        <p id="result" hidden></p>
        <p id="next" role="status" hidden><span id="advice"></span> <code id="command"></code></p>
        <div id="thresholds"></div>
        <dl id="facts"></dl>
        <div id="learners" class="table"></div>
        <p id="meaning" class="aside"></p>
        <details><summary>What the learners are</summary><dl id="terms" class="terms"></dl></details>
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

    /// <summary>A process that is about to end says so, with a <paramref name="farewell"/> if no run's own ending says why.</summary>
    public static string Json(IReadOnlyList<LiveRun> runs, bool isClosing = false, string? farewell = null) => JsonFile.ToText(json =>
    {
        json.WriteObjects("runs", runs, run => WriteRun(json, run));
        json.WriteBoolean("closing", isClosing);
        json.WriteString("farewell", farewell);
    });

    private static void WriteRun(Utf8JsonWriter json, LiveRun run)
    {
        (RunPlan plan, RunProgress progress, _) = run;
        json.WriteString("run", progress.Run);
        json.WriteString("title", $"{plan.Name}: {Phrases.Size(plan)}");
        json.WriteBoolean("running", progress.Phase == RunPhase.Running);
        json.WriteNumber("episode", progress.Episode);
        json.WriteFigure("shareDone", progress.ShareDone);
        json.WriteBoolean("own", run.IsOwn);
        json.WriteBoolean("finished", progress.ReportPath is not null);
        LiveStatus status = run.Ending ?? LiveStatus.Of(progress, run.IsOwn);
        json.WriteString("status", status.Headline);
        json.WriteString("finding", status.Finding);
        json.WriteString("advice", status.Advice);
        json.WriteString("command", status.Command);
        json.WriteString("meaning", Introductions.OfScore(plan.Scoring) + SampleShown(plan));
        json.WriteObjects("terms", Introductions.OfLearners(plan, Enumerable.Range(0, plan.LearnerNames.Count)), term =>
        {
            json.WriteString("label", term.Name);
            json.WriteString("value", term.Meaning);
        });
        json.WriteObjects("thresholds", progress.Thresholds.OrderBy(result => !result.HasFailed), result =>
        {
            json.WriteString("text", $"Threshold {result.Sentence}");
            json.WriteString("look", LookOf(result.Outcome));
        });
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

    private static string LookOf(ThresholdOutcome outcome) => outcome switch
    {
        ThresholdOutcome.Held or ThresholdOutcome.Holding => "held",
        ThresholdOutcome.Failed => "failed",
        ThresholdOutcome.Pending => "open",
        _ => "warning",
    };

    private static string SampleShown(RunPlan plan)
    {
        (int all, string parts) = plan.Cells.Count > 1 ? (plan.Cells.Count, "cells") : (plan.Cells[0].Groups.Count, "groups");
        return all > MostSmallCharts ? $" The charts show {MostSmallCharts} of the {all:#,0} {parts}." : "";
    }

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
