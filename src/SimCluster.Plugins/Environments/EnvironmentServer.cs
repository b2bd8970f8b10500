using System.Buffers.Binary;
using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimCluster.Plugins;

/// <summary>
/// Serves the Python package's environments, until its requests end. It first writes a line of JSON. After that a request is a letter and
/// a seed, and a reply is one byte. Orders, rewards and observations lie in that order in a file that both processes have mapped, since a
/// pipe would take longer to copy them than the shelves take to play.
/// </summary>
internal static class EnvironmentServer
{
    private const int Version = 1;
    private const byte ResetRequest = (byte)'R';

    public static void Serve(EnvironmentPlan plan, Stream requests, Stream replies)
    {
        var shops = new ShopEnvironment(plan);
        int rewardsAt = plan.Seats.Count * sizeof(double), observationsAt = 2 * rewardsAt;
        using var file = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0,
            FileOptions.DeleteOnClose);

        // A full disk is an error here. In a mapped page it would be a crash.
        file.Write(new byte[observationsAt + (shops.Observer.Stride * shops.Observer.Names.Count * sizeof(float))]);
        using var map = MemoryMappedFile.CreateFromFile(file, null, 0, MemoryMappedFileAccess.ReadWrite, HandleInheritability.None, true);
        using MemoryMappedViewAccessor view = map.CreateViewAccessor();
        Span<byte> shared = SpanOf(view, (int)file.Length);
        Span<double> orders = MemoryMarshal.Cast<byte, double>(shared[..rewardsAt]);
        Span<double> rewards = MemoryMarshal.Cast<byte, double>(shared[rewardsAt..observationsAt]);
        Span<float> observations = MemoryMarshal.Cast<byte, float>(shared[observationsAt..]);
        var greeting =
            new EnvironmentGreeting(Version, file.Name, shops.Length, shops.Observer.Names, new BatchTask(plan.Seats, learner: 0));
        replies.Write([.. JsonSerializer.SerializeToUtf8Bytes(greeting, EnvironmentJson.Default.EnvironmentGreeting), (byte)'\n']);

        byte[] request = new byte[1 + sizeof(long)];
        while (requests.ReadAtLeast(request, request.Length, throwOnEndOfStream: false) == request.Length)
        {
            if (request[0] == ResetRequest)
            {
                shops.Reset(BinaryPrimitives.ReadInt64LittleEndian(request.AsSpan(1)), observations);
            }
            else
            {
                shops.Step(orders, rewards, observations);
            }

            replies.Write(request.AsSpan(0, 1));
        }
    }

    private static unsafe Span<byte> SpanOf(MemoryMappedViewAccessor view, int length) =>
        new((void*)view.SafeMemoryMappedViewHandle.DangerousGetHandle(), length);
}

internal sealed record EnvironmentGreeting(int Version, string File, int Steps, IReadOnlyList<string> Columns, BatchTask Task);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(EnvironmentGreeting))]
internal sealed partial class EnvironmentJson : JsonSerializerContext;
