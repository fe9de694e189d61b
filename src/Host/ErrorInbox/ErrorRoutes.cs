using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>Permissions on errors are narrowed by service.</summary>
internal static class ErrorRoutes
{
    private static readonly (string Verb, PatternStatus Status)[] Verbs =
    [
        ("acknowledge", PatternStatus.Acknowledged),
        ("resolve", PatternStatus.Resolved),
        ("mute", PatternStatus.Muted),
        ("reopen", PatternStatus.Open),
    ];

    public static void Map(IEndpointRouteBuilder app)
    {
        var errors = app.MapGroup("/api/errors").WithTags("Errors").Needs(Permissions.ErrorsRead);
        errors.MapGet("/patterns", ListPatternsAsync).WithSummary("List error patterns");
        errors
            .MapGet("/patterns/{id}", GetPatternAsync)
            .WithSummary("Read a pattern with its trend, those affected and suggestions");
        errors.MapGet("/patterns/{id}/events", ListEventsAsync).WithSummary("List a pattern's samples, newest first");
        errors
            .MapPost("/patterns/{id}/merge", MergeAsync)
            .Needs(Permissions.ErrorsWrite)
            .WithSummary("Merge other patterns into this one");
        errors.MapGet("/events/{id}", GetEventAsync).WithSummary("Read an error event with those that are correlated");
        errors.MapGet("/stats", GetStatisticsAsync).WithSummary("Add up the inbox, with an hourly trend");
        errors.MapGet("/codes", ListCodes).WithSummary("List the error codes");
        foreach (var (verb, status) in Verbs)
        {
            errors
                .MapPost(
                    $"/patterns/{{id}}/{verb}",
                    async Task<Reply<ErrorPattern>> (
                        string id,
                        Body<StatusChange> body,
                        Caller caller,
                        ErrorInbox inbox
                    ) => await inbox.SetStatusAsync(id, status, body.Value.Note, caller)
                )
                .Needs(Permissions.ErrorsWrite)
                .WithSummary($"Mark a pattern as {Words.Of(status)}");
        }
    }

    private static Reply<Page<ErrorCode>> ListCodes([AsParameters] Paging paging, ErrorCatalog catalog) =>
        ((PageRequest)paging).Of(catalog.Codes, code => code.Id);

    private static async Task<Reply<Page<ErrorPattern>>> ListPatternsAsync(
        string? status,
        string? service,
        string? severity,
        string? q,
        string? sort,
        [AsParameters] Paging paging,
        Caller caller,
        Database database
    )
    {
        var filter = new PatternFilter(
            Query.Parse(nameof(status), status, Words.Parse<PatternStatus>),
            Query.Text(service),
            Query.Parse(nameof(severity), severity, Words.Parse<ErrorSeverity>),
            Query.Text(q),
            Query.Parse(nameof(sort), sort, Words.Parse<PatternOrder>) ?? default
        );
        return await PatternStore.ListAsync(database, filter, caller.PatternsOf(Permissions.ErrorsRead), paging);
    }

    private static async Task<Reply<JsonObject>> GetPatternAsync(string id, Caller caller, ErrorInbox inbox)
    {
        var detail = await inbox.DetailAsync(id, caller);
        return Extend(
            JsonSerializer.SerializeToNode(detail.Pattern, TandemJson.Options)!.AsObject(),
            new
            {
                detail.Users,
                detail.Addresses,
                detail.Trend,
                detail.Suggestions,
            }
        );
    }

    private static async Task<Reply<Page<JsonObject>>> ListEventsAsync(
        string id,
        [AsParameters] Paging paging,
        Caller caller,
        ErrorInbox inbox,
        Database database
    ) =>
        (await ErrorStore.ListAsync(database, (await inbox.RequireAsync(id, caller)).Id, paging)).Select(
            ErrorInbox.Describe
        );

    private static async Task<Reply<ErrorPattern>> MergeAsync(
        string id,
        Body<Merge> body,
        Caller caller,
        ErrorInbox inbox
    ) => await inbox.MergeAsync(id, body.Value.Ids.SelectArray(Numbers.Text), caller);

    private static async Task<Reply<JsonObject>> GetEventAsync(
        string id,
        Caller caller,
        ErrorInbox inbox,
        FixSuggestions suggestions,
        Database database
    )
    {
        var row = (Guid.TryParse(id, out var key) ? await ErrorStore.FindAsync(database, key) : null)
            ?? throw TandemException.NotFound("error event", id);
        var report = TandemJson.Read<ErrorReport>(row.Report);
        caller.Require(Permissions.ErrorsRead, report.Service);
        var (by, correlated, rootCauseId) = await inbox.CorrelateAsync(row, caller);
        return Extend(
            ErrorInbox.Describe(row),
            new
            {
                correlatedBy = by,
                correlated,
                rootCauseId,
                suggestions = suggestions.For(report.Code, report.SqlState, report.Type),
            }
        );
    }

    private static async Task<Reply<ErrorStatistics>> GetStatisticsAsync(
        string? hours,
        Caller caller,
        ErrorInbox inbox
    ) =>
        await inbox.StatisticsAsync(
            caller,
            Numbers.ParseId(Query.Text(hours) ?? "24") is >= 1 and <= 720 and var span
                ? (int)span!
                : throw FieldErrors.Single(nameof(hours), "Must be a whole number from 1 to 720.")
        );

    private static JsonObject Extend(JsonObject json, object more)
    {
        foreach (var member in TandemJson.ToElement(more).EnumerateObject())
        {
            json[member.Name] = TandemJson.Node(member.Value);
        }

        return json;
    }

    private sealed record StatusChange(string? Note = null);

    private sealed record Merge(IReadOnlyList<long> Ids);
}
