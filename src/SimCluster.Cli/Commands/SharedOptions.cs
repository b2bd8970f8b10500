using System.CommandLine;

namespace SimCluster.Cli;

internal static class SharedOptions
{
    public static Option<string> RequiredOut() =>
        new("--out") { Description = "The folder for the results.", HelpName = "DIR", Required = true };

    public static Option<bool> Force() => new("--force") { Description = "Replace the results in a folder that is not empty." };

    public static Option<string[]> Set() => new("--set")
    {
        Description = "Change a key of the scenario, such as fleet.products=500. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public static Option<string> Http() => new("--http")
    {
        Description = "Serve the live page, /metrics and /healthz here. A port alone means loopback.",
        HelpName = "HOST:PORT",
    };
}
