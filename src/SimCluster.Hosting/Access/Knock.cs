using System.Net;
using System.Net.Sockets;

namespace SimCluster.Hosting;

/// <summary>Learns what it can about a process by connecting to its port and saying nothing.</summary>
internal static class Knock
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>Windows tries again after a refusal, and reports it only after a little over 2 s.</summary>
    private static readonly TimeSpan PatienceToConnect = TimeSpan.FromSeconds(4);

    public static async Task<bool> IsAccepted(HostAndPort server) =>
        await Try(new DnsEndPoint(server.Host, server.Port), awaitsHangUp: false) == SocketError.Success;

    /// <summary>The machine is up, and says that nothing listens there.</summary>
    public static async Task<bool> IsRefused(IPEndPoint port) => await Try(port, awaitsHangUp: false) == SocketError.ConnectionRefused;

    /// <summary>The system accepts connections even for a process that hangs, but only a live one hangs up when its caller does.</summary>
    public static async Task<bool> IsAnswered(IPEndPoint port) =>
        await Try(port, awaitsHangUp: true) is SocketError.Success or SocketError.ConnectionReset;

    private static async Task<SocketError> Try(EndPoint port, bool awaitsHangUp)
    {
        using var patience = new CancellationTokenSource(awaitsHangUp ? Patience : PatienceToConnect);
        try
        {
            using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
            await socket.ConnectAsync(port, patience.Token);
            if (awaitsHangUp)
            {
                socket.Shutdown(SocketShutdown.Send);
                await socket.ReceiveAsync(new byte[1], patience.Token);
            }

            return SocketError.Success;
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            return (failure as SocketException)?.SocketErrorCode ?? SocketError.TimedOut;
        }
    }
}
