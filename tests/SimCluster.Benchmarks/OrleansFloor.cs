using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace SimCluster.Benchmarks;

/// <summary>
/// What a tick would cost if it took one Orleans call for each product-location, and they did nothing. It leaves out starting the silo
/// and activating the grains.
/// </summary>
internal static class OrleansFloor
{
    private const int Callers = 40, GrainsEach = 250, Ticks = 200;

    public static async Task<int> Run()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        builder.UseOrleans(silo => silo.UseLocalhostClustering(gatewayPort: 0));
        using IHost host = builder.Build();
        await host.StartAsync();
        IGrainFactory grains = host.Services.GetRequiredService<IGrainFactory>();
        await Tick(grains, Ticks / 4);

        SideBySide.PrintMachine();
        List<double> rounds = [];
        while (rounds.Count < SideBySide.Rounds)
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            await Tick(grains, Ticks);
            rounds.Add((Environment.CpuUsage.TotalTime - before).TotalSeconds);
        }

        double seconds = SideBySide.Median(rounds);
        Console.WriteLine(
            $"{Ticks} calls to each of {Callers * GrainsEach:N0} empty grains: {seconds:F1} CPU seconds ({rounds.Min():F1} to "
            + $"{rounds.Max():F1}), or {1e6 * seconds / (Callers * GrainsEach * Ticks):F1} µs a call.");
        return 0;
    }

    /// <summary>A few callers are at work at a time, as the clock's shards are.</summary>
    private static async Task Tick(IGrainFactory grains, int times)
    {
        var few = new ParallelOptions { MaxDegreeOfParallelism = 3 * Environment.ProcessorCount };
        for (int tick = 0; tick < times; tick++)
        {
            await Parallel.ForAsync(0, Callers, few, (caller, _) => grains.GetGrain<ICallerGrain>(caller).CallEach(GrainsEach));
        }
    }
}

internal interface ICallerGrain : IGrainWithIntegerKey
{
    ValueTask CallEach(int count);
}

internal interface IEmptyGrain : IGrainWithIntegerKey
{
    ValueTask DoNothing();
}

internal sealed class CallerGrain : Grain, ICallerGrain
{
    private IEmptyGrain[]? _grains;

    public async ValueTask CallEach(int count)
    {
        _grains ??=
            [.. Enumerable.Range((int)this.GetPrimaryKeyLong() * count, count).Select(key => GrainFactory.GetGrain<IEmptyGrain>(key))];
        foreach (ValueTask reply in Array.ConvertAll(_grains, grain => grain.DoNothing()))
        {
            await reply;
        }
    }
}

internal sealed class EmptyGrain : Grain, IEmptyGrain
{
    public ValueTask DoNothing() => default;
}
