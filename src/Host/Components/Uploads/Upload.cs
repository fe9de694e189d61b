namespace Tandem.Host;

/// <summary>Lets a component's callers upload files, which its actions take as <see cref="Upload"/> parameters.</summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class UploadsAttribute : Attribute
{
    /// <summary>The largest file. The default is 10 MiB.</summary>
    public long MaxBytes { get; set; } = 10 << 20;

    /// <summary>Such as <c>image/*</c> and <c>application/pdf</c>, judged by the content. The default is any.</summary>
    public string[] Types { get; set; } = [];

    // SVG can hold scripts, so only its own name admits it.
    internal bool Admits(string type) => Types.Length == 0 || Array.Exists(Types, allowed => allowed == type || (type != ContentTypes.Svg && Names.Matches(allowed, type)));
}

/// <summary>Judges each finished upload in a job, before any action can see it. Register one as a service.</summary>
public interface IUploadScanner
{
    /// <summary>False deletes the content. An exception leaves it in quarantine, and is retried.</summary>
    Task<bool> IsCleanAsync(Upload upload, CancellationToken cancellationToken);
}

/// <summary>A whole file, kept in the database for a day.</summary>
public sealed class Upload
{
    private readonly UnitOfWork _work;
    private readonly Database _database;

    // After KeepAsync it has no instance, or its old one again if that was rolled back.
    private string[] _instances;

    internal Upload(UploadRow row, UnitOfWork work, Database database) =>
        (Id, FileName, ContentType, Length, _instances, _work, _database) = (row.Id, row.FileName, row.ContentType!, row.Length, [row.Instance], work, database);

    /// <summary>For <see cref="IComponents.FindUploadAsync"/>.</summary>
    public Guid Id { get; }

    /// <summary>What the caller called it, without folders. It is for showing; make up the name of anything that you store.</summary>
    public string FileName { get; }

    /// <summary>Judged by the content, whatever the caller said.</summary>
    public string ContentType { get; }

    /// <summary>In bytes.</summary>
    public long Length { get; }

    /// <summary>The content, which is fetched a chunk at a time.</summary>
    public Stream OpenRead() => new UploadStream(Length, start => UploadStore.ReadAsync(_work.HasWork ? _work : _database, Id, start));

    /// <summary>Keeps it for this long from now, with the commit. Its uploader can then neither use nor delete it, but it goes on counting against their quota.</summary>
    /// <exception cref="TandemException">It has been deleted, or kept by another call, since it was read.</exception>
    public async Task KeepAsync(TimeSpan lifetime) =>
        _instances = await UploadStore.KeepAsync(_work, Id, _instances, lifetime) ? [_instances[0], ""] : throw new TandemException(ErrorCodes.Conflict, "The upload has been deleted, or used by another call.");

    /// <summary>Deletes it with the commit, unless another call has kept it since it was read.</summary>
    public Task DeleteAsync() => UploadStore.DeleteAsync(_work, Id, _instances);
}

internal sealed class UploadStream(long length, Func<long, Task<byte[]?>> chunkAt) : Stream
{
    private ReadOnlyMemory<byte> _chunk;
    private long _position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get => _position; set => throw new NotSupportedException(); }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (_chunk.IsEmpty && _position < length)
        {
            _chunk = await chunkAt(_position) ?? throw new IOException("The upload has been deleted.");
        }

        var count = Math.Min(buffer.Length, _chunk.Length);
        _chunk[..count].CopyTo(buffer);
        _chunk = _chunk[count..];
        _position += count;
        return count;
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override int Read(byte[] buffer, int offset, int count) => ReadAsync(buffer, offset, count, default).GetAwaiter().GetResult();

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
