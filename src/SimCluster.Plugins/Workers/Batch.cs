using System.Buffers;
using System.Runtime.InteropServices;

namespace SimCluster.Plugins;

/// <summary>One learner object in a worker, which serves a shard. Calls are gathered, and then sent together.</summary>
internal sealed class Batch(WorkerPool pool, IReadOnlyList<PlannedProductLocation> members) : IDisposable
{
    private static int s_lastId;

    private readonly int _id = Interlocked.Increment(ref s_lastId);
    private readonly Worker _worker = pool.Lease();
    private readonly List<Call> _calls = [];
    private readonly ArrayBufferWriter<byte> _body = new();

    public void Add(Call call, ReadOnlySpan<int> first = default, ReadOnlySpan<int> second = default)
    {
        _calls.Add(call);
        _body.Write(MemoryMarshal.AsBytes(first));
        _body.Write(MemoryMarshal.AsBytes(second));
    }

    public void Add(Call call, StoredBytes state)
    {
        _calls.Add(call);
        _body.Write(state.Bytes.Span);
    }

    public void AddAmounts(Call call, ReadOnlySpan<double> amounts) => Add(call, MemoryMarshal.Cast<double, int>(amounts));

    public async Task<Introduction> Introduce()
    {
        try
        {
            return await _worker.Introduced;
        }
        catch (WorkerLostException lost) when (!pool.Survives(_worker))
        {
            throw new LearnerFailedException(lost.Message, lost.LastLines);
        }
    }

    /// <summary>Returns the seconds spent in the user's methods. <paramref name="take"/> is given the last call's answer.</summary>
    public async Task<double> Send(Action<ReadOnlyMemory<byte>>? take = null)
    {
        try
        {
            return await _worker.Ask(new Request(_id, _calls), _body.WrittenMemory, take, Blame).ConfigureAwait(false);
        }
        catch (WorkerLostException lost) when (!pool.Survives(_worker))
        {
            throw Blame(_calls[^1], new($"{lost.Message} No worker gets further. Look for a crash, or a lack of memory.", lost.LastLines));
        }
        finally
        {
            _calls.Clear();
            _body.ResetWrittenCount();
        }
    }

    /// <summary>Sends the calls, and copies the last one's answer, a row of whole numbers from 0 for each product-location.</summary>
    public Task<double> Ask(int[] answers, Func<ProductLocationSetup, int> highestIn) => Send(answer =>
    {
        ReadOnlySpan<double> values = NumbersIn(answer.Span, answers.Length);
        for (int place = 0, index = 0, each = answers.Length / members.Count; place < members.Count; place++)
        {
            int highest = highestIn(members[place].Setup);
            for (int period = 0; period < each; period++, index++)
            {
                answers[index] = values[index] >= 0 && values[index] <= highest && double.IsInteger(values[index])
                    ? (int)values[index]
                    : throw Refusal(values[index], period, highest).In(members[place].Key);
            }
        }
    });

    /// <summary>The same for quantities in the user's units. <paramref name="placeOf"/> gives the member to name for a wrong one.</summary>
    public Task<double> AskAmounts(double[] answers, Func<int, int> placeOf) => Send(answer =>
    {
        NumbersIn(answer.Span, answers.Length).CopyTo(answers);
        if (Array.FindIndex(answers, amount => !(amount is >= 0 and <= Warehouse.LargestQuantity)) is >= 0 and int wrong)
        {
            throw During(_calls[^1], new($"It gave {answers[wrong]}. Give a quantity from 0 to 1e12.")).In(members[placeOf(wrong)].Key);
        }
    });

    public void Dispose()
    {
        // Nothing waits for this, and a worker that fails it has nothing left to free.
        _ = _worker.Introduced.IsCompletedSuccessfully ? _worker.Ask(new Request(_id, [new(Call.End)]), default, null, Blame) : null;
        pool.Return(_worker);
    }

    private ReadOnlySpan<double> NumbersIn(ReadOnlySpan<byte> answer, int count) => answer.Length == count * sizeof(double)
        ? MemoryMarshal.Cast<byte, double>(answer)
        : throw Blame(_calls[^1], new($"It sent {answer.Length} bytes. Send {count} numbers of 8 bytes each."));

    private LearnerFailedException Refusal(double value, int period, int highest)
    {
        string what = _calls[^1].Method == Call.Order ? $"It ordered {value}." : $"It gave the level {value} for period {period + 1}.";
        string cure = value > highest ? $"Give at most {highest}{(highest == SupplyTerms.LargestLevel ? "" : ", its max_stock")}."
            : value < 0 ? "Give 0 or more. Remember that a period with no record has stock and sales of -1."
            : double.IsNaN(value) ? "Give a number, even where there are no records."
            : "Round it to a whole number.";
        return During(_calls[^1], new($"{what} {cure}"));
    }

    private LearnerFailedException Blame(Call call, LearnerFailedException failure) =>
        During(call, failure).In(members[0].Key, others: members.Count - 1);

    /// <summary>The tool counts episodes from 1, and the learner was told them from 0, so both are given.</summary>
    private LearnerFailedException During(Call call, LearnerFailedException failure)
    {
        string when = call switch
        {
            { Episode: { } episode, Period: { } period } => $"in episode {episode + 1}, in {call.Method}({episode}, {period})",
            { Episode: { } episode } => $"in episode {episode + 1}, in {call.Method}({episode})",
            { Method: Call.Start } => "when it was made, before episode 1",
            { Method: Call.Load } => "in load. If its saved state no longer fits it, `resume --repair` replays it from the start",
            _ => $"in {call.Method}",
        };
        return new($"The learner {Wording.Quote(pool.Learner)} failed {when}. {failure.Message}");
    }
}
