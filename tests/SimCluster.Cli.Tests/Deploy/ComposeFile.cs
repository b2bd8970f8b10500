using System.Text.Json.Nodes;

namespace SimCluster.Cli.Tests.Deploy;

/// <summary>docker-compose.yml as compose itself resolves it, which needs no engine.</summary>
internal sealed record ComposeFile(JsonObject Services) : IDeployment
{
    public static async Task<ComposeFile> Read()
    {
        using var compose = new ChildProcess(ExternalProgram.Require("docker-compose"), ["config", "--format", "json"], Repository.Root);
        return new ComposeFile(JsonNode.Parse((await compose.Exit()).Succeeded().Output)!["services"]!.AsObject());
    }

    public Container Container(string name)
    {
        JsonNode service = Services[name]!;
        (string? context, string? file) = ((string?)service["build"]?["context"], (string?)service["build"]?["dockerfile"]);
        string[] entrypoint = service["entrypoint"]?.Texts() ?? (file == "deploy/Dockerfile" ? Dockerfile.Entrypoint : []);
        return new Container(
            [.. entrypoint, .. service["command"].Texts()],
            (service["environment"]?.AsObject() ?? []).ToDictionary(variable => variable.Key, variable => (string)variable.Value!),
            service["volumes"].Items().Select(volume => ((string)volume["target"]!, (string?)null))
                .Concat(context is null ? [] : Dockerfile.Copies(context, file!)).ToDictionary(),
            [.. (service["healthcheck"]?["test"]).Texts().Skip(1)]);
    }
}
