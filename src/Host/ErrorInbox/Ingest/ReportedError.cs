using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A failure as a REST caller reports it.</summary>
internal sealed record ReportedError(
    string Type,
    string Message,
    string? StackTrace = null,
    ErrorSeverity? Severity = null,
    string? Service = null,
    JsonElement? Context = null,
    JsonElement? Fingerprint = null,
    string? Code = null,
    string? Operation = null,
    DateTimeOffset? OccurredAt = null,
    string? TraceId = null,
    string? Visit = null,
    string? User = null,
    string? Address = null
)
{
    private const int MaxFingerprintParts = 32;

    /// <summary>The parts of a sender's own fingerprint, or null if it has none.</summary>
    public static string[]? ReadFingerprint(JsonElement fingerprint)
    {
        var parts = fingerprint
            .AsList()
            .Take(MaxFingerprintParts)
            .Select(part => SafeValues.Text(part.AsText()))
            .OfType<string>()
            .ToArray();
        return parts.Length > 0 ? parts : null;
    }

    public ErrorReport ToReport(DateTimeOffset now)
    {
        // The trace, visit, user and address may also be in the context, under their usual names.
        var context = Context ?? default;
        return new ErrorReport
        {
            Id = Guid.CreateVersion7(now),
            OccurredAt = OccurredAt ?? now,
            Type = SafeValues.Text(Type),
            Code = SafeValues.Text(Code) ?? ErrorCodes.Reported.Id,
            Severity = Severity ?? ErrorSeverity.Error,
            Service = Service ?? "default",
            Message = SafeValues.Text(Message, ErrorReport.MaxMessageLength),
            Operation = SafeValues.Text(Operation),
            Component = ErrorReport.ReportedOverRest,
            StackTrace = SafeValues.Text(StackTrace, ErrorReport.MaxStackLength),
            TraceId = SafeValues.Text(TraceId ?? context.At("traceId").AsText()),
            Visit = SafeValues.Text(Visit ?? context.At("visit").AsText()) ?? VisitOfSession(context),
            User = SafeValues.Text(User ?? UserIn(context)),
            Address = SafeValues.Text(Address ?? context.At("address").AsText() ?? context.At("ip").AsText()),
            Fingerprint = ReadFingerprint(Fingerprint ?? default),
            Context = ToSafeObject(context),
        };
    }

    // A session's id may be a credential, so only its hash is kept.
    private static string? VisitOfSession(JsonElement context) =>
        context.At("sessionId").AsText() is { } sessionId ? Hashes.ShortSha256(sessionId) : null;

    private static string? UserIn(JsonElement context) =>
        context.At("user").At("id").AsText() ?? context.At("userId").AsText() ?? context.At("user").AsText();

    private static JsonObject ToSafeObject(JsonElement context) =>
        SafeValues.Json(context) switch
        {
            null => [],
            JsonObject members => members,
            JsonNode value => new JsonObject { ["value"] = value },
        };
}
