using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace SimCluster.Hosting;

/// <summary>A host that reads no settings files, and leaves signals to the command that made it.</summary>
internal static class PlainHost
{
    public const string LogVariable = "SIMCLUSTER_LOG";

    public static HostApplicationBuilder CreateBuilder()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        Configure(builder);
        return builder;
    }

    /// <summary>Orleans reports every retry with a stack trace, so its log is off unless the user names a level.</summary>
    public static void Configure(IHostApplicationBuilder builder)
    {
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        if (Enum.TryParse(Environment.GetEnvironmentVariable(LogVariable), ignoreCase: true, out LogLevel level))
        {
            builder.Logging.SetMinimumLevel(level)
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss.fff "));
        }
    }

    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
