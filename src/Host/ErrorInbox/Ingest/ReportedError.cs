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
    public ErrorReport ToReport(DateTimeOffset now)
    {
        var context = Context ?? default;
        return new()
        {
            Id = Guid.CreateVersion7(now),
            OccurredAt = OccurredAt ?? now,
            Type = SafeValues.Text(Type),
            Code = SafeValues.Text(Code) ?? ErrorCodes.Reported.Id,
            Severity = Severity ?? ErrorSeverity.Error,
            Service = Service ?? "default",
            Message = SafeValues.Text(Message, ErrorReport.LongestMessage),
            Operation = SafeValues.Text(Operation),
            Component = "rest",
            StackTrace = SafeValues.Text(StackTrace, ErrorReport.LongestStack),
            TraceId = Label(TraceId, "traceId"),
            Visit = Label(Visit, "visit")
                ?? (context.At("sessionId").AsText() is { } session ? Hashes.Short(session) : null),
            User = Label(User ?? context.At("user").At("id").AsText(), "userId", "user"),
            Address = Label(Address, "address", "ip"),
            Fingerprint = PartsOf(Fingerprint ?? default),
            Context = SafeValues.Json(context) is { } safe ? safe as JsonObject ?? new() { ["value"] = safe } : [],
        };

        string? Label(string? given, params string[] names) =>
            SafeValues.Text(
                given ?? names.Select(name => context.At(name).AsText()).FirstOrDefault(text => text is not null)
            );
    }

    public static string[]? PartsOf(JsonElement fingerprint) =>
        fingerprint.AsList().Take(32).Select(part => SafeValues.Text(part.AsText())).OfType<string>().ToArray()
            is [_, ..] parts
            ? parts
            : null;
}
