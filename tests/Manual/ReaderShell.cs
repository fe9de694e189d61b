using System.Diagnostics;
using System.Text;

namespace Tandem.Tests;

/// <summary>A bash session that keeps its variables, functions and background jobs from one block of commands to the next.</summary>
internal sealed class ReaderShell : IDisposable
{
    private const string EndMark = "--- end of the commands, with status ";

    private readonly Process _bash;

    public ReaderShell(string folder)
    {
        _bash = Process.Start(
            new ProcessStartInfo("bash")
            {
                WorkingDirectory = folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        _bash.StandardInput.WriteLine("exec 2>&1");
    }

    /// <summary>Returns what the commands printed, and the exit status of the last.</summary>
    public async Task<(string Output, int Status)> RunAsync(string commands)
    {
        // Without the redirection, a command that reads its input would swallow the lines after it.
        await _bash.StandardInput.WriteLineAsync($"{{\n{commands}\n}} </dev/null\nprintf '\\n%s\\n' \"{EndMark}$?\"");

        var output = new StringBuilder();
        while (true)
        {
            var line = await _bash.StandardOutput.ReadLineAsync().WaitAsync(TestTimeout);
            Assert.True(line is not null, $"The shell ended during:\n{commands}\n{output}");
            if (line.StartsWith(EndMark, StringComparison.Ordinal))
            {
                return (output.ToString().Trim(), (int)Numbers.ParseId(line[EndMark.Length..]).GetValueOrDefault());
            }

            output.AppendLine(line);
        }
    }

    public void Dispose()
    {
        _bash.Kill(entireProcessTree: true);
        _bash.Dispose();
    }
}
