using System.Text.RegularExpressions;

namespace SimCluster.Cli.Tests.Cluster;

public class TlsTests
{
    [SkippableFact]
    public async Task A_run_over_TLS_with_the_documented_rights_gives_the_same_bytes_and_strangers_are_told_why_not()
    {
        using var cluster = new RealCluster();
        TestAuthority ours = new("ours"), theirs = new("theirs");
        string[] member = ours.Issue(cluster.Folder.PathOf("ours")), stranger = theirs.Issue(cluster.Folder.PathOf("theirs"));
        string[] expired = ours.Issue(cluster.Folder.PathOf("expired"), daysLeft: -1);
        string server = $"127.0.0.1:{FreePort.Next()}", both = cluster.Folder.Write("both.crt", ours.Pem + theirs.Pem);
        Assert.Contains(RedisLink.LeastRights, Regex.Replace(File.ReadAllText(Repository.PathOf("docs/cluster.md")), @"\s*\\\n\s*", " ")
            .Replace("'", ""));
        await cluster.StartRedis(
        [
            "--tls-port", server.Split(':')[1], "--tls-cert-file", member[1], "--tls-key-file", member[3], "--tls-auth-clients", "no",
            "--user", "shop", "on", $">{RealCluster.Password}", .. RedisLink.LeastRights.Split(' '),
            "--user", "reader", "on", $">{RealCluster.Password}", "~*", "+@read", "+@connection",
        ]);
        string[] redis = ["--redis", $"rediss://shop@{server}", "--redis-ca", "ours/ca.crt"];
        await Task.WhenAll(cluster.StartSilo([.. redis, .. member]), cluster.StartSilo([.. redis, .. member]));

        (await cluster.Run(["run", Undisturbed.Scenario(cluster.Folder), "--out", "out", "--keep-state", .. redis, .. member])).Succeeded();
        await Undisturbed.AssertSameAs(cluster.Folder.PathOf("out"));
        Assert.DoesNotContain(RealCluster.Password, File.ReadAllText(cluster.Folder.PathOf("out/run.json")));
        (await cluster.Run("resume", "out")).Succeeded();

        string[] serve = ["serve", "--silo-port", "0", "--gateway-port", "0"];
        await Task.WhenAll(
            Refused(["status", .. redis], "takes only callers that have a certificate"),
            Refused([.. serve, .. redis, .. stranger], @"--tls-ca: The certificate of the silo at \S+ was not signed by .* CN=ours"),
            Refused(["status", .. redis, .. stranger[..5], both], "refused this certificate"),
            Refused(["status", .. redis, .. expired], "is valid only from"),
            Refused(["status", .. redis, .. member[..3], stranger[3], .. member[4..]], "does not hold the key of --tls-cert"),
            Refused(["status", .. redis[..3], stranger[5]], @"The certificate of Redis at \S+ was not signed by"),
            Refused(["status", "--redis", $"redis://shop@{server}"], "give rediss://"),
            Refused(["status", "--redis", $"redis://nobody@{cluster.Address}"], "refused the password for the user nobody"),
            Refused([.. serve, "--redis", $"redis://reader@{cluster.Address}"], "The user reader has too few rights"));

        async Task Refused(string[] arguments, string cause)
        {
            Finished finished = await cluster.Run(arguments);
            Assert.Matches(cause, finished.Errors);
            Assert.Equal(2, finished.ExitCode);
        }
    }

    [Theory]
    [InlineData("6379", "127.0.0.1:6379", null, false)]
    [InlineData("redis://cache", "cache:6379", null, false)]
    [InlineData("redis://a%40b@cache:1/0", "cache:1", "a@b", false)]
    [InlineData("rediss://shop@[::1]:6380", "[::1]:6380", "shop", true)]
    public void An_address_may_name_a_user_and_ask_for_TLS(string text, string server, string? user, bool usesTls)
    {
        var address = RedisAddress.Parse(text);
        Assert.Equal((server, user, usesTls), ($"{address.Server}", address.User, address.UsesTls));
    }

    [Theory]
    [InlineData("rediss://shop:secret@cache:6379")]
    [InlineData("shop:secret@cache:6379")]
    [InlineData("redis://cache:6379?password=secret")]
    [InlineData("https://cache:6379")]
    [InlineData("redis://cache:6379/3")]
    public void Any_other_address_is_refused_and_not_repeated(string text)
    {
        string message = Assert.Throws<BadInputException>(() => RedisAddress.Parse(text)).Message;
        Assert.Contains(RedisLink.PasswordVariable, message);
        Assert.DoesNotContain("secret", message);
    }
}
