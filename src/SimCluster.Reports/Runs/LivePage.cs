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

    /// <summary>The end is asked for at once, since a run may finish in the second that the other scripts take to load.</summary>
    private const string Body = """
        <script>const firstEnding = fetch('ending.json', { cache: 'no-store' }).then(answer => answer.json()).catch(() => null);</script>
        <h1 id="title">SimCluster</h1>
        <select id="runs" aria-label="Run" hidden></select>
        <p id="status" class="finding">Connecting&hellip;</p>
        <p id="farewell" class="warning" role="status" hidden></p>
        <p id="ended" class="aside" hidden></p>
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
    public static string Json(IReadOnlyList<LiveRun> runs, bool isClosing = false, string? farewell = null) =>
        JsonSerializer.Serialize(new LiveJson(runs.Select(JsonOf), isClosing, farewell), PageJson.Default.LiveJson);

    private static LiveRunJson JsonOf(LiveRun run)
    {
        (RunPlan plan, RunProgress progress, _) = run;
        LiveStatus status = run.Ending ?? LiveStatus.Of(progress, run.IsOwn);
        Timetable? timetable = run.Ending is null ? Timetable.Of(plan, progress) : null;
        return new LiveRunJson(
            progress.Run, $"{plan.Name}: {Phrases.Size(plan)}", Running: progress.Phase == RunPhase.Running, progress.Episode,
            progress.ShareDone, run.IsOwn, status.Headline, status.Finding, status.Advice, status.Command,
            Meaning: Introductions.OfScore(plan) + SampleShown(plan),
            Terms: Introductions.OfLearners(plan, Enumerable.Range(0, plan.LearnerNames.Count))
                .Select(term => new Fact(term.Name, term.Meaning)),
            Thresholds: progress.Thresholds.OrderBy(result => !result.HasFailed)
                .Select(result => new LiveThresholdJson($"Threshold {result.Sentence}", LookOf(result.Outcome))),
            Problem: progress.Problem ?? RunNotes.OnWaves(plan, progress)?.Text,
            Facts:
            [
                .. timetable is { Stage: not "" } ? [new Fact("Stage", timetable.Stage)] : Array.Empty<Fact>(),
                new("Elapsed", Figures.Duration(progress.Load.ElapsedSeconds)),
                .. timetable is not null ? [new Fact("Time left", Figures.Duration(timetable.SecondsLeft))] : Array.Empty<Fact>(),
                new("Episodes a second", Figures.Number(progress.Load.EpisodesPerSecond())),
                .. LoadParts.Facts(plan, progress.Load),
            ],
            Table: Standings(plan, progress.Learners).Select(row => new LiveRowJson(row)),
            Charts: CurveChartsOf(run).Concat(LoadParts.Charts(plan, progress.Load)).Select(chart => new ChartJson(chart)));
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
        Figures.Number(learner.Of("mean_stock")), Figures.Percent(learner.Of("waste_share")), Figures.Number(learner.MeanRegret),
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
