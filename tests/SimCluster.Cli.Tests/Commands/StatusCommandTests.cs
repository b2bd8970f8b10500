using System.Text.Json.Nodes;

namespace SimCluster.Cli.Tests.Commands;

public sealed class StatusCommandTests
{
    [Theory]
    [InlineData("Finished", "Held Failed Held", "1 FAILED, 2 held", false)]
    [InlineData("Running", "Failed", "1 FAILED", false)]
    [InlineData("Running", "Failing Holding", "1 failing, 1 holding", null)]
    [InlineData("Finished", "Held Pending", "1 held, 1 pending", null)]
    [InlineData("Cancelled", "Held", "1 held", null)]
    [InlineData("Finished", "Held NotMeasured", "1 held, 1 not measured", true)]
    [InlineData("Finished", "", "", true)]
    public void The_table_and_the_json_say_how_the_thresholds_stand(string phase, string outcomes, string column, bool? held)
    {
        RunProgress run = Run(Enum.Parse<RunPhase>(phase), outcomes);

        Assert.Equal(column, RunStatus.Headers.Zip(RunStatus.Row(run)).Single(cell => cell.First == "thresholds").Second);
        Assert.Equal(held, (bool?)JsonOf(run)["thresholds_held"]);
    }

    [Fact]
    public void A_run_of_the_release_is_not_said_to_have_held_its_thresholds() =>
        Assert.Null(JsonOf(new RunProgress("old", RunPhase.Finished, 1, 1, 1))["thresholds_held"]);

    [Fact]
    public void A_failed_threshold_is_spelt_out() => Assert.Equal(
        ["Threshold FAILED: missed_ticks is 12, and must be at most 10"], RunStatus.Warnings(Run(RunPhase.Finished, "Held Failed")));

    [Fact]
    public void The_json_keeps_any_text_and_the_manual_has_every_field()
    {
        const string Text = "\u001b[2J\u202e\"été\n";
        RunProgress run = Run(RunPhase.Running, "Holding") with { Name = Text, Tags = new Dictionary<string, string> { [Text] = Text } };

        JsonNode json = JsonOf(run);

        Assert.Equal((Text, Text), ((string?)json["name"], (string?)json["tags"]![Text]));
        Assert.Empty(json.AsObject().Concat(json["thresholds"]![0]!.AsObject()).Select(field => field.Key)
            .Except(File.ReadAllText(Repository.PathOf("docs/commands.md")).Split('`')));
    }

    private static JsonNode JsonOf(RunProgress run) => JsonNode.Parse(Terminal.Plain(RunStatus.Json([run])))!["runs"]![0]!;

    private static RunProgress Run(RunPhase phase, string outcomes) => new("chain-1", phase, 1, 2, 3)
    {
        Name = "chain",
        Thresholds =
        [
            .. outcomes.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(outcome =>
                new ThresholdResult(new Threshold(null, "missed_ticks", null, 10), 12, "", Enum.Parse<ThresholdOutcome>(outcome))),
        ],
    };
}
