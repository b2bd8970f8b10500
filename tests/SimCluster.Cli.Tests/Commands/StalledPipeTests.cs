using System.Diagnostics;

namespace SimCluster.Cli.Tests.Commands;

public class StalledPipeTests
{
    [SkippableTheory]
    [InlineData("fit pipe --periods 7 --holding 1 --lost-sale 3 --out out")]
    [InlineData("inspect pipe")]
    [InlineData("run pipe --out out")]
    [InlineData("solve pipe")]
    public async Task A_command_that_waits_on_a_pipe_obeys_a_signal_and_leaves_nothing(string command)
    {
        using var folder = new ScratchFolder();
        using var mkfifo = Process.Start(ExternalProgram.Require("mkfifo"), [folder.PathOf("pipe")]);
        await mkfifo.WaitForExitAsync();
        using ChildProcess tool = Tool.Start(command.Split(' '), folder.Root);

        // Opening a pipe to write ends only once the tool has opened it to read.
        Task<FileStream> opening =
            Task.Run(() => new FileStream(folder.PathOf("pipe"), FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
        await Eventually.True(() => opening.IsCompleted || tool.HasExited, () => tool.Errors);
        Assert.False(tool.HasExited, tool.Errors);
        await using FileStream silent = await opening;
        tool.Signal("TERM");

        Assert.Equal(130, (await tool.Exit()).ExitCode);
        Assert.False(Directory.Exists(folder.PathOf("out")));
    }
}
