namespace Tandem.Host;

/// <summary>A whole file, kept in the database for a day.</summary>
public sealed class Upload
{
    private readonly UnitOfWork _work;
    private readonly Database _database;

    // The instances that the row may belong to. After KeepAsync there are two: none, or the original one if the
    // transaction was rolled back.
    private string[] _instances;

    internal Upload(UploadRow row, UnitOfWork work, Database database)
    {
        Id = row.Id;
        FileName = row.FileName;
        ContentType = row.ContentType!;
        Length = row.Length;
        _instances = [row.Instance];
        _work = work;
        _database = database;
    }

    /// <summary>For <see cref="IComponents.FindUploadAsync"/>.</summary>
    public Guid Id { get; }

    /// <summary>
    /// What the caller called it, without folders. It is for showing; make up the name of anything that you store.
    /// </summary>
    public string FileName { get; }

    /// <summary>Judged by the content, whatever the caller said.</summary>
    public string ContentType { get; }

    /// <summary>In bytes.</summary>
    public long Length { get; }

    /// <summary>The content, which is fetched a chunk at a time.</summary>
    public Stream OpenRead() => new UploadStream(Length, ReadChunkAsync);

    /// <summary>
    /// Keeps it for this long from now, with the commit. Its uploader can then neither use nor delete it, but it goes
    /// on counting against their quota.
    /// </summary>
    /// <exception cref="TandemException">It has been deleted, or kept by another call, since it was read.</exception>
    public async Task KeepAsync(TimeSpan lifetime)
    {
        if (!await UploadStore.KeepAsync(_work, Id, _instances, lifetime))
        {
            throw new TandemException(ErrorCodes.Conflict, "The upload has been deleted, or used by another call.");
        }

        _instances = [_instances[0], UploadStore.NoInstance];
    }

    /// <summary>Deletes it with the commit, unless another call has kept it since it was read.</summary>
    public Task DeleteAsync() => UploadStore.DeleteAsync(_work, Id, _instances);

    private Task<byte[]?> ReadChunkAsync(long start)
    {
        // A read joins the transaction if there is one, but does not begin one.
        ISqlSession session = _work.HasWork ? _work : _database;
        return UploadStore.ReadChunkAsync(session, Id, start);
    }
}
