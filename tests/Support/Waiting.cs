using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Tandem.Tests;

/// <summary>Waits for a condition, and fails the test if it does not come true in time.</summary>
internal static class Waiting
{
    /// <summary>The limit of any one wait. It is generous, since it only bounds how long a failing test takes.</summary>
    public static readonly TimeSpan TestTimeout = TimeSpan.FromSeconds(
        Numbers.ParseId(Environment.GetEnvironmentVariable("TANDEM_PATIENCE_SECONDS")) ?? 60
    );

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(25);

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

            Assert.True(watch.Elapsed < TestTimeout, $"Gave up waiting for {what}. Last seen: {value}");
            await Task.Delay(CheckInterval);
        }
    }

    public static Task Eventually(
        Func<bool> condition,
        [CallerArgumentExpression(nameof(condition))] string? what = null
    ) => Eventually(() => Task.FromResult(condition()), holds => holds, what);
}
