using Microsoft.Extensions.Time.Testing;

namespace SimCluster.Grains.Tests.Runs;

public class RunBoardTests
{
    private readonly FakeTimeProvider _time = new();

    [Fact]
    public void Only_the_latest_ended_runs_stay_and_only_for_a_while()
    {
        var board = new RunBoard(_time);
        board.Post(Run("slow", RunPhase.Running));
        for (int run = 0; run < 25; run++)
        {
            board.Post(Run($"{run}", RunPhase.Running));
            board.Post(Run($"{run}", RunPhase.Finished));
            _time.Advance(TimeSpan.FromSeconds(1));
        }

        Assert.Equivalent(Enumerable.Range(15, 10).Select(run => $"{run}").Append("slow"), board.Runs.Select(run => run.Run), strict: true);
        _time.Advance(RunBoard.Linger);
        board.Post(Run("24", RunPhase.Finished) with { IsCollected = true });
        Assert.Equal("slow", Assert.Single(board.Runs).Run);
    }

    [Fact]
    public void A_clock_that_leaves_takes_a_running_run_along_but_not_an_ended_one()
    {
        var board = new RunBoard(_time);
        board.Post(Run("moves", RunPhase.Running));
        board.Post(Run("ends", RunPhase.Running));
        board.Post(Run("ends", RunPhase.Finished));
        board.Withdraw("moves");
        board.Withdraw("ends");
        Assert.Equal("ends", Assert.Single(board.Runs).Run);
    }

    private static RunProgress Run(string id, RunPhase phase) => new(id, phase, 0, 1, 1);
}
