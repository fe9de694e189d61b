using System.Diagnostics;
using System.Net;

namespace Tandem.Jobs;

/// <summary>
/// The request, job, poll or handler that the current code is part of: when it began, and for whom it runs.
/// </summary>
internal sealed class OperationScope : IDisposable
{
    private static readonly AsyncLocal<OperationScope?> Ambient = new();

    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private readonly long _allocatedBefore = GC.GetTotalAllocatedBytes();
    private readonly OperationScope? _outer = Ambient.Value;

    public static OperationScope? Current => Ambient.Value;

    public string? Visit { get; set; }

    public string? User { get; set; }

    public IPAddress? Address { get; set; }

    /// <summary>The code filters or enriches errors, so what it logs must not become an error event in turn.</summary>
    public bool IsErrorPipeline { get; private init; }

    public double ElapsedMs => Math.Round(Stopwatch.GetElapsedTime(_startedAt).TotalMilliseconds, 1);

    /// <summary>By the whole process: the runtime counts by thread, and an operation moves between threads.</summary>
    public long AllocatedBytes => Math.Max(0, GC.GetTotalAllocatedBytes() - _allocatedBefore);

    /// <summary>Makes a new operation the current one, for the same caller, until it is disposed.</summary>
    public static OperationScope Begin(bool isErrorPipeline = false)
    {
        var outer = Current;
        var operation = new OperationScope
        {
            Visit = outer?.Visit,
            User = outer?.User,
            Address = outer?.Address,
            IsErrorPipeline = isErrorPipeline,
        };
        Ambient.Value = operation;
        return operation;
    }

    public void Dispose() => Ambient.Value = _outer;
}
