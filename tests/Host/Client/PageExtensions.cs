using Microsoft.Playwright;

namespace Tandem.Tests;

/// <summary>Waits for what a page shows and does.</summary>
internal static class PageExtensions
{
    public static Task WaitForTextAsync(this IPage page, string selector, string text) =>
        Assertions.Expect(page.Locator(selector)).ToHaveTextAsync(text);

    /// <summary>
    /// Waits until the page has dispatched all these events, whose names are separated by spaces. A policy violation
    /// or an uncaught error on the page fails the wait.
    /// </summary>
    public static Task WaitForEventsAsync(this IPage page, string names)
    {
        return Eventually(() => page.EvaluateAsync<string>("heard.join(' ')"), IsComplete, names);

        bool IsComplete(string heard)
        {
            var missing = names.Split(' ').Except(heard.Split(' '));
            return !missing.Any() && !heard.Contains("violation", StringComparison.Ordinal);
        }
    }

    /// <summary>Runs statements in an async function, and returns its result as JSON.</summary>
    public static Task<string> RunAsync(this IPage page, string script) =>
        page.EvaluateAsync<string>($"(async () => {{ {script} }})().then(value => JSON.stringify(value ?? null))")
            .WaitAsync(TestTimeout);

    /// <summary>Lets requests reach the server, and holds their replies until the returned function is called.</summary>
    public static async Task<Func<Task>> HoldRepliesAsync(this IPage page, string glob)
    {
        var arrived = new TaskCompletionSource();
        var released = new TaskCompletionSource();
        await page.RouteAsync(glob, async route =>
        {
            var response = await route.FetchAsync();
            arrived.TrySetResult();
            await released.Task;
            await route.FulfillAsync(new() { Response = response });
        });
        return async () =>
        {
            await arrived.Task.WaitAsync(TestTimeout);
            released.TrySetResult();
        };
    }
}
