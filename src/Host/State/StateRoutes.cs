using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class StateRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var state = app.MapGroup("/api/state").WithTags("State").Needs(Permissions.StateWrite, "key");
        state.MapGet("", ListAsync).Needs(Permissions.StateRead).WithSummary("List documents by key");
        state
            .MapGet("/{key}", GetAsync)
            .Needs(Permissions.StateRead, "key")
            .WithSummary("Read a document, or the value at a path");
        state.MapPut("/{key}", PutAsync).Answers(200, 201).WithSummary("Write a document, or the value at a path");
        state.MapPatch("/{key}", PatchAsync).WithSummary("Apply a JSON Patch or a merge patch");
        state.MapDelete("/{key}", DeleteAsync).WithSummary("Delete a document, or the value at a path");
        state.MapPost("/{key}/actions/{action}", ActAsync).WithSummary("Apply an atomic action");
        state
            .MapGet("/{key}/history", HistoryAsync)
            .Needs(Permissions.StateRead, "key")
            .WithSummary("List a document's versions, newest first");
        state.MapPost("/{key}/restore", RestoreAsync).WithSummary("Write a past version's value as a new version");
    }

    private static async Task<Reply<Page<StateSummary>>> ListAsync(
        string? prefix,
        [AsParameters] Paging paging,
        Caller caller,
        Database database
    ) => await StateStore.ListAsync(database, prefix ?? "", caller.PatternsOf(Permissions.StateRead), paging);

    private static async Task<BareJson> GetAsync(
        string key,
        string? path,
        string? version,
        string? @default,
        StateReader reader,
        Database database,
        Limits limits
    )
    {
        var place = DocumentPath.Require(path, nameof(path));
        var row = Query.Parse(nameof(version), version, ParseVersion) is { } wanted
            ? await StateStore.FindVersionAsync(database, key, wanted) ?? throw StateClient.NoSuchVersion(key, wanted)
            : await reader.FindAsync(key);
        var json =
            row is null || place.IsRoot ? row?.Value
            : place.TryGet(TandemJson.Node(row.Value!), out var value) ? TandemJson.Write(value)
            : null;
        json ??= @default is not null
            ? JsonOrText(@default, limits)
            : throw (row is null ? TandemException.NotFound("document", key) : StateEdits.NothingAt(key, place));
        return new(Encoding.UTF8.GetBytes(json), row is null ? null : EntityTags.Of(row.Version));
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
        var reply = await WriteAsync(
            key,
            StateEdits.For(StateAction.Set, DocumentPath.Require(path, nameof(path)), body.Value),
            ttl,
            request,
            writer
        );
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
        var isMerge = request.ContentType?.Contains("merge-patch", StringComparison.OrdinalIgnoreCase) == true;
        var isPatch =
            !isMerge
            && (
                request.ContentType?.Contains("json-patch", StringComparison.OrdinalIgnoreCase) == true
                || body.Value.ValueKind == JsonValueKind.Array
            );

        // Without a patch's content type, a scalar would replace the document, and a lone operation would be merged into it.
        if (
            !isMerge
            && !isPatch
            && (
                body.Value.ValueKind != JsonValueKind.Object
                || (body.Value.TryGetProperty("op", out _) && body.Value.TryGetProperty("path", out _))
            )
        )
        {
            throw FieldErrors.Single(
                "",
                "A JSON Patch is an array of operations. To merge this body, send Content-Type: application/merge-patch+json."
            );
        }

        return WriteAsync(
            key,
            isPatch ? StateEdits.Patch(key, body.Value, limits) : StateEdits.Merge(body.Value),
            ttl,
            request,
            writer
        );
    }

    private static async Task<NoContent> DeleteAsync(string key, string? path, HttpRequest request, StateWriter writer)
    {
        await WriteAsync(key, StateEdits.Delete(key, DocumentPath.Require(path, nameof(path))), null, request, writer);
        return TypedResults.NoContent();
    }

    private static Task<Reply<StateDocument>> ActAsync(
        string key,
        string action,
        string? ttl,
        Body<StateActionRequest> body,
        HttpRequest request,
        StateWriter writer
    )
    {
        var wanted = Query.Parse(nameof(action), action, Words.Parse<StateAction>)
            ?? throw FieldErrors.Single(nameof(action), "This is required.");
        return WriteAsync(
            key,
            StateEdits.For(wanted, DocumentPath.Require(body.Value.Path, "path"), body.Value.Value),
            ttl,
            request,
            writer
        );
    }

    private static async Task<Reply<Page<StateVersion>>> HistoryAsync(
        string key,
        [AsParameters] Paging paging,
        Database database
    )
    {
        PageRequest page = paging;
        var versions = await StateStore.HistoryAsync(database, key, page);
        return versions.Items.Count == 0 && page.Cursor is null
            ? throw TandemException.NotFound("document", key)
            : versions.Select(StateVersion.From);
    }

    private static async Task<Reply<StateDocument>> RestoreAsync(
        string key,
        string? ttl,
        Body<RestoreRequest> body,
        HttpRequest request,
        StateClient client,
        StateWriter writer
    ) =>
        await WriteAsync(
            key,
            StateEdits.Replace(await client.RequireVersionAsync(key, body.Value.Version)),
            ttl,
            request,
            writer
        );

    private static async Task<Reply<StateDocument>> WriteAsync(
        string key,
        StateEdit edit,
        string? ttl,
        HttpRequest request,
        StateWriter writer
    )
    {
        var written = await writer.ChangeAloneAsync(
            key,
            edit with
            {
                Expected = Precondition.Of(request),
                Ttl = Query.Parse(nameof(ttl), ttl, Durations.Parse),
            }
        );
        return new(written) { Version = written.Version };
    }

    private static long ParseVersion(string text) =>
        Numbers.ParseId(text.Trim('"')) ?? throw new FormatException("Must be a whole number.");

    private static string JsonOrText(string text, Limits limits)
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
