using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>
/// The routes that read and manage the error inbox. A caller's permissions hold for certain services.
/// </summary>
internal static class ErrorRoutes
{
    private const int DefaultTrendHours = 24;
    private const int MaxTrendHours = 720;

    private static readonly (string Verb, PatternStatus Status)[] StatusByVerb =
    [
        ("acknowledge", PatternStatus.Acknowledged),
        ("resolve", PatternStatus.Resolved),
        ("mute", PatternStatus.Muted),
        ("reopen", PatternStatus.Open),
    ];

    public static void Map(IEndpointRouteBuilder app)
    {
        var errors = app.MapGroup("/api/errors").WithTags("Errors").RequirePermission(Permissions.ErrorsRead);
        errors.MapGet("/patterns", ListPatternsAsync).WithSummary("List error patterns");
        errors
            .MapGet("/patterns/{id}", GetPatternAsync)
            .WithSummary("Read a pattern with its trend, those affected and suggestions");
        errors.MapGet("/patterns/{id}/events", ListEventsAsync).WithSummary("List a pattern's samples, newest first");
        errors
            .MapPost("/patterns/{id}/merge", MergeAsync)
            .RequirePermission(Permissions.ErrorsWrite)
            .WithSummary("Merge other patterns into this one");
        errors
            .MapDelete("/patterns/{id}", DeletePatternAsync)
            .RequirePermission(Permissions.ErrorsWrite)
            .WithSummary("Delete a pattern with its events");
        errors.MapGet("/events", SearchEventsAsync).WithSummary("List error events, newest first");
        errors.MapGet("/events/{id}", GetEventAsync).WithSummary("Read an error event with those that are correlated");
        errors.MapGet("/stats", GetStatisticsAsync).WithSummary("Add up the inbox, with an hourly trend");
        errors.MapGet("/codes", ListCodes).WithSummary("List the error codes");
        foreach (var (verb, status) in StatusByVerb)
        {
            MapStatusChange(errors, verb, status);
        }
    }

    private static void MapStatusChange(RouteGroupBuilder errors, string verb, PatternStatus status)
    {
        var handler = async Task<Reply<ErrorPattern>> (
            string id,
            Body<StatusChange> body,
            Caller caller,
            ErrorInbox inbox
        ) => await inbox.SetStatusAsync(id, status, body.Value.Note, caller);
        errors
            .MapPost($"/patterns/{{id}}/{verb}", handler)
            .RequirePermission(Permissions.ErrorsWrite)
            .WithSummary($"Mark a pattern as {EnumNames.Of(status)}");
    }

    private static Reply<Page<ErrorCode>> ListCodes([AsParameters] Paging paging, ErrorCatalog catalog)
    {
        PageRequest page = paging;
        return page.PageOf(catalog.Codes, code => code.Id);
    }

    private static async Task<Reply<Page<ErrorPattern>>> ListPatternsAsync(
        string? status,
        string? service,
        string? severity,
        string? q,
        string? sort,
        [AsParameters] Paging paging,
        Caller caller,
        ErrorInbox inbox
    )
    {
        var filter = new PatternFilter(
            QueryParameters.Parse(nameof(status), status, EnumNames.Parse<PatternStatus>),
            QueryParameters.TrimOrNull(service),
            QueryParameters.Parse(nameof(severity), severity, EnumNames.Parse<ErrorSeverity>),
            QueryParameters.TrimOrNull(q),
            QueryParameters.Parse(nameof(sort), sort, EnumNames.Parse<PatternOrder>) ?? PatternOrder.Newest
        );
        return await inbox.ListPatternsAsync(filter, paging, caller);
    }

    private static async Task<Reply<JsonObject>> GetPatternAsync(string id, Caller caller, ErrorInbox inbox)
    {
        var detail = await inbox.GetDetailAsync(id, caller);
        var pattern = JsonSerializer.SerializeToNode(detail.Pattern, TandemJson.Options)!.AsObject();
        return AddMembers(
            pattern,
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
        ErrorInbox inbox
    )
    {
        var pattern = await inbox.RequirePatternAsync(id, caller);
        var events = await inbox.ListEventsAsync(pattern, paging);
        return events.Select(ErrorInbox.Describe);
    }

    private static async Task<Reply<Page<JsonObject>>> SearchEventsAsync(
        [AsParameters] ErrorEventQuery query,
        [AsParameters] Paging paging,
        Caller caller,
        ErrorInbox inbox
    )
    {
        var events = await inbox.SearchEventsAsync(query.ToFilter(), paging, caller);
        return events.Select(ErrorInbox.Describe);
    }

    private static async Task<NoContent> DeletePatternAsync(string id, Caller caller, ErrorInbox inbox)
    {
        await inbox.DeletePatternAsync(id, caller);
        return TypedResults.NoContent();
    }

    private static async Task<Reply<ErrorPattern>> MergeAsync(
        string id,
        Body<Merge> body,
        Caller caller,
        ErrorInbox inbox
    ) => await inbox.MergeAsync(id, body.Value.Ids.SelectArray(Numbers.Format), caller);

    private static async Task<Reply<JsonObject>> GetEventAsync(
        string id,
        Caller caller,
        ErrorInbox inbox,
        FixSuggestions suggestions
    )
    {
        var (row, report) = await inbox.RequireEventAsync(id, caller);
        var correlation = await inbox.CorrelateAsync(row, caller);
        var details = new
        {
            correlatedBy = correlation.By,
            correlated = correlation.Events,
            rootCauseId = correlation.RootCauseId,
            suggestions = suggestions.For(report.Code, report.SqlState, report.Type),
        };
        return AddMembers(ErrorInbox.Describe(row), details);
    }

    private static async Task<Reply<ErrorStatistics>> GetStatisticsAsync(string? hours, Caller caller, ErrorInbox inbox)
    {
        var trendHours = QueryParameters.TrimOrNull(hours) is { } text ? Numbers.ParseId(text) : DefaultTrendHours;
        if (trendHours is null or < 1 or > MaxTrendHours)
        {
            throw FieldErrors.Single(nameof(hours), $"Must be a whole number from 1 to {MaxTrendHours}.");
        }

        return await inbox.GetStatisticsAsync(caller, (int)trendHours.Value);
    }

    private static JsonObject AddMembers(JsonObject json, object members)
    {
        foreach (var member in TandemJson.ToElement(members).EnumerateObject())
        {
            json[member.Name] = TandemJson.ParseNode(member.Value);
        }

        return json;
    }

    private sealed record StatusChange(string? Note = null);

    private sealed record Merge(IReadOnlyList<long> Ids);
}
