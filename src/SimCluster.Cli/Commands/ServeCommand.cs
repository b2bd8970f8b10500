using System.CommandLine;
using System.Net;
using Microsoft.Extensions.DependencyInjection;

namespace SimCluster.Cli;

internal static class ServeCommand
{
    private static readonly ClusterFlags Cluster = new("The cluster's Redis.", required: true);
    private static readonly LearnerFlags Learners = new();
    private static readonly Option<string> Http = SharedOptions.Http();
    private static readonly Option<int> SiloPort = Port("--silo-port", "other silos", 11111);
    private static readonly Option<int> GatewayPort = Port("--gateway-port", "clients", 30000);

    private static readonly Option<string> Advertise = new("--advertise")
    {
        Description = "The address to listen on and give to others. `auto` is the one from which this machine reaches Redis.",
        HelpName = "IP",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    public static Command Create()
    {
        var command = new Command("serve", "Run one silo of a cluster.") { SiloPort, GatewayPort, Advertise, Http };
        command.SetAction(Serve);
        return Cluster.AddTo(Learners.AddTo(command));
    }

    private static Option<int> Port(string name, string callers, int usual) =>
        new(name) { Description = $"The port for {callers}, or 0 for any free one.", HelpName = "N", DefaultValueFactory = _ => usual };

    private static async Task<int> Serve(ParseResult given, CancellationToken stop)
    {
        ClusterAccess access = Cluster.Read(given)!;
        HostAndPort redisAddress = RedisAddress.Parse(access.Redis).Server;
        var tls = MutualTls.Read(access, isSilo: true);
        await using UserLearners users = Learners.Read(given);
        var monitored = new MonitoredProcess { IsServing = true };
        await using MonitoringServer? server =
            given.GetValue(Http) is { } http ? await MonitoringServer.Start(HostAndPort.Parse("--http", http), monitored) : null;
        (IPEndPoint siloEndpoint, IPEndPoint gateway) = ClaimEndpoints(given, redisAddress);
        using RedisLink redis = await RedisLink.Connect(access, tls);
        await redis.RequireRights(isSilo: true);
        (await redis.RiskySettings()).ToList().ForEach(Terminal.Warn);

        users.Silo = $"{siloEndpoint}";
        var silo = new ClusterSilo(redis, tls, siloEndpoint, gateway, users);
        Terminal.Note($"Joining the cluster at {redisAddress} as {siloEndpoint}");
        await silo.Join(stop);
        monitored.Board = silo.Services.GetRequiredService<RunBoard>();
        monitored.Shards = silo.Services.GetRequiredService<LocalShards>();
        monitored.Grains = silo.Services.GetRequiredService<IGrainFactory>();
        monitored.IsHealthy = () => silo.IsHealthy;
        Terminal.Note($"Ready: silo {siloEndpoint}, gateway {gateway}{(server is null ? "" : $", live page {server.Url}")}");

        _ = silo.ReportMembers(Terminal.Note, stop);
        if (await Task.WhenAny(silo.Evicted, Task.Delay(Timeout.Infinite, stop)) == silo.Evicted)
        {
            Terminal.Error(await silo.Evicted);
            return ExitCode.Failure;
        }

        server?.Feed.End("This silo has stopped. Any run that is under way goes on in the other silos, or when one starts again.");
        Terminal.Note("Saving this silo's shards, and leaving.");
        Task<bool> leaving = silo.Leave();
        await users.WatchWhile(leaving);
        Terminal.Note(await leaving ? "Stopped." : "Stopped. Some shards could not be saved, and will be replayed.");
        return ExitCode.Done;
    }

    private static (IPEndPoint Silo, IPEndPoint Gateway) ClaimEndpoints(ParseResult given, HostAndPort redis)
    {
        string advertise = given.GetRequiredValue(Advertise);
        IPAddress? address = advertise == "auto" ? Ports.AddressToward(redis) : IPAddress.TryParse(advertise, out var ip) ? ip : null;
        if (address is null || address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        {
            throw new BadInputException(
                "--advertise", $"Others cannot connect to '{advertise}'. Give an IP address of this machine, or auto.");
        }

        _ = Ports.Claim("--advertise", address, 0);
        IPEndPoint silo = Ports.Claim("--silo-port", address, given.GetValue(SiloPort));
        IPEndPoint gateway = Ports.Claim("--gateway-port", address, given.GetValue(GatewayPort));
        return silo.Port == gateway.Port
            ? throw new BadInputException("--gateway-port", $"Port {silo.Port} is the silo's own. Choose another.")
            : (silo, gateway);
    }
}
