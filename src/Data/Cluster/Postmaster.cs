using System.ComponentModel;
using System.Diagnostics;
using System.Net;

namespace Tandem.Data;

/// <summary>What a cluster's <c>postmaster.pid</c> says about its server.</summary>
internal sealed record Postmaster(string Directory, int ProcessId, DateTimeOffset StartedAt, int Port, string Status)
{
    public const string FileName = "postmaster.pid";

    // The file's lines, counted from zero. PostgreSQL adds the status some time after the others.
    private const int ProcessIdLine = 0;
    private const int StartTimeLine = 2;
    private const int PortLine = 3;
    private const int StatusLine = 7;

    private static readonly TimeSpan MaxClockCorrection = TimeSpan.FromMinutes(1);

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
            catch (Exception exception) when (IsProcessGone(exception))
            {
                return false;
            }
        }
    }

    /// <summary>The file's contents, or null if it is missing or incomplete.</summary>
    public static Postmaster? Read(string directory)
    {
        string[] lines;
        try
        {
            lines = File.ReadAllLines(Path.Combine(directory, FileName));
        }
        catch (IOException)
        {
            return null;
        }

        var processId = ParseLine(lines, ProcessIdLine, max: int.MaxValue);
        var startTime = ParseLine(lines, StartTimeLine, max: uint.MaxValue);
        var port = ParseLine(lines, PortLine, max: IPEndPoint.MaxPort);
        if (processId is null || startTime is null || port is null)
        {
            return null;
        }

        var startedAt = DateTimeOffset.FromUnixTimeSeconds(startTime.Value);
        var status = lines.ElementAtOrDefault(StatusLine)?.Trim() ?? "";
        return new Postmaster(directory, (int)processId.Value, startedAt, (int)port.Value, status);
    }

    private static long? ParseLine(string[] lines, int index, long max)
    {
        var number = Numbers.ParseId(lines.ElementAtOrDefault(index));
        return number <= max ? number : null;
    }

    private static bool IsProcessGone(Exception exception) =>
        exception is ArgumentException or InvalidOperationException or Win32Exception or IOException;

    private bool IsSameProcess(Process process)
    {
        if (OperatingSystem.IsLinux())
        {
            try
            {
                // A server's working directory is its cluster's folder, so it has this same file there.
                var fileOfProcess = File.ReadLines($"/proc/{ProcessId}/cwd/{FileName}");
                return fileOfProcess.SequenceEqual(File.ReadLines(Path.Combine(Directory, FileName)));
            }
            catch (UnauthorizedAccessException)
            {
                // Linux shows that folder only to those who may trace the process, which root in a container may not.
                // The start time has to do instead.
            }
        }

        var isZombie = process.WorkingSet64 <= 0;
        return !isZombie && (process.StartTime - StartedAt).Duration() < MaxClockCorrection;
    }
}
