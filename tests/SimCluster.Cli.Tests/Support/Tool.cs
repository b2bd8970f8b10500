namespace SimCluster.Testing;

/// <summary>Runs simcluster as a user does.</summary>
internal static class Tool
{
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "simcluster.dll");

    /// <summary>For a test that kills or watches the tool, or sets its environment.</summary>
    public static ChildProcess Start(
        IEnumerable<string> arguments, string? folder = null, Dictionary<string, string>? environment = null) =>
        new("dotnet", [Assembly, .. arguments], folder, environment);

    /// <summary>Runs a command in this process, which spares it the seconds that compiling the tool takes in a new one.</summary>
    public static Task<Finished> Run(ScratchFolder folder, params string[] arguments) => InProcess.Run(folder.Root, arguments);

    /// <summary>For a command that reports on its own process, starts others, or must run beside another.</summary>
    public static async Task<Finished> RunApart(ScratchFolder folder, params string[] arguments)
    {
        using ChildProcess process = Start(arguments, folder.Root);
        return await process.Exit();
    }
}
