using Hangfire;

namespace TestApp;

/// <summary>Methods for plain Hangfire jobs.</summary>
public static class Plain
{
    private static readonly HttpClient Http = new() { Timeout = Timeout.InfiniteTimeSpan };

    public static int Add(int a, int b) => a + b;

    [Queue("critical")]
    public static string Urgent() => "done";

    [AutomaticRetry(Attempts = 2, DelaysInSeconds = [1])]
    public static void Fail() => throw new InvalidOperationException("It failed with password=hunter2");

    [AutomaticRetry(Attempts = 1, DelaysInSeconds = [0], OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public static void FailAndVanish() => throw new InvalidOperationException("It failed.");

    public static Task CallAsync(string url, CancellationToken cancellationToken) =>
        Http.GetAsync($"{url}?job=plain&process={Environment.ProcessId}", cancellationToken);

    [DisableConcurrentExecution(60)]
    public static Task CallAloneAsync(string url, CancellationToken cancellationToken) =>
        CallAsync(url, cancellationToken);
}
