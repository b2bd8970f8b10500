namespace SimCluster.Grains.Tests.OwnLearners;

public class LearnerCheckTests
{
    private const string Unruly = "tests/learners/unruly.py";

    [SkippableTheory]
    [InlineData(Unruly, "print", 0)]
    [InlineData(Unruly, "shares", 1)]
    [InlineData("examples/learned_model.py", "", 0)]
    [InlineData("examples/order_up_to.py", "", 0)]
    public async Task A_learner_that_keeps_the_contract_passes(string script, string fault, int warnings)
    {
        Python.Require("numpy");
        Assert.Equal(warnings, (await Check(Python.Command(script), fault)).Count);
    }

    [SkippableTheory]
    [InlineData("raise", @"in episode 6, in levels\(5\)\. It raised ZeroDivisionError\.\n  Traceback")]
    [InlineData("shape", @"It returned the shape \(7, 12\)\. Return an array of shape \(12, 7\)")]
    [InlineData("none", "It returned None")]
    [InlineData("nan", "^Product 'P4' in 'L3': The learner 'yours' failed in episode 6.*level NaN for period 2")]
    [InlineData("negative", "level -1 for period 2. Give 0 or more")]
    [InlineData("high", "level 1000 for period 2. Give at most 20")]
    [InlineData("fraction", "level 2.5 for period 2. Round it")]
    [InlineData("hang", "in episode 6.*no answer in 5 s")]
    [InlineData("crash", "in episode 6.*exit code 137")]
    [InlineData("trusts-gaps", "level NaN")]
    [InlineData("by-chance", "other answers when it was played again")]
    [InlineData("forgets", "other answers after it was saved and loaded")]
    public async Task A_mistake_is_named(string fault, string message)
    {
        Python.Require("numpy");
        Assert.Matches(message, (await Assert.ThrowsAsync<LearnerFailedException>(() => Check(Python.Command(Unruly), fault))).Message);
    }

    [Theory]
    [InlineData("no-such-program", "(?s)did not start from `no-such-program`. It ended with exit code 127.*not found")]
    [InlineData("echo Hello", @"(?s)must end with simcluster\.serve.*Hello")]
    [InlineData("echo SIMCLUSTER LEARNER; echo not a frame; read x", "not a frame. Send all other output to standard error")]
    [InlineData(
        """printf 'SIMCLUSTER LEARNER\n\062\0\0\0\0\0\0\0{"protocol":9,"name":"","version":"","methods":[]}'; read x""",
        "It speaks version 9, and this tool speaks 1")]
    public async Task A_command_that_is_no_learner_is_named(string command, string message) =>
        Assert.Matches(message, (await Assert.ThrowsAsync<LearnerFailedException>(() => Check(command, ""))).Message);

    /// <summary>Returns the warnings.</summary>
    private static async Task<List<string>> Check(string command, string fault)
    {
        var options = new WorkerOptions { Processes = 1, Restarts = 0, Timeout = TimeSpan.FromSeconds(fault == "hang" ? 5 : 60) };
        await using var users = new UserLearners(new Dictionary<string, string> { [LearnerCheck.Learner] = command }, [], options);
        List<string> warnings = [];
        await new LearnerCheck(users, [$"learners.1.options={{fault: '{fault}'}}"], _ => { }, warnings.Add).Run();
        return warnings;
    }
}
