using System.Buffers.Binary;
using System.Text;

namespace SimCluster.Plugins;

/// <summary>A JSON header and a binary body. The memory is the reader's, and lasts until its next frame.</summary>
internal readonly record struct Frame(ReadOnlyMemory<byte> Header, ReadOnlyMemory<byte> Body);

/// <summary>The bytes of the worker protocol, which docs/your-own-learner.md describes.</summary>
internal sealed class Frames(Stream requests, Stream replies)
{
    public const int Version = 1;

    /// <summary>A checkpoint must fit in one record of the storage.</summary>
    private const int LongestHeader = 1 << 20, LongestBody = 256 << 20, LengthBytes = 8;

    private const string Greeting = "SIMCLUSTER LEARNER";

    private byte[]? _sent, _received;

    /// <summary>Whatever a program prints before it starts to speak the protocol is ordinary output.</summary>
    public async Task SkipToGreeting(Action<string> print, CancellationToken stop)
    {
        List<byte> line = [];
        while (true)
        {
            byte next = (await Read(1, stop)).Span[0];
            if (next != '\n' && line.Count < LongestHeader)
            {
                line.Add(next);
                continue;
            }

            string text = Encoding.UTF8.GetString([.. line]).TrimEnd('\r');
            line.Clear();
            if (text == Greeting)
            {
                return;
            }

            if (text.Length > 0)
            {
                print(text);
            }
        }
    }

    public async ValueTask<Frame> Read(CancellationToken stop)
    {
        ReadOnlyMemory<byte> lengths = await Read(LengthBytes, stop);
        uint header = BinaryPrimitives.ReadUInt32LittleEndian(lengths.Span);
        uint body = BinaryPrimitives.ReadUInt32LittleEndian(lengths.Span[4..]);
        if (header > LongestHeader || body > LongestBody)
        {
            throw new InvalidDataException(header > LongestHeader
                ? "It wrote something that is not a frame. Send all other output to standard error."
                : $"It sent {body >> 20} MiB at once, and the most is {LongestBody >> 20} MiB. Save less.");
        }

        ReadOnlyMemory<byte> frame = await Read((int)(header + body), stop);
        return new Frame(frame[..(int)header], frame[(int)header..]);
    }

    /// <summary>In one piece, so that the worker wakes once.</summary>
    public ValueTask Write(Frame frame, CancellationToken stop)
    {
        int length = LengthBytes + frame.Header.Length + frame.Body.Length;
        byte[] bytes = Buffers.AtLeast(ref _sent, length);
        BinaryPrimitives.WriteInt32LittleEndian(bytes, frame.Header.Length);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), frame.Body.Length);
        frame.Header.CopyTo(bytes.AsMemory(LengthBytes));
        frame.Body.CopyTo(bytes.AsMemory(LengthBytes + frame.Header.Length));
        return requests.WriteAsync(bytes.AsMemory(0, length), stop);
    }

    private async ValueTask<ReadOnlyMemory<byte>> Read(int length, CancellationToken stop)
    {
        Memory<byte> bytes = Buffers.AtLeast(ref _received, length).AsMemory(0, length);
        await replies.ReadExactlyAsync(bytes, stop);
        return bytes;
    }
}
