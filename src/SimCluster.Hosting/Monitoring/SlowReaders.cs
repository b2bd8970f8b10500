using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace SimCluster.Hosting;

/// <summary>Bounds the memory and the time that HTTP clients can take from a run, however many there are and however slow.</summary>
internal static class SlowReaders
{
    public const int MostConnections = 256, PieceBytes = 16 << 10;

    public static readonly TimeSpan LongestRequest = TimeSpan.FromSeconds(60);

    /// <summary>It has room for Kestrel's largest request, which is a line of 8 KiB and headers of 32 KiB.</summary>
    private const int ReadBufferBytes = 48 << 10;

    public static void Limit(IWebHostBuilder host) => host
        .UseSockets(sockets => (sockets.MaxReadBufferSize, sockets.MaxWriteBufferSize) = (ReadBufferBytes, PieceBytes))
        .ConfigureKestrel(kestrel =>
        {
            (kestrel.Limits.MaxConcurrentConnections, kestrel.Limits.MaxRequestBodySize) = (MostConnections, 0);
            (kestrel.Limits.RequestHeadersTimeout, kestrel.Limits.KeepAliveTimeout) = (TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(20));
        });

    /// <summary>Drops the connection of a request that lasts too long, so that its place is free for another.</summary>
    public static async Task CutOff(HttpContext context, RequestDelegate next, TimeProvider time)
    {
        // Disposing it this way waits for a callback under way, which must not abort the connection's next request.
        await using ITimer deadline = time.CreateTimer(_ => context.Abort(), null, LongestRequest, Timeout.InfiniteTimeSpan);
        await next(context);
    }

    /// <summary>Kestrel copies all of a write before it waits for the reader, so a large answer must go a piece at a time.</summary>
    public static async Task Write(HttpContext context, ReadOnlyMemory<byte> body)
    {
        for (int start = 0; start < body.Length; start += PieceBytes)
        {
            await context.Response.Body.WriteAsync(body.Slice(start, Math.Min(PieceBytes, body.Length - start)), context.RequestAborted);
        }
    }
}
