using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using StackExchange.Redis;

namespace SimCluster.Cli.Tests.Cluster;

public class ClusterUseTests
{
    [SkippableFact]
    public async Task One_two_and_three_silos_give_the_same_bytes_and_keep_nothing_bulky()
    {
        using RealCluster cluster = await RealCluster.Start();
        for (int silos = 1; silos <= 3; silos++)
        {
            await cluster.StartSilo();
            (await cluster.Run("run", Undisturbed.Scenario(cluster.Folder), "--redis", cluster.Address, "--out", $"{silos}")).Succeeded();
            await Undisturbed.AssertSameAs(cluster.Folder.PathOf($"{silos}"));
            using var summary = JsonDocument.Parse(File.ReadAllText(cluster.Folder.PathOf($"{silos}/summary.json")));
            Assert.Equal(silos, summary.RootElement.GetProperty("performance").GetProperty("silos").GetArrayLength());
        }

        using ConnectionMultiplexer redis = await cluster.ConnectToRedis();
        await Eventually.True(() => Kinds() is ["clock", "curves", "plan", "runs"], () => string.Join(", ", Kinds()));

        string[] Kinds() =>
            [.. redis.GetServers()[0].Keys(pattern: "simcluster/state/*").Select(key => $"{key}".Split('/')[2]).Distinct().Order()];
    }

    [SkippableFact]
    public async Task A_history_runs_beside_another_run_which_is_then_cancelled_by_name()
    {
        using RealCluster cluster = await RealCluster.Start();
        await cluster.StartSilo();
        ClusterRun slow = await ClusterRun.Start(cluster, seconds: 60);
        string history = TestScenarios.History(cluster.Folder);
        Finished[] both = await Task.WhenAll(
            cluster.Run("run", history, "--redis", cluster.Address, "--out", "there"), cluster.Run("run", history, "--out", "here"));
        Array.ForEach(both, run => run.Succeeded());
        Assert.Equal(Undisturbed.Read(cluster.Folder.PathOf("here")), Undisturbed.Read(cluster.Folder.PathOf("there")));

        Assert.Contains($"Cancelled {slow.Id}", (await cluster.Run("cancel", "online", "--redis", cluster.Address)).Succeeded().Output);
        Assert.Contains("The run was cancelled", (await slow.Client.Exit()).Errors);
        Assert.Matches(
            $@"{slow.Id} +cancelled[^\n]*\nhistory-\w+ +finished +30/30", (await cluster.Run("status", "--redis", cluster.Address)).Output);
    }

    [SkippableFact]
    public async Task A_folder_whose_client_has_gone_advises_resume_and_force_cancels_its_run()
    {
        using RealCluster cluster = await RealCluster.Start();
        await cluster.StartSilo();
        ClusterRun left = await ClusterRun.Start(cluster, seconds: 20);
        left.Client.Kill();
        string[] again = ["run", Undisturbed.Scenario(cluster.Folder), "--out", "out", "--redis", cluster.Address];

        Assert.Contains("finish its run with `simcluster resume`", (await cluster.Run(again)).Errors);
        Assert.Contains($"Cancelled {left.Id}", (await cluster.Run([.. again, "--force"])).Succeeded().Errors);
        Assert.Equal(RunPhase.Cancelled, (await left.Until(_ => true)).Phase);
    }

    [SkippableFact]
    public async Task Each_mistake_in_reaching_a_cluster_is_named_with_its_cure()
    {
        using RealCluster cluster = await RealCluster.Start();
        using var taken = new TcpListener(IPAddress.Loopback, FreePort.Next());
        taken.Start();
        string port = $"{((IPEndPoint)taken.LocalEndpoint).Port}", scenario = Undisturbed.Scenario(cluster.Folder);
        string[] serve = ["serve", "--redis", cluster.Address];
        await Task.WhenAll(
            Refused("", ["run", scenario, "--redis", $"127.0.0.1:{FreePort.Next()}"], "Cannot reach Redis at"),
            Refused("", ["run", scenario, "--redis", cluster.Address], "needs a password. Put it in SIMCLUSTER_REDIS_PASSWORD"),
            Refused("wrong", [.. serve, "--silo-port", "0", "--gateway-port", "0"], "refused the password"),
            Refused("", ["status", "--redis", "no-port"], "Give HOST:PORT"),
            Refused(RealCluster.Password, ["status", "--redis", cluster.Address], "but no silo does"),
            Refused(RealCluster.Password, [.. serve, "--silo-port", port], $"--silo-port: Port {port} is in use"),
            Refused(RealCluster.Password, [.. serve, "--silo-port", "0", "--gateway-port", port], $"--gateway-port: Port {port} is in use"),
            Refused("", ["run", scenario, "--http", port], $"--http: Port {port} is in use"));
        Assert.False(Directory.Exists(cluster.Folder.PathOf("runs")));

        async Task Refused(string password, string[] arguments, string cause)
        {
            using ChildProcess tool = Tool.Start(arguments, cluster.Folder.Root, new() { ["SIMCLUSTER_REDIS_PASSWORD"] = password });
            Finished finished = await tool.Exit();
            Assert.Contains(cause, finished.Errors);
            Assert.DoesNotContain("   at ", finished.Errors);
            Assert.Equal(2, finished.ExitCode);
        }
    }
}
