using System.ComponentModel;
using System.Diagnostics;

namespace Tandem.Data;

/// <summary>Runs one of PostgreSQL's or the system's programs to its end, and collects what it prints.</summary>
internal static class ChildProcess
{
    // On Windows the server inherits pg_ctl's pipes, so they stay open after pg_ctl has ended.
    private static readonly TimeSpan OutputTimeout = TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 1 : 30);

    public static (int ExitCode, string Output) Run(
        string program,
        string[] arguments,
        string? folder = null,
        Dictionary<string, string?>? variables = null
    )
    {
        var startInfo = CreateStartInfo(program, arguments, folder);
        foreach (var (name, value) in variables ?? [])
        {
            startInfo.Environment[name] = value;
        }

        try
        {
            using var process = Process.Start(startInfo)!;
            var reading = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            process.WaitForExit();

            var output = reading.Wait(OutputTimeout) ? string.Join(' ', reading.Result) : "";
            return (process.ExitCode, output.Trim());
        }
        catch (Win32Exception exception)
        {
            throw PostgresPrograms.Failure($"Cannot run {program}: {exception.Message}");
        }
    }

    private static ProcessStartInfo CreateStartInfo(string program, string[] arguments, string? folder)
    {
        var startInfo = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? Path.GetPathRoot(Environment.CurrentDirectory),
        };

        foreach (var name in startInfo.Environment.Keys.Where(MustNotBeInherited).ToList())
        {
            startInfo.Environment.Remove(name);
        }

        startInfo.Environment["LC_ALL"] = "C";
        return startInfo;
    }

    // Variables such as PGPORT are meant for the user's own cluster, and others may hold Tandem's secrets.
    private static bool MustNotBeInherited(string variable) =>
        variable.StartsWith("PG", StringComparison.Ordinal) || SecretNames.IsSecret(variable);
}
