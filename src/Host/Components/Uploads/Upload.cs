namespace Tandem.Host;

/// <summary>A whole file, kept in the database for a day.</summary>
public sealed class Upload
{
    private readonly UnitOfWork _work;
    private readonly Database _database;

    // After KeepAsync it has no instance, or its old one again if that was rolled back.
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

    /// <summary>What the caller called it, without folders. It is for showing; make up the name of anything that you store.</summary>
    public string FileName { get; }

    /// <summary>Judged by the content, whatever the caller said.</summary>
    public string ContentType { get; }

    /// <summary>In bytes.</summary>
    public long Length { get; }

    /// <summary>The content, which is fetched a chunk at a time.</summary>
    public Stream OpenRead() =>
        new UploadStream(Length, start => UploadStore.ReadAsync(_work.HasWork ? _work : _database, Id, start));

    /// <summary>Keeps it for this long from now, with the commit. Its uploader can then neither use nor delete it, but it goes on counting against their quota.</summary>
    /// <exception cref="TandemException">It has been deleted, or kept by another call, since it was read.</exception>
    public async Task KeepAsync(TimeSpan lifetime) =>
        _instances = await UploadStore.KeepAsync(_work, Id, _instances, lifetime)
            ? [_instances[0], ""]
            : throw new TandemException(ErrorCodes.Conflict, "The upload has been deleted, or used by another call.");

    /// <summary>Deletes it with the commit, unless another call has kept it since it was read.</summary>
    public Task DeleteAsync() => UploadStore.DeleteAsync(_work, Id, _instances);
}
