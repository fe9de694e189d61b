namespace Tandem.LoadTests;

/// <summary>
/// Measures a process's processor time from the meter's creation on, and its memory. Without a process, as for a remote
/// server, it measures nothing.
/// </summary>
internal sealed class UsageMeter(Process? process)
{
    private readonly TimeSpan _cpuAtStart = RefreshAndReadCpu(process);

    public static UsageMeter ForThisProcess() => new(Process.GetCurrentProcess());

    public Sample AddTo(Sample sample, long operations)
    {
        if (process is null)
        {
            return sample;
        }

        var cpu = RefreshAndReadCpu(process) - _cpuAtStart;
        return sample with
        {
            CpuMicroseconds = cpu.TotalMicroseconds / Math.Max(1, operations),
            MemoryMb = Megabytes.FromBytes(process.WorkingSet64),
        };
    }

    private static TimeSpan RefreshAndReadCpu(Process? process)
    {
        if (process is null)
        {
            return TimeSpan.Zero;
        }

        process.Refresh();
        return process.TotalProcessorTime;
    }
}
