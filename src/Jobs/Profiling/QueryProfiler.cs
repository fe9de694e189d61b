namespace Tandem.Jobs;

/// <summary>
/// In Development, profiles each request and job, and warns of a query that is sent once for each item of a list.
/// </summary>
internal sealed partial class QueryProfiler(IHostEnvironment environment, ILoggerFactory loggers)
{
    private const int MinRepeatsToWarn = 10;
    private const int MaxLoggedSqlLength = 500;

    private readonly ILogger _logger = loggers.CreateLogger("Tandem.Queries");

    public bool IsEnabled { get; } = environment.IsDevelopment();

    public async Task RunAsync(string operation, Func<Task> work)
    {
        using var profile = QueryProfile.Start();
        await work();

        if (profile.Slowest is { } slowest && _logger.IsEnabled(LogLevel.Debug))
        {
            var count = profile.Count;
            var time = profile.Time.TotalMilliseconds;
            var sql = SqlForLog(slowest);
            LogProfile(_logger, operation, count, time, slowest.Longest.TotalMilliseconds, sql);
        }

        foreach (var query in profile.Queries.Where(LooksLikeNPlusOne))
        {
            LogRepeated(_logger, operation, query.Count, SqlForLog(query));
        }
    }

    // Tandem's and Hangfire's own queries are nothing that the app could change.
    private static bool LooksLikeNPlusOne(ProfiledQuery query) =>
        query.Count >= MinRepeatsToWarn
        && query.Sql.TrimStart().StartsWith("SELECT ", StringComparison.OrdinalIgnoreCase)
        && !query.Sql.Contains("tandem.", StringComparison.Ordinal)
        && !query.Sql.Contains("hangfire.", StringComparison.Ordinal);

    private static string SqlForLog(ProfiledQuery query) =>
        StorableText.ToSingleLine(StorableText.Truncate(Redactor.Redact(query.Sql), MaxLoggedSqlLength));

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
