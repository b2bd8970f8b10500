using System.CommandLine;
using System.Diagnostics;

namespace SimCluster.Cli;

internal static class CapacityCommand
{
    /// <summary>No clock can keep this pace, so a trial at it shows the most that the fleet can do.</summary>
    private const double FlatOut = 100_000;

    private const double Precision = 0.1;

    private const int UsualTrials = 10;

    private static readonly Argument<string> Scenario = new("SCENARIO") { Description = "A scenario with a threshold on load." };
    private static readonly Option<string> Out = SharedOptions.RequiredOut();
    private static readonly ClusterFlags Cluster = new("Test the cluster that uses this Redis.");
    private static readonly LearnerFlags Learners = new();
    private static readonly Option<string[]> Set = SharedOptions.Set();
    private static readonly Option<bool> Force = SharedOptions.Force();

    private static readonly Option<string> Vary = new("--vary")
    {
        Description = "Search this key, such as fleet.products, and keep the scenario's pace. Without it, search the pace.",
        HelpName = "KEY",
    };

    public static Command Create()
    {
        var command = new Command("capacity", "Find the highest pace, or the largest fleet, at which a scenario's thresholds hold.")
        {
            Scenario, Out, Vary, Set, Force,
        };
        command.SetAction(Search);
        return Cluster.AddTo(Learners.AddTo(command));
    }

    private static async Task<int> Search(ParseResult given, CancellationToken stop)
    {
        (string path, string? key) = (given.GetRequiredValue(Scenario), given.GetValue(Vary));
        await using UserLearners users = Learners.Read(given);
        RunPlan plan = ScenarioInput.Read(path, given.GetValue(Set) ?? [], users, stop);
        RequireThresholdOnLoad(plan, path, isPaced: key is null || plan.Clock.Schedule is not null);
        CapacitySearch? search = key is null ? null : SearchOf(ValueOf(plan, key));

        using var folder = new OutputFolder(given.GetRequiredValue(Out));
        folder.RequireEmpty(given.GetValue(Force));
        folder.Protect([path, .. plan.InputFiles], CapacityReport.FileNames);
        string scenario = Path.Combine(folder.Draft, RunWriter.ScenarioFile);
        OutputFile.WriteAllText(scenario, plan.ResolvedYaml);
        var runner = new TrialRunner(scenario, Path.Combine(folder.Draft, "trial"), Cluster.Read(given), Learners.ToArguments(given), stop)
        {
            Stage = plan.FastestStage,
        };
        (double startSeconds, double flatOutSeconds) = (0, 0);
        try
        {
            if (search is null)
            {
                Trial flatOut = await Play(FlatOut);
                double most = flatOut["ticks_per_second_held"];
                search = new CapacitySearch(most / 20, FlatOut, isWhole: false, Precision) { Trials = { flatOut } };
                await search.Run(flatOut.Held ? FlatOut : 0.75 * most, Play);
            }
            else
            {
                await search.Run(ValueOf(plan, key!), Play);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && search?.Trials.Count > 0)
        {
            // The trials that have finished are still worth a report.
        }

        return Finish(new CapacityReport(plan, key, search) { WasStopped = stop.IsCancellationRequested }, folder);

        async Task<Trial> Play(double load)
        {
            int done = search?.Trials.Count ?? 0;
            string name = key is not null ? $"{key}={load}" : load == FlatOut ? "flat out" : $"{load} ticks a second";
            double seconds = startSeconds + Math.Max(TrialSettings.Seconds(plan, key is null ? load : null), flatOutSeconds);
            Terminal.Note($"Trial {done + 1}: {name}{(done == 0 ? "" : $", for about {Figures.Duration(seconds)}")}." + (done != 1 ? ""
                : $" A search takes some {UsualTrials} trials, so expect about {Figures.Duration(UsualTrials * seconds)}. "
                    + "Ctrl-C stops it, and keeps the trials that have finished."));

            var watch = Stopwatch.StartNew();
            IEnumerable<string> changes = key is null ? TrialSettings.AtPace(plan, load) : [$"{key}={load}"];
            Trial trial = await runner.Play(load, [.. changes, .. TrialSettings.Aborting(plan, aborts: done > 0 || key is not null)]);
            if (trial.Figures.Count == 0 && (done == 0 || key is null))
            {
                throw new BadInputException(path, trial.Failure!);
            }

            if (done == 0)
            {
                flatOutSeconds = trial["ticks"] / trial["ticks_per_second"];
                startSeconds = watch.Elapsed.TotalSeconds - flatOutSeconds;
            }

            Terminal.Note(trial.Held ? "  It held." : $"  It failed, since {trial.Failure!.TrimEnd('.')}.");
            return trial;
        }
    }

    private static void RequireThresholdOnLoad(RunPlan plan, string path, bool isPaced)
    {
        if (!plan.Thresholds.Any(threshold => threshold.IsOnLoad && (isPaced || !threshold.Field.Is(MetricTraits.NeedsPace))))
        {
            throw new BadInputException(path, isPaced || plan.Thresholds.All(threshold => !threshold.IsOnLoad)
                ? "There is no threshold on load to search for. Add one, as in thresholds: [{metric: response_p99_seconds, max: 0.2}]."
                : "The thresholds on load are measured only in a run with a pace. Add clock.tick_interval, as in 200ms.");
        }
    }

    private static double ValueOf(RunPlan plan, string key) =>
        KeyPath.Get(ScenarioTree.Parse(plan.ResolvedYaml, "", []), key) is Scalar scalar
        && double.TryParse(scalar.Text, out double value) && value > 0 && !plan.SweptKeys.Contains(key)
            ? value
            : throw new BadInputException(
                "--vary",
                $"The scenario has no number above 0 at {Wording.Quote(key)}, or it is swept. Name a key such as fleet.products, and give "
                + "it a value to start from.");

    private static CapacitySearch SearchOf(double start) =>
        new(double.IsInteger(start) ? 1 : start / 1000, start * 100_000, double.IsInteger(start), Precision);

    private static int Finish(CapacityReport report, OutputFolder folder)
    {
        report.Write(folder.Draft);
        folder.Publish(WrittenFiles.Capacity, last: SummaryFile.Name);
        RunResultPrinter.Paragraph(string.Join(' ', report.Reasons.Prepend(report.Finding)));
        Terminal.Result();
        TextTable.Print(report.Trials.Headers, report.Trials.Rows);
        Terminal.Result();
        Terminal.Result($"Report: {folder.PathOf(RunWriter.ReportFile)}");
        return report.WasStopped ? ExitCode.Interrupted : report.Highest is null ? ExitCode.ThresholdFailed : ExitCode.Done;
    }
}
