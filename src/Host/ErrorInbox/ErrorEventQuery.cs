using Microsoft.AspNetCore.Mvc;

namespace Tandem.Host;

/// <summary>The filters of the list of error events, as a query string has them.</summary>
internal sealed record ErrorEventQuery(
    [FromQuery(Name = "user")] string? User = null,
    [FromQuery(Name = "traceId")] string? TraceId = null,
    [FromQuery(Name = "jobId")] string? JobId = null,
    [FromQuery(Name = "code")] string? Code = null,
    [FromQuery(Name = "service")] string? Service = null,
    [FromQuery(Name = "environment")] string? Environment = null,
    [FromQuery(Name = "since")] string? Since = null,
    [FromQuery(Name = "until")] string? Until = null
)
{
    public ErrorEventFilter ToFilter() =>
        new(
            QueryParameters.TrimOrNull(User),
            QueryParameters.TrimOrNull(TraceId),
            QueryParameters.Parse("jobId", JobId, ParseJobId),
            QueryParameters.TrimOrNull(Code),
            QueryParameters.TrimOrNull(Service),
            QueryParameters.TrimOrNull(Environment),
            QueryParameters.Parse("since", Since, Instants.Parse)?.UtcDateTime,
            QueryParameters.Parse("until", Until, Instants.Parse)?.UtcDateTime
        );

    private static long ParseJobId(string text) =>
        Numbers.ParseId(text) ?? throw new FormatException("Must be a job's id.");
}
