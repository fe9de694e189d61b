namespace Tandem.Jobs;

/// <summary>In Development, profiles each request and job, and warns of a query that is sent once for each item of a list.</summary>
internal sealed partial class QueryWatch(IHostEnvironment environment, ILoggerFactory loggers)
{
    private const int Suspicious = 10;

    private readonly ILogger _logger = loggers.CreateLogger("Tandem.Queries");

    public bool IsOn { get; } = environment.IsDevelopment();

    public async Task RunAsync(string operation, Func<Task> work)
    {
        using var profile = QueryProfile.Start();
        await work();
        if (profile.Slowest is { } slowest && _logger.IsEnabled(LogLevel.Debug))
        {
            var count = profile.Count;
            var time = profile.Time.TotalMilliseconds;
            var sql = Shown(slowest);
            LogProfile(_logger, operation, count, time, slowest.Longest.TotalMilliseconds, sql);
        }

        foreach (var query in profile.Queries.Where(IsSuspicious))
        {
            LogRepeated(_logger, operation, query.Count, Shown(query));
        }
    }

    private static bool IsSuspicious(ProfiledQuery query) =>
        query.Count >= Suspicious
        && query.Sql.TrimStart().StartsWith("SELECT ", StringComparison.OrdinalIgnoreCase)
        && !query.Sql.Contains("tandem.", StringComparison.Ordinal)
        && !query.Sql.Contains("hangfire.", StringComparison.Ordinal);

    private static string Shown(ProfiledQuery query) =>
        StorableText.OneLine(StorableText.Clip(Redactor.Redact(query.Sql), 500));

    [LoggerMessage(
        LogLevel.Debug,
        "{Operation} sent {Count} queries in {Milliseconds} ms. The slowest took {Longest} ms: {Sql}"
    )]
    private static partial void LogProfile(
        ILogger logger,
        string operation,
        int count,
        double milliseconds,
        double longest,
        string sql
    );

    [LoggerMessage(
        LogLevel.Warning,
        "{Operation} sent the same query {Count} times, which looks like N+1. Load the relation for the whole list instead: {Sql}"
    )]
    private static partial void LogRepeated(ILogger logger, string operation, int count, string sql);
}
