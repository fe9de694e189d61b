namespace Tandem.LoadTests;

/// <summary>Watches a process from now on.</summary>
internal sealed class Usage(Process? process)
{
    private readonly TimeSpan _before = CpuOf(process);

    public static Usage OfThisProcess() => new(Process.GetCurrentProcess());

    public Sample AddTo(Sample sample, long operations) =>
        process is null
            ? sample
            : sample with
            {
                CpuMicroseconds = (CpuOf(process) - _before).TotalMicroseconds / Math.Max(1, operations),
                MemoryMb = process.WorkingSet64 / 1e6,
            };

    private static TimeSpan CpuOf(Process? process)
    {
        process?.Refresh();
        return process?.TotalProcessorTime ?? default;
    }
}
