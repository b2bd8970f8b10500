using System.Text.Json;

namespace SimCluster.Grains;

/// <summary>A clock's stored state and curves. Its ETag lets only one of two clocks for a run move on.</summary>
internal sealed class ClockRecord(string run, RunStore store, RunBoard board)
{
    private const int TicksPerSegment = 64;

    private string? _eTag;
    private bool _isCurrent;
    private int _timesAccepted;
    private TaskCompletionSource _nextPhase = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Null if there is no such run.</summary>
    public ClockState? State { get; private set; }

    /// <summary>The stored progress, with whatever has happened since.</summary>
    public RunProgress? Shown { get; private set; }

    /// <summary>Ends when the phase that is shown changes.</summary>
    public Task NextPhase => _nextPhase.Task;

    /// <summary>For callers that only look, and so may come in the middle of a write.</summary>
    public Task ReadOnce() => _timesAccepted == 0 ? Refresh() : Task.CompletedTask;

    /// <summary>Reads the record if it has not been read, or if the last write's outcome is unknown.</summary>
    public async Task<ClockState?> Refresh()
    {
        if (!_isCurrent)
        {
            int timesAccepted = _timesAccepted;
            StoredRecord record = await store.Read(RecordKey.Clock(run));

            // A slow read must not undo what a quicker one has since led to.
            if (timesAccepted == _timesAccepted)
            {
                Accept(record.Exists ? JsonSerializer.Deserialize(record.Open().Bytes.Span, StoredJson.Default.ClockState) : null,
                    record.ETag);
            }
        }

        return State;
    }

    public async Task Save(ClockState state, IReadOnlyList<CurvePoint>? newPoints = null, TickTimes? newTick = null)
    {
        state = newTick is { } tick ? state with { RecentTicks = [.. state.RecentTicks, tick] } : state;
        if (state.RecentTicks.Count >= TicksPerSegment)
        {
            await store.Put(RecordKey.Ticks(run, state.TickSegments), Pack(state.RecentTicks));
            state = state with { RecentTicks = [], TickSegments = state.TickSegments + 1 };
        }

        if (newPoints?.Count > 0)
        {
            await store.Put(
                RecordKey.Curves(run, state.CurveSegments), StoredBytes.Pack(writer => newPoints.ToList().ForEach(writer.WritePoint)));
            state = state with { CurveSegments = state.CurveSegments + 1 };
        }

        _isCurrent = false;
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(state, StoredJson.Default.ClockState);
        Accept(state, await store.Write(RecordKey.Clock(run), _eTag, json));
    }

    public void Show(RunProgress progress)
    {
        if (progress.Phase != Shown?.Phase)
        {
            _nextPhase.SetResult();
            _nextPhase = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        board.Post(Shown = progress);
    }

    public async Task<byte[]> Ticks()
    {
        (ClockState state, List<TickTimes> ticks) = (State!, []);
        for (int segment = 0; segment < state.TickSegments; segment++)
        {
            ticks.AddRange((await store.Read(RecordKey.Ticks(run, segment))).Open().ReadAll(TickTimes.Load));
        }

        return Pack([.. ticks, .. state.RecentTicks]);
    }

    private static byte[] Pack(IEnumerable<TickTimes> ticks) =>
        StoredBytes.Pack(writer => ticks.ToList().ForEach(tick => TickTimes.Save(writer, tick)));

    private void Accept(ClockState? state, string? eTag)
    {
        (State, _eTag, _isCurrent) = (state, eTag, true);
        _timesAccepted++;
        if (state is not null)
        {
            Show(state.Progress);
        }
        else
        {
            // The storage may have lost a run that was being shown.
            Shown = null;
            board.Withdraw(run);
        }
    }
}
