namespace SimCluster.Hosting;

/// <summary>The value of --redis. With no user, Redis takes its default one.</summary>
internal sealed record RedisAddress(HostAndPort Server, string? User, bool UsesTls)
{
    private const int UsualPort = 6379;

    /// <summary>Takes HOST:PORT, redis://USER@HOST:PORT or rediss://USER@HOST:PORT. No error repeats what may be a password.</summary>
    public static RedisAddress Parse(string text)
    {
        if (!text.Contains("://", StringComparison.Ordinal) && !text.Contains('@'))
        {
            return new RedisAddress(HostAndPort.Parse(ClusterAccess.RedisFlag, text), null, UsesTls: false);
        }

        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? url) || url is not { Scheme: "redis" or "rediss", Host: not "" }
            || url is not { AbsolutePath: "" or "/" or "/0", Query: "", Fragment: "" } || url.UserInfo.Contains(':'))
        {
            throw new BadInputException(
                ClusterAccess.RedisFlag,
                "Give HOST:PORT, redis://USER@HOST:PORT, or rediss://USER@HOST:PORT for TLS, with nothing more. "
                + $"A password goes in {RedisLink.PasswordVariable}.");
        }

        var server = new HostAndPort(ClusterAccess.RedisFlag, url.IdnHost, url.Port < 0 ? UsualPort : url.Port);
        return new RedisAddress(server, url.UserInfo == "" ? null : Uri.UnescapeDataString(url.UserInfo), url.Scheme == "rediss");
    }

    public override string ToString() => Server.ToString();
}
