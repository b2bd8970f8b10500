using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace SimCluster.Hosting;

/// <summary>An embedded run's records, in one SQLite file with one writer. A crash leaves each write whole or absent.</summary>
internal sealed class SqliteGrainStorage : IGrainStorage, IDisposable
{
    private const int SchemaVersion = 1;

    private readonly RawSerializer _serializer = new();
    private readonly SemaphoreSlim _gate = new(1);
    private SqliteConnection? _connection;
    private bool _isClosed;

    /// <summary>The file is opened at the first read or write, so a silo may start before its run has a folder.</summary>
    public string? Path { get; set; }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => OnDatabase(database =>
    {
        using SqliteCommand read = Command(database, "SELECT etag, data FROM records WHERE key = $key", grainId);
        using SqliteDataReader row = read.ExecuteReader();
        grainState.RecordExists = row.Read();
        grainState.ETag = grainState.RecordExists ? row.GetString(0) : null;
        grainState.State = _serializer.Deserialize<T>(new BinaryData(grainState.RecordExists ? row.GetFieldValue<byte[]>(1) : []));
    });

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => OnDatabase(database =>
    {
        string newETag = Guid.NewGuid().ToString("N");
        using SqliteCommand write = Command(
            database,
            grainState.ETag is null
                ? "INSERT OR IGNORE INTO records (key, etag, data) VALUES ($key, $new, $data)"
                : "UPDATE records SET etag = $new, data = $data WHERE key = $key AND etag = $etag",
            grainId,
            grainState.ETag);
        write.Parameters.AddWithValue("$new", newETag);
        write.Parameters.AddWithValue("$data", WholeArray(_serializer.Serialize(grainState.State)));
        (grainState.ETag, grainState.RecordExists) = write.ExecuteNonQuery() == 1 ? (newETag, true) : throw Conflict(grainId);
    });

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => OnDatabase(database =>
    {
        using SqliteCommand clear = Command(
            database, "DELETE FROM records WHERE key = $key AND etag = $etag; SELECT 1 FROM records WHERE key = $key", grainId,
            grainState.ETag);
        (grainState.ETag, grainState.RecordExists) = clear.ExecuteScalar() is null ? ((string?)null, false) : throw Conflict(grainId);
    });

    /// <summary>Waits for the write under way, and refuses any later one.</summary>
    public void Dispose()
    {
        _gate.Wait();
        _isClosed = true;
        _connection?.Dispose();
        _gate.Release();
    }

    /// <summary>A checkpoint is large, so it is copied only if it is not a whole array already.</summary>
    private static byte[] WholeArray(ReadOnlyMemory<byte> bytes) =>
        MemoryMarshal.TryGetArray(bytes, out ArraySegment<byte> part) && part.Count == part.Array!.Length ? part.Array : bytes.ToArray();

    private static InconsistentStateException Conflict(GrainId key) => new($"{key} has changed since it was read.");

    private static SqliteCommand Command(SqliteConnection database, string sql, GrainId key, string? eTag = null)
    {
        var command = new SqliteCommand(sql, database);
        command.Parameters.AddWithValue("$key", key.ToString());
        command.Parameters.AddWithValue("$etag", eTag ?? "");
        return command;
    }

    private async Task OnDatabase(Action<SqliteConnection> work)
    {
        // Off the grain's scheduler, so that the disk never holds up a turn.
        await _gate.WaitAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            work(_connection ??= Open());
        }
        catch (SqliteException failure)
        {
            throw Explain(failure);
        }
        finally
        {
            _gate.Release();
        }
    }

    private SqliteConnection Open()
    {
        string path = Path ?? throw new InvalidOperationException("The storage has no file yet.");
        var database = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        try
        {
            database.Open();

            // The folder's lock keeps other processes out, so SQLite needs no shared memory, which network disks lack.
            using var version = new SqliteCommand("PRAGMA locking_mode = EXCLUSIVE", database);
            using var setUp = new SqliteCommand(
                $"""
                PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA user_version = {SchemaVersion};
                CREATE TABLE IF NOT EXISTS records (key TEXT PRIMARY KEY, etag TEXT NOT NULL, data BLOB NOT NULL)
                """,
                database);
            version.ExecuteNonQuery();
            version.CommandText = "PRAGMA user_version";
            if ((long)version.ExecuteScalar()! > SchemaVersion)
            {
                throw new RunFailedException($"{Path} was written by a newer SimCluster. Upgrade, then resume.", isBadInput: true);
            }

            setUp.ExecuteNonQuery();
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    private RunFailedException Explain(SqliteException failure) => failure.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR => new(
            $"Could not write {Path}: the disk is full, or failing. What was saved is kept. Free some space, then resume.", false),
        SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB => new(
            $"{Path} is damaged. Move it away, then resume: the run starts again, and gives the same results.", true),
        _ => new($"Could not use {Path}: {failure.Message} Check that you may write to it, then resume.", false),
    };
}
