using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace SimCluster.Hosting;

/// <summary>An address as the user gave it in a flag.</summary>
internal sealed record HostAndPort(string Flag, string Host, int Port)
{
    /// <summary>Takes HOST:PORT or [IPv6]:PORT. A port alone means loopback.</summary>
    public static HostAndPort Parse(string flag, string text)
    {
        int colon = text.LastIndexOf(':');
        string host = colon <= 0 ? "127.0.0.1" : text[..colon].Trim('[', ']');
        bool hasPort = int.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out int port) && port <= 65535;
        return hasPort && Uri.CheckHostName(host) != UriHostNameType.Unknown
            ? new HostAndPort(flag, host, port)
            : throw new BadInputException(flag, text.Contains('@')
                ? "Give HOST:PORT alone, with no user or password."
                : $"'{text}' is not an address. Give HOST:PORT with a port up to 65535, such as localhost:6379.");
    }

    public IPAddress Resolve()
    {
        try
        {
            return IPAddress.TryParse(Host, out IPAddress? address)
                ? address
                : Dns.GetHostAddresses(Host).OrderBy(found => found.AddressFamily != AddressFamily.InterNetwork).First();
        }
        catch (SocketException)
        {
            throw new BadInputException(Flag, $"No host is named {Host}. Check the spelling, or give an IP address.");
        }
    }

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
