using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;

namespace Tandem.Host;

/// <summary><see cref="JobCriteria"/> as a query string has them.</summary>
internal sealed record JobQuery(
    [FromQuery(Name = "queue")] string? Queue = null,
    [FromQuery(Name = "state")] string? State = null,
    [FromQuery(Name = "kind")] string? Kind = null,
    [FromQuery(Name = "batch")] string? Batch = null,
    [FromQuery(Name = "status")] string? Status = null,
    [FromQuery(Name = "tag")] string? Tag = null,
    [FromQuery(Name = "args")] string? Args = null,
    [FromQuery(Name = "q")] string? Q = null,
    [FromQuery(Name = "uniqueKey")] string? UniqueKey = null,
    [FromQuery(Name = "traceId")] string? TraceId = null,
    [FromQuery(Name = "patternId")] string? PatternId = null,
    [FromQuery(Name = "since")] string? Since = null,
    [FromQuery(Name = "until")] string? Until = null
)
{
    private const int MaxArgsDepth = 32;

    public JobCriteria ToCriteria()
    {
        var criteria = new JobCriteria(
            QueryParameters.TrimOrNull(Queue),
            QueryParameters.Parse("state", State, EnumNames.Parse<JobState>),
            QueryParameters.Parse("status", Status, EnumNames.Parse<JobState>),
            QueryParameters.TrimOrNull(Kind),
            QueryParameters.Parse("batch", Batch, JobRoutes.ParseBatchId),
            QueryParameters.TrimOrNull(Tag),
            QueryParameters.Parse("args", Args, ParseJson),
            QueryParameters.TrimOrNull(Q),
            string.IsNullOrEmpty(UniqueKey) ? null : UniqueKey,
            QueryParameters.TrimOrNull(TraceId),
            QueryParameters.Parse("patternId", PatternId, ParsePatternId),
            QueryParameters.Parse("since", Since, Instants.Parse),
            QueryParameters.Parse("until", Until, Instants.Parse)
        );
        var errors = new FieldErrors();
        criteria.Check(errors);
        errors.ThrowIfAny();
        return criteria;
    }

    private static JsonElement ParseJson(string text) => JsonParser.Parse(Encoding.UTF8.GetBytes(text), MaxArgsDepth);

    private static long ParsePatternId(string text) =>
        Numbers.ParseId(text) ?? throw new FormatException("Must be an error pattern's id.");
}
