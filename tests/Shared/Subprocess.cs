namespace Tandem.Tests;

internal static class Subprocess
{
    /// <summary>Returns what the program printed, and throws unless it succeeds in time.</summary>
    public static async Task<string> RunAsync(
        System.Diagnostics.ProcessStartInfo start,
        TimeSpan patience,
        string input = ""
    )
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = System.Diagnostics.Process.Start(start)!;
        try
        {
            var printing = Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(),
                process.StandardError.ReadToEndAsync()
            );
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
            var printed = await printing.WaitAsync(patience);
            await process.WaitForExitAsync();
            return process.ExitCode == 0
                ? printed[0]
                : throw new InvalidOperationException(
                    $"{start.FileName} failed: {printed[1]}{StorableText.Clip(printed[0], 2000)}"
                );
        }
        finally
        {
            process.Kill();
        }
    }
}
