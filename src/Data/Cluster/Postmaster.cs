using System.Diagnostics;

namespace Tandem.Data;

/// <summary>What a cluster's <c>postmaster.pid</c> says about its server.</summary>
internal sealed record Postmaster(int ProcessId, DateTimeOffset StartedAt, int Port, string Status)
{
    public const string FileName = "postmaster.pid";

    public bool IsReady => Status == "ready";

    /// <summary>False when the process has gone, or its id now belongs to another.</summary>
    public bool IsAlive
    {
        get
        {
            try
            {
                using var process = Process.GetProcessById(ProcessId);
                return process.ProcessName.StartsWith("postgres", StringComparison.Ordinal) && IsSameProcess(process);
            }
            catch (Exception exception)
                when (exception
                        is ArgumentException
                            or InvalidOperationException
                            or System.ComponentModel.Win32Exception
                            or IOException
                )
            {
                return false;
            }
        }
    }

    public required string Directory { get; init; }

    /// <summary>The file's contents, or null if it is missing or incomplete.</summary>
    public static Postmaster? Read(string directory)
    {
        try
        {
            var lines = File.ReadAllLines(Path.Combine(directory, FileName));
            return
                lines is [var process, _, var started, var port, ..]
                && Numbers.ParseId(process) is <= int.MaxValue and var id
                && Numbers.ParseId(started) is <= uint.MaxValue and var seconds
                && Numbers.ParseId(port) is <= 65535 and var number
                ? new(
                    (int)id!,
                    DateTimeOffset.FromUnixTimeSeconds((long)seconds!),
                    (int)number!,
                    lines.ElementAtOrDefault(7)?.Trim() ?? ""
                )
                {
                    Directory = directory,
                }
                : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    // A server works in its cluster's folder. Linux shows that folder to those who may trace the process, which root in
    // a container may not; then the start time has to do, with room for clock corrections. A zombie has no memory.
    private bool IsSameProcess(Process process)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                return File.ReadLines($"/proc/{ProcessId}/cwd/{FileName}")
                    .SequenceEqual(File.ReadLines(Path.Combine(Directory, FileName)));
            }
        }
        catch (UnauthorizedAccessException)
        {
            // Judged by the start time below.
        }

        return process.WorkingSet64 > 0 && (process.StartTime - StartedAt).Duration() < TimeSpan.FromMinutes(1);
    }
}
