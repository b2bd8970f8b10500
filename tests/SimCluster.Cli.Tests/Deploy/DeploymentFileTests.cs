using System.Text.Json.Nodes;
using YamlDotNet.RepresentationModel;

namespace SimCluster.Cli.Tests.Deploy;

public sealed class DeploymentFileTests
{
    [SkippableFact]
    public async Task Compose_publishes_only_pages_and_only_on_loopback()
    {
        JsonNode[] ports = [.. (await ComposeFile.Read()).Services.SelectMany(service => service.Value!["ports"].Items())];

        Assert.Equal([3000, 9090, 9464], ports.Select(port => (int)port["target"]!).Order());
        Assert.All(ports, port => Assert.Equal("127.0.0.1", (string?)port["host_ip"]));
    }

    /// <summary>The containers' users cannot read the files of a checkout that was made with a private umask.</summary>
    [SkippableFact]
    public async Task Compose_mounts_nothing_from_the_checkout_and_builds_on_the_images_that_Kubernetes_runs()
    {
        (ComposeFile compose, Manifests manifests) = (await ComposeFile.Read(), await Manifests.Read());

        Assert.Equal(
            ["volume"],
            compose.Services.SelectMany(service => service.Value!["volumes"].Items()).Select(one => $"{one["type"]}").Distinct());
        Assert.All(["prometheus", "grafana"], name => Assert.Equal(
            Dockerfile.Instructions("FROM", Repository.PathOf($"deploy/{name}/Dockerfile")).Single(),
            (string?)manifests.Pod(name)["containers"]![0]!["image"]));
    }

    [SkippableFact]
    public async Task The_docs_say_how_much_memory_the_pods_ask_for()
    {
        JsonNode[] specs = [.. (await Manifests.Read()).Objects.Select(each => each["spec"]!).Where(spec => spec?["template"] is not null)];

        double total = specs.Sum(spec => (int)spec["replicas"]! * Gibibytes(spec));

        Assert.Contains(
            $"{total} GiB of memory, and {total + specs.Max(Gibibytes)} GiB", File.ReadAllText(Repository.PathOf("docs/cluster.md")));

        static double Gibibytes(JsonNode spec) =>
            (string)spec["template"]!["spec"]!["containers"]![0]!["resources"]!["requests"]!["memory"]! is var size && size[^2] == 'G'
                ? double.Parse(size[..^2])
                : double.Parse(size[..^2]) / 1024;
    }

    [SkippableFact]
    public async Task A_silo_comes_back_after_eviction_and_has_time_to_save()
    {
        JsonNode service = (await ComposeFile.Read()).Services["silo"]!, pod = (await Manifests.Read()).Pod("silo");

        Assert.Equal(("unless-stopped", "2m0s"), ((string?)service["restart"], (string?)service["stop_grace_period"]));
        Assert.Equal(("Always", 120), ((string?)pod["restartPolicy"], (int?)pod["terminationGracePeriodSeconds"]));
    }

    [SkippableFact]
    public async Task Prometheus_and_Grafana_find_their_files_and_the_silos_in_both()
    {
        Manifests manifests = await Manifests.Read();
        string scraping = File.ReadAllText(Repository.PathOf("deploy/prometheus/prometheus.yml"));
        string home = SettingOf("grafana/grafana.ini", "default_home_dashboard_path"), folder = SettingOf("grafana/provider.yml", "path");

        Assert.Contains("names: [silo]", scraping);
        Assert.Equal("None", (string?)manifests.Spec("silo", "Service")["clusterIP"]);
        Assert.All(new IDeployment[] { await ComposeFile.Read(), manifests }, deployment =>
        {
            Assert.Contains($"0.0.0.0:{SettingOf("prometheus/prometheus.yml", "port")}", deployment.Container("silo").Command);
            Assert.Equal(scraping, Mounted(deployment, "prometheus", "/etc/prometheus/prometheus.yml"));
            Assert.Contains("- alert:", Mounted(deployment, "prometheus", "/etc/prometheus/alerts.yml"));
            Assert.Contains("[auth.anonymous]", Mounted(deployment, "grafana", "/etc/grafana/grafana.ini"));
            Assert.Contains("//prometheus:9090", Mounted(deployment, "grafana", "/etc/grafana/provisioning/datasources/simcluster.yml"));
            Assert.Contains("providers:", Mounted(deployment, "grafana", "/etc/grafana/provisioning/dashboards/simcluster.yml"));
            Assert.Contains("simcluster-learning", Mounted(deployment, "grafana", home));
            Assert.Contains("simcluster-cluster-health", Mounted(deployment, "grafana", $"{folder}/cluster-health.json"));
        });
    }

    [SkippableFact]
    public async Task Kubernetes_knows_every_field_of_the_manifests()
    {
        Manifests manifests = await Manifests.Read();
        var written = new YamlStream();
        written.Load(new StringReader(manifests.Rendered));

        Assert.Equal(written.Documents.Count, manifests.Objects.Length);
        Assert.Empty(written.Documents.Zip(manifests.Objects).SelectMany(pair => Dropped(pair.First.RootNode, pair.Second, "")));
    }

    [SkippableFact]
    public async Task No_pod_runs_as_root_and_no_service_leaves_the_cluster()
    {
        JsonNode[] specs = [.. (await Manifests.Read()).Objects.Select(each => each["spec"]).OfType<JsonNode>()];
        JsonNode[] pods = [.. specs.Select(spec => spec["template"]?["spec"]).OfType<JsonNode>()];

        Assert.Equal(6, pods.Length);
        Assert.All(pods, pod => Assert.True((bool?)pod["securityContext"]!["runAsNonRoot"]));
        Assert.Equal(["ClusterIP"], specs.Select(spec => (string?)spec["type"]).OfType<string>().Distinct());
    }

    private static IEnumerable<string> Dropped(YamlNode written, JsonNode? read, string path) => (written, read) switch
    {
        (_, null) => [path],
        (YamlMappingNode map, _) => map.SelectMany(field => Dropped(field.Value, read[$"{field.Key}"], $"{path}.{field.Key}")),
        (YamlSequenceNode list, _) => list.SelectMany((item, index) => Dropped(item, read[index], $"{path}[{index}]")),
        _ => [],
    };

    private static string Mounted(IDeployment deployment, string container, string path)
    {
        (string mount, string? source) =
            deployment.Container(container).Mounts.Single(each => path.StartsWith(each.Key, StringComparison.Ordinal));
        return File.ReadAllText(source + path[mount.Length..]);
    }

    private static string SettingOf(string file, string key) => File.ReadLines(Repository.PathOf($"deploy/{file}"))
        .Select(line => line.Split([':', '='], 2, StringSplitOptions.TrimEntries))
        .Single(parts => parts[0] == key)[1];
}
