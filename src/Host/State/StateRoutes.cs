using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class StateRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var state = app.MapGroup("/api/state").WithTags("State").RequirePermission(Permissions.StateWrite, "key");
        state.MapGet("", ListAsync).RequirePermission(Permissions.StateRead).WithSummary("List documents by key");

        var document = state.MapGroup("").WithMetadata(new ConditionalRoute());
        document
            .MapGet("/{key}", GetAsync)
            .RequirePermission(Permissions.StateRead, "key")
            .WithSummary("Read a document, or the value at a path");
        document
            .MapPut("/{key}", PutAsync)
            .ProducesStatuses(200, 201)
            .WithSummary("Write a document, or the value at a path");
        document
            .MapPatch("/{key}", PatchAsync)
            .WithMetadata(new PatchTypes("application/merge-patch+json", "application/json-patch+json"))
            .WithSummary("Apply a JSON Patch or a merge patch");
        document.MapDelete("/{key}", DeleteAsync).WithSummary("Delete a document, or the value at a path");
        document
            .MapPost("/{key}/actions/{action}", ApplyActionAsync)
            .WithMetadata(new BeforeTransaction(ExpectKeyAsync))
            .WithSummary("Apply an atomic action");
        state
            .MapGet("/{key}/history", HistoryAsync)
            .RequirePermission(Permissions.StateRead, "key")
            .WithSummary("List a document's versions, newest first");
        document.MapPost("/{key}/restore", RestoreAsync).WithSummary("Write a past version's value as a new version");
    }

    private static Task ExpectKeyAsync(HttpContext context, UnitOfWork work)
    {
        var key = (string)context.GetRouteValue("key")!;
        work.Locks.ExpectedKeys = Names.FindNameError(key) is null ? [key] : [];
        return Task.CompletedTask;
    }

    private static async Task<Reply<Page<StateSummary>>> ListAsync(
        string? prefix,
        string? values,
        [AsParameters] Paging paging,
        Caller caller,
        StateReader reader
    )
    {
        var withValues = QueryParameters.Parse(nameof(values), values, QueryParameters.ParseFlag) == true;
        return await reader.ListAsync(prefix ?? "", caller.PatternsOf(Permissions.StateRead), withValues, paging);
    }

    private static async Task<RawJsonResult> GetAsync(
        string key,
        string? path,
        string? version,
        string? @default,
        StateReader reader,
        Limits limits
    )
    {
        var target = DocumentPath.Require(path, nameof(path));
        var row = QueryParameters.Parse(nameof(version), version, ParseVersion) is { } pastVersion
            ? await reader.RequireVersionAsync(key, pastVersion)
            : await reader.FindAsync(key);

        var json = row is null ? null : JsonAt(row, target);
        if (json is null)
        {
            if (@default is null)
            {
                throw row is null ? StateErrors.NoSuchDocument(key) : StateErrors.NothingAt(key, target);
            }

            json = ParseDefault(@default, limits);
        }

        var entityTag = row is null ? null : EntityTags.Of(row.Version);
        return new RawJsonResult(Encoding.UTF8.GetBytes(json), entityTag);
    }

    private static async Task<Reply<StateDocument>> PutAsync(
        string key,
        string? path,
        string? ttl,
        Body<JsonElement> body,
        HttpRequest request,
        StateWriter writer
    )
    {
        var edit = StateEdits.For(StateAction.Set, DocumentPath.Require(path, nameof(path)), body.Value);
        var reply = await WriteAsync(key, edit, ttl, request, writer);
        return reply.Value.IsNew ? reply with { Status = StatusCodes.Status201Created } : reply;
    }

    private static Task<Reply<StateDocument>> PatchAsync(
        string key,
        string? ttl,
        Body<JsonElement> body,
        HttpRequest request,
        StateWriter writer,
        Limits limits
    )
    {
        var edit = IsJsonPatch(request, body.Value)
            ? StateEdits.Patch(key, body.Value, limits)
            : StateEdits.Merge(body.Value);
        return WriteAsync(key, edit, ttl, request, writer);
    }

    private static async Task<NoContent> DeleteAsync(string key, string? path, HttpRequest request, StateWriter writer)
    {
        var edit = StateEdits.Delete(key, DocumentPath.Require(path, nameof(path)));
        await WriteAsync(key, edit, ttl: null, request, writer);
        return TypedResults.NoContent();
    }

    private static Task<Reply<StateDocument>> ApplyActionAsync(
        string key,
        string action,
        string? ttl,
        Body<StateActionRequest> body,
        HttpRequest request,
        StateWriter writer
    )
    {
        var stateAction = QueryParameters.Parse(nameof(action), action, EnumNames.Parse<StateAction>)
            ?? throw FieldErrors.Single(nameof(action), "This is required.");
        var edit = StateEdits.For(stateAction, DocumentPath.Require(body.Value.Path, "path"), body.Value.Value);
        return WriteAsync(key, edit, ttl, request, writer);
    }

    private static async Task<Reply<Page<StateVersion>>> HistoryAsync(
        string key,
        [AsParameters] Paging paging,
        StateReader reader
    ) => await reader.HistoryAsync(key, paging);

    private static async Task<Reply<StateDocument>> RestoreAsync(
        string key,
        string? ttl,
        Body<RestoreRequest> body,
        HttpRequest request,
        StateClient client,
        StateWriter writer
    )
    {
        var value = await client.RequireVersionAsync(key, body.Value.Version);
        return await WriteAsync(key, StateEdits.Restore(value), ttl, request, writer);
    }

    private static async Task<Reply<StateDocument>> WriteAsync(
        string key,
        StateEdit edit,
        string? ttl,
        HttpRequest request,
        StateWriter writer
    )
    {
        var expected = Precondition.Of(request);
        var lifetime = QueryParameters.Parse(nameof(ttl), ttl, Durations.Parse);
        var written = await writer.ChangeAsync(key, edit with { Expected = expected, Ttl = lifetime });
        return new Reply<StateDocument>(written) { Version = written.Version };
    }

    /// <summary>The JSON at a path, or null if nothing is there. A whole document is not even parsed.</summary>
    private static string? JsonAt(StateRow row, DocumentPath path)
    {
        if (path.IsRoot)
        {
            return row.Value;
        }

        return path.TryGet(TandemJson.ParseNode(row.Value!), out var value) ? TandemJson.Write(value) : null;
    }

    /// <summary>Tells a JSON Patch from a merge patch, by the content type or else by the body's shape.</summary>
    private static bool IsJsonPatch(HttpRequest request, JsonElement body)
    {
        var contentType = request.ContentType ?? "";
        if (contentType.Contains("merge-patch", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        if (
            contentType.Contains("json-patch", StringComparison.OrdinalIgnoreCase)
            || body.ValueKind == JsonValueKind.Array
        )
        {
            return true;
        }

        // As a merge patch, a scalar would replace the document, and a lone operation would be merged into it. Either
        // is probably a mistake.
        if (body.ValueKind != JsonValueKind.Object || LooksLikeOperation(body))
        {
            throw FieldErrors.Single(
                "",
                "A JSON Patch is an array of operations. To merge this body, send Content-Type: application/merge-patch+json."
            );
        }

        return false;
    }

    private static bool LooksLikeOperation(JsonElement body) =>
        body.TryGetProperty("op", out _) && body.TryGetProperty("path", out _);

    // Quotes are allowed, so that an ETag can be passed as it came.
    private static long ParseVersion(string text) =>
        Numbers.ParseId(text.Trim('"')) ?? throw new FormatException("Must be a whole number.");

    /// <summary>The JSON of the query's default value. Text that is no JSON counts as a string.</summary>
    private static string ParseDefault(string text, Limits limits)
    {
        try
        {
            return TandemJson.Compact(JsonParser.Parse(Encoding.UTF8.GetBytes(text), limits.Nesting));
        }
        catch (FormatException)
        {
            return TandemJson.Write(text);
        }
    }

    private sealed record RestoreRequest(long Version);

    private sealed record StateActionRequest
    {
        public string? Path { get; init; }

        public JsonElement Value { get; init; }
    }
}
