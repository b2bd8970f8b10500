using System.Net;
using System.Net.Sockets;

namespace SimCluster.Hosting;

internal static class Ports
{
    /// <summary>Checks that a listener could bind here, and picks a free port for port 0.</summary>
    public static IPEndPoint Claim(string flag, IPAddress address, int port)
    {
        if (port is < 0 or > IPEndPoint.MaxPort)
        {
            throw new BadInputException(flag, $"{port} is not a port. Give 1 to 65535, or 0 for any free one.");
        }

        try
        {
            using var trial = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            trial.Bind(new IPEndPoint(address, port));
            return (IPEndPoint)trial.LocalEndPoint!;
        }
        catch (SocketException failure)
        {
            throw new BadInputException(flag, failure.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse =>
                    $"Port {port} is in use on {address}. Stop the program that has it, or choose another port.",
                SocketError.AddressNotAvailable => $"{address} is not an address of this machine. Give one that is, such as 127.0.0.1.",
                _ => $"Cannot listen on port {port} of {address} ({failure.Message}). Choose another port, above 1023.",
            });
        }
    }

    /// <summary>The address from which this machine reaches another. Connecting a UDP socket picks the route, and sends nothing.</summary>
    public static IPAddress AddressToward(HostAndPort other)
    {
        IPAddress target = other.Resolve();
        using var socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        socket.Connect(target, other.Port);
        return ((IPEndPoint)socket.LocalEndPoint!).Address;
    }
}
