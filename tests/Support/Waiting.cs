using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Tandem.Tests;

internal static class Waiting
{
    /// <summary>Generous, since it only bounds how long a failing test takes.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(
        Numbers.ParseId(Environment.GetEnvironmentVariable("TANDEM_PATIENCE_SECONDS")) ?? 60
    );

    public static async Task<T> Eventually<T>(
        Func<Task<T>> read,
        Func<T, bool> condition,
        [CallerArgumentExpression(nameof(condition))] string? what = null
    )
    {
        var watch = Stopwatch.StartNew();
        while (true)
        {
            var value = await read();
            if (condition(value))
            {
                return value;
            }

            Assert.True(watch.Elapsed < Patience, $"Gave up waiting for {what}. Last seen: {value}");
            await Task.Delay(25);
        }
    }

    public static Task Eventually(
        Func<bool> condition,
        [CallerArgumentExpression(nameof(condition))] string? what = null
    ) => Eventually(() => Task.FromResult(condition()), holds => holds, what);
}
