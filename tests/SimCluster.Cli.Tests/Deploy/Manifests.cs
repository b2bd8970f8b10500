using System.Text.Json.Nodes;

namespace SimCluster.Cli.Tests.Deploy;

/// <summary>What `kubectl apply -k deploy` would send. Neither program that is run here speaks to a cluster.</summary>
/// <param name="Rendered">The YAML that kustomize writes.</param>
/// <param name="Objects">The same after Kubernetes' own types have read it, which drops any field that they do not know.</param>
internal sealed record Manifests(string Rendered, JsonNode[] Objects) : IDeployment
{
    /// <summary>The folder that stands in for the Secret with the certificates.</summary>
    public string? Certificates { get; init; }

    public static async Task<Manifests> Read()
    {
        using var folder = new ScratchFolder();
        var noCluster = new Dictionary<string, string> { ["KUBECONFIG"] = folder.Write("config", "") };
        using var kustomize = new ChildProcess(ExternalProgram.Require("kubectl"), ["kustomize", "deploy"], Repository.Root, noCluster);
        string rendered = (await kustomize.Exit()).Succeeded().Output;
        string[] arguments = ["--local", "--validate=false", "--output", "json", "--filename", folder.Write("all.yaml", rendered)];
        using var convert = new ChildProcess(ExternalProgram.Require("kubectl-convert"), arguments, folder.Root, noCluster);
        return new Manifests(rendered, [.. JsonNode.Parse((await convert.Exit()).Succeeded().Output)!["items"].Items()]);
    }

    public JsonNode Spec(string name, params string[] kinds) =>
        Objects.Single(each => kinds.Contains((string?)each["kind"]) && (string?)each["metadata"]!["name"] == name)["spec"]!;

    public JsonNode Pod(string name) => Workload(name)["template"]!["spec"]!;

    public Container Container(string name)
    {
        JsonNode container = Pod(name)["containers"].Items().Single();
        Dictionary<string, string> environment = container["env"].Items().ToDictionary(variable => (string)variable["name"]!, ValueOf);
        string[] program =
            container["command"]?.Texts() ?? ((string?)container["image"] == "simcluster:local" ? Dockerfile.Entrypoint : []);
        IEnumerable<string> arguments = container["args"].Texts()
            .Select(argument => environment.Aggregate(argument, (text, variable) => text.Replace($"$({variable.Key})", variable.Value)));
        return new Container(
            [.. program, .. arguments],
            environment,
            container["volumeMounts"].Items().SelectMany(mount => FilesOf(name, mount)).ToDictionary(),
            container["readinessProbe"]?["httpGet"] is { } get
                ? ["curl", "--fail", "--silent", $"http://127.0.0.1:{PortOf(container, get["port"]!)}{get["path"]}"]
                : (container["readinessProbe"]?["exec"]?["command"]).Texts());
    }

    private static int PortOf(JsonNode container, JsonNode name) =>
        (int)container["ports"].Items().Single(port => JsonNode.DeepEquals(port["name"], name))["containerPort"]!;

    private static string ValueOf(JsonNode variable) => variable["valueFrom"] switch
    {
        null => (string)variable["value"]!,
        var from when from["secretKeyRef"] is { } secret => $"the {secret["key"]} in {secret["name"]}",
        var from when (string?)from["fieldRef"]?["fieldPath"] == "status.podIP" => "127.0.0.1",
        var from => throw new NotSupportedException(from.ToJsonString()),
    };

    private JsonNode Workload(string name) => Spec(name, "Deployment", "StatefulSet");

    private IEnumerable<(string Path, string? Source)> FilesOf(string pod, JsonNode mount)
    {
        string path = (string)mount["mountPath"]!;
        JsonNode volume = Pod(pod)["volumes"].Items()
            .Concat(Workload(pod)["volumeClaimTemplates"].Items().Select(claim => claim["metadata"]!))
            .Single(each => JsonNode.DeepEquals(each["name"], mount["name"]));
        if (volume["configMap"] is not { } map)
        {
            return [(path, (string?)volume["secret"]?["secretName"] == "tls" ? Certificates : null)];
        }

        JsonObject files = Objects.Single(each => JsonNode.DeepEquals(each["metadata"]!["name"], map["name"]))["data"]!.AsObject();
        return (string?)mount["subPath"] is { } only
            ? [(path, SourceOf(only))]
            : files.Select(file => ($"{path}/{file.Key}", SourceOf(file.Key)));

        string? SourceOf(string file) => Directory.GetFiles(Repository.PathOf("deploy"), file, SearchOption.AllDirectories)
            .Single(source => File.ReadAllText(source) == (string?)files[file]);
    }
}
