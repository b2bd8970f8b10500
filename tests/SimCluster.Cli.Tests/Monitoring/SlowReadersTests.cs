using System.IO.Pipelines;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Time.Testing;

namespace SimCluster.Cli.Tests.Monitoring;

public sealed class SlowReadersTests
{
    /// <summary>A pipe takes all of a write and only then makes the writer wait, as Kestrel's own does.</summary>
    [Fact]
    public async Task A_client_that_reads_nothing_holds_one_piece_of_a_large_answer_until_it_is_cut_off()
    {
        (var time, var pipe) = (new FakeTimeProvider(), new Pipe(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1)));
        using var connection = new Connection();
        var context = new DefaultHttpContext { Response = { Body = pipe.Writer.AsStream() } };
        context.Features.Set<IHttpRequestLifetimeFeature>(connection);

        Task answer = SlowReaders.CutOff(context, _ => SlowReaders.Write(context, new byte[4 << 20]), time);

        Assert.Equal(SlowReaders.PieceBytes, (await pipe.Reader.ReadAsync()).Buffer.Length);
        Assert.False(answer.IsCompleted);
        time.Advance(SlowReaders.LongestRequest);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => answer);
    }

    private sealed class Connection : CancellationTokenSource, IHttpRequestLifetimeFeature
    {
        public CancellationToken RequestAborted { get => Token; set => throw new NotSupportedException(); }

        public void Abort() => Cancel();
    }
}
