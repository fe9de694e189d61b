namespace Tandem.Jobs;

/// <summary>Keeps half of the pool free for requests, however many job handlers and polls are running.</summary>
internal sealed class BackgroundConnectionLimit(Database database) : IDisposable
{
    public SemaphoreSlim Semaphore { get; } = new(Math.Max(1, database.PoolSize / 2));

    public void Dispose() => Semaphore.Dispose();
}
