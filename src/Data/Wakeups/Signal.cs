using System.Diagnostics.CodeAnalysis;

namespace Tandem.Data;

/// <summary>Wakes one waiting loop. Any number of signals before the next wait count as one.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphore's wait handle is never created, and signals may arrive during shutdown."
)]
internal sealed class Signal
{
    private readonly SemaphoreSlim _semaphore = new(0);

    public void Set()
    {
        lock (_semaphore)
        {
            if (_semaphore.CurrentCount == 0)
            {
                _semaphore.Release();
            }
        }
    }

    public bool Wait(TimeSpan timeout) => _semaphore.Wait(timeout);

    public Task<bool> WaitAsync(TimeSpan timeout, CancellationToken cancellationToken) =>
        _semaphore.WaitAsync(timeout, cancellationToken);
}
