using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>Turns a Sentry event into a report. Any field may be missing, null or of another type.</summary>
internal static partial class SentryEvent
{
    private const int MaxBreadcrumbs = 20;
    private const int MaxBreadcrumbLength = 500;
    private const int MaxLogMessageLength = 1000;

    // About the year 5000. A larger number is not in seconds.
    private const double MaxUnixSeconds = 1e11;

    // The members of an event that are copied to the report's context.
    private static readonly string[] ContextMembers =
    [
        "release",
        "environment",
        "transaction",
        "server_name",
        "platform",
        "logger",
        "user",
        "tags",
        "request",
        "extra",
        "contexts",
    ];

    public static ErrorReport ToReport(JsonElement json, Guid id, string project, DateTimeOffset now)
    {
        var stack = new SentryStack(json);
        var stackText = stack.ToText();
        var logMessage = TextOf(json.At("logentry")) ?? TextOf(json.At("message"));
        var user = json.At("user");
        return new ErrorReport
        {
            Id = id,
            OccurredAt = InstantOf(json.At("timestamp")) ?? now,
            Type = TypeOf(stack),
            Code = ErrorCodes.Reported.Id,
            Severity = SeverityOf(json.At("level").AsText()),
            Service = ServiceOf(json) ?? project,
            Message = SafeValues.Text(MessageOf(stack.Thrown) ?? logMessage ?? "", ErrorReport.MaxMessageLength),
            Component = "sentry",
            StackTrace = stackText == "" ? null : SafeValues.Text(stackText, ErrorReport.MaxStackLength),
            Frames = [.. stack.GroupingFrames().Select(frame => SafeValues.Text(frame))],
            OtherFrames = stack.OtherFrames() is [_, ..] others
                ? others.ConvertAll(frame => SafeValues.Text(frame))
                : null,
            TraceId = SafeValues.Text(json.At("contexts").At("trace").At("trace_id").AsText()),
            Visit = SafeValues.Text(TagOf(json, "visit")),
            User = SafeValues.Text(user.At("id").AsText() ?? user.At("username").AsText() ?? user.At("email").AsText()),
            Address = AddressOf(user),
            Fingerprint = ReportedError.ReadFingerprint(json.At("fingerprint")),
            Context = ContextOf(json, stack.HasException ? logMessage : null),
        };
    }

    /// <summary>Null unless the check-in says that its cron job has failed.</summary>
    public static ErrorReport? CheckInToReport(JsonElement json, Guid id, string project, DateTimeOffset now)
    {
        if (json.At("status").AsText() != "error")
        {
            return null;
        }

        var monitor = SafeValues.Text(json.At("monitor_slug").AsText() ?? "unknown");
        return ToReport(json, id, project, now) with
        {
            Type = "CronJobFailed",
            Message = $"The cron job '{monitor}' has failed.",
            Operation = $"cron {monitor}",
        };
    }

    private static string TypeOf(SentryStack stack)
    {
        if (stack.Thrown.At("type").AsText() is { } type)
        {
            return SafeValues.Text(type);
        }

        // An SDK makes up a synthetic exception to give a message a stack trace.
        var isSynthetic = stack.Thrown.At("mechanism").At("synthetic").ValueKind == JsonValueKind.True;
        return stack.HasException && !isSynthetic ? "Error" : "Message";
    }

    private static string? MessageOf(JsonElement exception)
    {
        var value = exception.At("value");
        if (value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
        {
            return value.GetRawText();
        }

        return value.AsText() ?? exception.AsText();
    }

    private static string? ServiceOf(JsonElement json)
    {
        var service = TagOf(json, "service");
        return service is not null && Names.FindLabelError(service) is null ? service : null;
    }

    // "{{auto}}" asks the server to fill in the sender's address, and is none itself.
    private static string? AddressOf(JsonElement user)
    {
        var address = user.At("ip_address").AsText();
        return address == "{{auto}}" ? null : SafeValues.Text(address);
    }

    // Tags are an object, or a list of pairs.
    private static string? TagOf(JsonElement json, string name)
    {
        var tags = json.At("tags");
        if (tags.At(name).AsText() is { } value)
        {
            return value;
        }

        foreach (var tag in tags.AsList())
        {
            var pair = tag.AsList();
            if (pair.Count == 2 && pair[0].AsText() == name)
            {
                return pair[1].AsText();
            }
        }

        return null;
    }

    // A log entry is a text, or an object with either its formatted text or a template and parameters.
    private static string? TextOf(JsonElement entry) =>
        entry.AsText() ?? entry.At("formatted").AsText() ?? FillTemplate(entry);

    private static string? FillTemplate(JsonElement entry)
    {
        if (entry.At("message").AsText() is not { } template)
        {
            return null;
        }

        var parameters = new Queue<JsonElement>(entry.At("params").AsList());
        return Placeholder().Replace(template, placeholder => NextParameter() ?? placeholder.Value);

        string? NextParameter() => parameters.TryDequeue(out var parameter) ? parameter.AsText() : null;
    }

    // The numbers are the levels of Python's logging.
    private static ErrorSeverity SeverityOf(string? level) =>
        level?.ToLowerInvariant() switch
        {
            "fatal" or "critical" or "50" => ErrorSeverity.Critical,
            "warning" or "warn" or "30" => ErrorSeverity.Warning,
            "info" or "log" or "20" => ErrorSeverity.Info,
            "debug" or "10" => ErrorSeverity.Debug,
            _ => ErrorSeverity.Error,
        };

    private static DateTimeOffset? InstantOf(JsonElement timestamp)
    {
        var text = timestamp.AsText();
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds))
        {
            return seconds is > 0 and < MaxUnixSeconds ? DateTimeOffset.UnixEpoch.AddSeconds(seconds) : null;
        }

        // Sentry reads a time without an offset as UTC.
        if (
            DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant)
        )
        {
            return instant.ToUniversalTime();
        }

        return null;
    }

    // The log message is kept here if the report's own message is the exception's.
    private static JsonObject ContextOf(JsonElement json, string? logMessage)
    {
        var context = new JsonObject();
        foreach (var name in ContextMembers)
        {
            if (SafeValues.Json(json.At(name), ErrorReport.MaxMessageLength) is { } value)
            {
                context[name] = value;
            }
        }

        if (logMessage is not null)
        {
            context["message"] = SafeValues.Text(logMessage, MaxLogMessageLength);
        }

        var breadcrumbs = json.At("breadcrumbs").AsList();
        if (breadcrumbs.Count > 0)
        {
            var latest = breadcrumbs.TakeLast(MaxBreadcrumbs);
            context["breadcrumbs"] = new JsonArray([
                .. latest.Select(crumb => SafeValues.Json(crumb, MaxBreadcrumbLength)),
            ]);
        }

        return context;
    }

    [GeneratedRegex(@"%[sdrf]|\{\w*\}")]
    private static partial Regex Placeholder();
}
