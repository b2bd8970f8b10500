using Orleans.Storage;

namespace SimCluster.Grains.Tests.Storage;

public class StoreTests
{
    private static readonly RecordKey Key = RecordKey.Checkpoint("run", 1);

    [Fact]
    public void Any_flipped_bit_cut_or_change_of_key_is_noticed()
    {
        byte[] record = Envelope.Seal(Key, [[1, 2, 3], [4, 5]]);
        Assert.Equal(EnvelopeState.Sound, Envelope.Check(Key, record));
        Assert.Equal(EnvelopeState.Damaged, Envelope.Check(RecordKey.Checkpoint("run", 2), record));
        Assert.Equal(EnvelopeState.Damaged, Envelope.Check(RecordKey.Results("run", 1), record));
        for (int bit = 0; bit < 8 * record.Length; bit++)
        {
            byte[] flipped = [.. record];
            flipped[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Equal(EnvelopeState.Damaged, Envelope.Check(Key, flipped));
            Assert.Equal(EnvelopeState.Damaged, Envelope.Check(Key, record.AsSpan(0, bit / 8)));
        }
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(4, false)]
    public void A_record_is_read_in_the_format_that_wrote_it_and_a_newer_one_is_refused(byte format, bool opens)
    {
        byte[] record = Envelope.Seal(Key, [[7]]);
        record[4] = format;
        BitConverter.GetBytes(Envelope.Checksum(Key, record)).CopyTo(record, 8);
        var stored = new StoredRecord(Key, record, "etag");

        if (opens)
        {
            Assert.Equal([(format, 7)], stored.Open().ReadAll(reader => ((byte)StoredBytes.FormatOf(reader), (int)reader.ReadByte())));
        }
        else
        {
            Assert.Contains("newer SimCluster", Assert.Throws<RunFailedException>(() => stored.Open()).Message);
        }
    }

    [Fact]
    public async Task Sqlite_refuses_a_stale_ETag_and_keeps_records_when_reopened()
    {
        using var folder = new ScratchFolder();
        using (var sqlite = new SqliteGrainStorage { Path = folder.PathOf("state; odd 'name'") })
        {
            var store = new RunStore(sqlite);
            string first = await store.Write(Key, null, [1]);
            await Assert.ThrowsAsync<InconsistentStateException>(() => store.Write(Key, null, [2]));
            await store.Write(Key, first, [3]);
            await Assert.ThrowsAsync<InconsistentStateException>(() => store.Write(Key, first, [4]));
        }

        using var reopened = new SqliteGrainStorage { Path = folder.PathOf("state; odd 'name'") };
        var again = new RunStore(reopened);
        Assert.Equal([3], (await again.Read(Key)).Open().Bytes.ToArray());
        await again.Delete(Key);
        Assert.False((await again.Read(Key)).Exists);
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named_and_left_alone()
    {
        using var folder = new ScratchFolder();
        string text = new('x', 5000), path = folder.Write("state.sqlite", text);
        using var sqlite = new SqliteGrainStorage { Path = path };

        var failure = await Assert.ThrowsAsync<RunFailedException>(() => new RunStore(sqlite).Read(Key));
        Assert.StartsWith($"{path} is damaged", failure.Message);
        Assert.Equal(text, File.ReadAllText(path));
    }
}
