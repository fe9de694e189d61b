using System.Diagnostics;

namespace Tandem.Jobs;

/// <summary>The request, job, poll or handler that the current code is part of: when it began, and for whom it runs.</summary>
internal sealed class OperationScope : IDisposable
{
    private static readonly AsyncLocal<OperationScope?> Ambient = new();

    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private readonly long _allocatedBefore = GC.GetTotalAllocatedBytes();
    private readonly OperationScope? _outer = Ambient.Value;

    public static OperationScope? Current => Ambient.Value;

    public string? Visit { get; set; }

    public string? User { get; set; }

    public System.Net.IPAddress? Address { get; set; }

    /// <summary>What is logged in here must not come back as an event.</summary>
    public bool IsErrorPipeline { get; private init; }

    public double ElapsedMs => Math.Round(Stopwatch.GetElapsedTime(_startedAt).TotalMilliseconds, 1);

    /// <summary>By the whole process: the runtime counts by thread, and an operation moves between threads.</summary>
    public long AllocatedBytes => Math.Max(0, GC.GetTotalAllocatedBytes() - _allocatedBefore);

    public static OperationScope Begin(bool isErrorPipeline = false) =>
        Ambient.Value = new()
        {
            Visit = Current?.Visit,
            User = Current?.User,
            Address = Current?.Address,
            IsErrorPipeline = isErrorPipeline,
        };

    public void Dispose() => Ambient.Value = _outer;
}
