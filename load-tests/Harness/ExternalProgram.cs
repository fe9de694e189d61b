using Tandem.Tests;

namespace Tandem.LoadTests;

/// <summary>Runs a tool such as wrk or pgbench.</summary>
internal static class ExternalProgram
{
    /// <summary>
    /// Returns what the program printed. Its secret goes in an environment variable, since any user of the machine can
    /// read a command line.
    /// </summary>
    public static Task<string> RunAsync(
        string program,
        string[] arguments,
        (string Name, string Value) secret,
        TimeSpan expectedDuration = default
    )
    {
        var start = new ProcessStartInfo(program, arguments);
        start.Environment[secret.Name] = secret.Value;
        return Subprocess.RunAsync(start, expectedDuration + Bench.Timeout);
    }
}
