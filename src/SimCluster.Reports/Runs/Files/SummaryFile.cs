using System.Text.Json;

namespace SimCluster.Reports;

internal static class SummaryFile
{
    public const string Name = "summary.json";

    public static string? Version => typeof(SummaryFile).Assembly.GetName().Version?.ToString(3);

    public static void Write(RunSummary summary, string folder) => JsonFile.Write(Path.Combine(folder, Name), json =>
    {
        RunPlan plan = summary.Plan;
        Scoring scoring = plan.Scoring;
        json.WriteString("name", plan.Name);
        json.WriteString("run", summary.Run);
        json.WriteString("version", Version);
        json.WriteNumber("seed", plan.Seed);
        json.WriteString("kind", scoring.Kind);
        json.WriteString("finding", summary.Finding);
        json.WriteString("ranked_by", scoring.RankedColumn);
        json.WriteBoolean("regret_is_in_sample", scoring.IsInSample);
        json.WriteBoolean("regret_is_path_regret", scoring.HasRealShelf);
        json.WriteNumber("episodes", plan.Episodes);
        WriteScoreboard(json, plan, summary.Whole);
        WritePerformance(json, summary.Performance);
        json.WriteObjects("groups", summary.Groups, group =>
        {
            json.WriteString("name", group.GroupName);
            json.WriteString("cell", group.CellLabel);
            WriteScoreboard(json, plan, group);
        });
        json.WriteObjects("cells", summary.IsSweep ? summary.Cells : [], cell => WriteCell(json, plan, cell));
        json.WriteObjects(
            "comparisons", summary.CellsAndGroups.SelectMany(board => board.Comparisons, (board, pair) => (board, pair)),
            one => WriteComparison(json, scoring, one.board, one.pair));
        json.WriteObjects("recoveries", summary.Recoveries, found =>
        {
            json.WriteString("group", found.Board.GroupName);
            json.WriteString("learner", found.Learner.Name);
            json.WriteNumber("shift_episode", found.Recovery.Shift);
            json.WriteFigure("gap_before", found.Recovery.Before);
            json.WriteFigure("gap_after", found.Recovery.After);
            json.WriteFigure("episodes_to_recover", found.Recovery.IsOver ? found.Recovery.Episodes : null);
        });
        json.WriteString("boundary", summary.Boundary?.Sentences is [_, ..] sentences ? string.Join(' ', sentences) : null);
        json.WriteNumber("repeats", plan.Repeats);
        WriteCircumstances(json, summary);
        json.WriteBoolean("aborted", summary.IsAborted);
        json.WriteBoolean("thresholds_held", summary.ThresholdsHeld);
        json.WriteObjects("thresholds", summary.Thresholds, result => WriteThreshold(json, result));
        json.WriteObjects("notes", plan.Notes.Concat(summary.ResultNotes), note =>
        {
            json.WriteString("key", note.Key);
            json.WriteFigure("count", note.Count);
            json.WriteString("text", note.Text);
        });
    });

    private static void WriteScoreboard(Utf8JsonWriter json, RunPlan plan, Scoreboard board)
    {
        json.WriteNumber("units", board.ProductLocations);
        json.WriteString("winner", board.Winner?.Name);
        json.WriteFigure("mean_optimal_cost", board.MeanOptimalCost);
        json.WriteFigure("discretisation_bound", board.GapBound);
        json.WriteFigure("median_coverage_ratio", board.CoverageRatio);
        json.WriteFigure("units_uncovered", plan.Scoring.Has(Figure.Coverage) ? board.Uncovered : null);
        json.WriteObjects("learners", board.Learners, learner =>
        {
            json.WriteString("name", learner.Name);
            WriteMetrics(json, learner.Metrics);
        });
    }

    private static void WriteCell(Utf8JsonWriter json, RunPlan plan, Scoreboard cell)
    {
        json.WriteString("cell", cell.CellLabel);
        json.WriteStartObject("values");
        for (int key = 0; key < plan.SweptKeys.Count; key++)
        {
            string value = cell.Cell!.Values[key];
            json.WritePropertyName(plan.SweptKeys[key]);
            if (decimal.TryParse(value, System.Globalization.NumberStyles.Float, null, out decimal number))
            {
                json.WriteNumberValue(number);
            }
            else
            {
                json.WriteStringValue(value);
            }
        }

        json.WriteEndObject();
        json.WriteNumber("episodes", cell.Cell!.Episodes);
        WriteScoreboard(json, plan, cell);
    }

    private static void WriteCircumstances(Utf8JsonWriter json, RunSummary summary)
    {
        json.WriteString("started", summary.Performance.Load.Started?.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ"));
        json.WriteNumber("cores", summary.Performance.Cores);
        json.WriteString("processor", summary.Performance.Processor);
        json.WriteStartObject("tags");
        summary.Plan.Tags.ToList().ForEach(tag => json.WriteString(tag.Key, tag.Value));
        json.WriteEndObject();
    }

    private static void WritePerformance(Utf8JsonWriter json, Performance performance)
    {
        json.WriteStartObject("performance");
        WriteMetrics(json, performance.Metrics);
        json.WriteObjects("silos", performance.Load.Silos, silo =>
        {
            json.WriteString("silo", silo.Silo);
            json.WriteNumber("shards", silo.Shards);
            json.WriteNumber("episodes_played", silo.EpisodesPlayed);
            json.WriteNumber("peak_memory_bytes", silo.PeakMemoryBytes);
        });
        json.WriteObjects("stages", performance.Stages, stage =>
        {
            json.WriteString("name", stage.Name);
            WriteMetrics(json, Performance.MetricsOf(stage.Load));
        });
        json.WriteObjects("learners", performance.Decisions, learner =>
        {
            json.WriteString("name", learner.Name);
            json.WriteNumber("decisions_timed", learner.Seconds.Count);
            WriteMetrics(json, Performance.MetricsOf(learner.Seconds));
        });
        json.WriteEndObject();
    }

    private static void WriteComparison(Utf8JsonWriter json, Scoring scoring, Scoreboard board, Comparison pair)
    {
        json.WriteString("cell", board.CellLabel);
        json.WriteString("group", board.GroupName);
        json.WriteString("first", pair.First.Name);
        json.WriteString("second", pair.Second.Name);
        json.WriteString("metric", scoring.RankedColumn);
        json.WriteFigure("mean_difference", pair.Difference.Mean);
        json.WriteFigure("ci_low", pair.Difference.Low);
        json.WriteFigure("ci_high", pair.Difference.High);
        json.WriteFigure("share_first_wins", pair.FirstWins);
        json.WriteFigure("share_second_wins", pair.SecondWins);
        json.WriteString("verdict", pair.Verdict);
        json.WriteString("winner", pair.Winner?.Name);
        json.WriteFigure("lead_change_episode", pair.LeadChange?.Episode);
        json.WriteFigure("lead_change_ci_low", pair.LeadChange?.Low);
        json.WriteFigure("lead_change_ci_high", pair.LeadChange?.High);
        json.WriteFigure("p_value", pair.PValue);
        json.WriteString("adjusted_verdict", pair.AdjustedVerdict);
        json.WriteString("adjusted_winner", pair.AdjustedWinner?.Name);
    }

    /// <summary>The fields that `status --json` gives too.</summary>
    public static void WriteThresholdOutcome(Utf8JsonWriter json, ThresholdResult result)
    {
        json.WriteString("learner", result.Threshold.Learner);
        json.WriteString("metric", result.Threshold.Metric);
        json.WriteFigure("min", result.Threshold.Min);
        json.WriteFigure("max", result.Threshold.Max);
        json.WriteFigure("value", result.Value);
        json.WriteString("cell", result.Cell);
        json.WriteString("outcome", result.OutcomeName);
        json.WriteString("group", result.Threshold.Group);
        json.WriteString("stage", result.Threshold.Stage);
    }

    private static void WriteThreshold(Utf8JsonWriter json, ThresholdResult result)
    {
        WriteThresholdOutcome(json, result);
        if (result.Outcome == ThresholdOutcome.NotMeasured)
        {
            json.WriteNull("held");
        }
        else
        {
            json.WriteBoolean("held", !result.HasFailed);
        }

        json.WriteBoolean("abort", result.Threshold.Aborts);
        json.WriteString("text", result.Sentence);
    }

    private static void WriteMetrics(Utf8JsonWriter json, IReadOnlyList<Metric> metrics)
    {
        foreach (Metric metric in metrics)
        {
            json.WriteFigure(metric.Name, metric.Value);
        }
    }
}
