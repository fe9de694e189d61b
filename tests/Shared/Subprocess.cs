namespace Tandem.Tests;

/// <summary>Runs another program to its end.</summary>
/// <remarks>
/// System.Diagnostics is written out because the load tests compile this file too. They import that namespace globally,
/// so a using directive here would fail their build as unnecessary.
/// </remarks>
internal static class Subprocess
{
    private const int MaxQuotedOutputLength = 2000;

    /// <summary>Returns what the program printed, and throws unless it succeeds in time.</summary>
    public static async Task<string> RunAsync(
        System.Diagnostics.ProcessStartInfo start,
        TimeSpan timeout,
        string input = ""
    )
    {
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;

        using var process = System.Diagnostics.Process.Start(start)!;
        try
        {
            // Reading starts before the input is written, or a program that fills an output pipe would block for ever.
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();

            await Task.WhenAll(output, errors).WaitAsync(timeout);
            await process.WaitForExitAsync();
            if (process.ExitCode != 0)
            {
                var excerpt = StorableText.Truncate(await output, MaxQuotedOutputLength);
                throw new InvalidOperationException($"{start.FileName} failed: {await errors}{excerpt}");
            }

            return await output;
        }
        finally
        {
            process.Kill();
        }
    }
}
