using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>Turns a Sentry event into a report. Any field may be missing, null or of another type.</summary>
internal static partial class SentryEvent
{
    private const int MostFrames = 100;

    private static readonly string[] Kept =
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
        // Sentry lists exceptions and frames oldest first.
        var exceptions = json.At("exception").AsList().AsEnumerable().Reverse().Take(10).ToList();
        var thrown = exceptions.FirstOrDefault();
        var message = TextOf(json.At("logentry")) ?? TextOf(json.At("message"));
        var frames = exceptions.SelectMany(FramesOf).DefaultIfEmpty().ToList()
            is [{ ValueKind: JsonValueKind.Object }, ..] own
            ? own
            : FramesOf(json);
        var stack =
            exceptions.Count == 0
                ? Lines(frames)
                : string.Join(
                    "\nCaused by ",
                    exceptions.Select(one =>
                        $"{one.At("type").AsText()}: {one.At("value").AsText()}\n{Lines(FramesOf(one))}"
                    )
                );
        var user = json.At("user");
        return new()
        {
            Id = id,
            OccurredAt = InstantOf(json.At("timestamp")) ?? now,
            Type = SafeValues.Text(thrown.At("type").AsText())
                ?? (
                    exceptions.Count == 0 || thrown.At("mechanism").At("synthetic").ValueKind == JsonValueKind.True
                        ? "Message"
                        : "Error"
                ),
            Code = ErrorCodes.Reported.Id,
            Severity = SeverityOf(json.At("level").AsText()),
            Service = TagOf(json, "service") is { } service && Names.LabelProblem(service) is null ? service : project,
            Message = SafeValues.Text(
                thrown.At("value").AsText()
                    ?? (
                        thrown.At("value").ValueKind is JsonValueKind.Object or JsonValueKind.Array
                            ? thrown.At("value").GetRawText()
                            : thrown.AsText()
                    )
                    ?? message
                    ?? "",
                ErrorReport.LongestMessage
            ),
            Component = "sentry",
            StackTrace = stack == "" ? null : SafeValues.Text(stack, ErrorReport.LongestStack),
            Frames =
            [
                .. exceptions
                    .Skip(1)
                    .Select(cause => cause.At("type").AsText() ?? "")
                    .Concat(OwnOf(frames))
                    .Take(30)
                    .Select(frame => SafeValues.Text(frame)),
            ],
            TraceId = SafeValues.Text(json.At("contexts").At("trace").At("trace_id").AsText()),
            Visit = SafeValues.Text(TagOf(json, "visit")),
            User = SafeValues.Text(user.At("id").AsText() ?? user.At("username").AsText() ?? user.At("email").AsText()),
            Address = user.At("ip_address").AsText() is not "{{auto}}" and var address
                ? SafeValues.Text(address)
                : null,
            Fingerprint = ReportedError.PartsOf(json.At("fingerprint")),
            Context = ContextOf(json, exceptions.Count == 0 ? null : message),
        };
    }

    private static List<JsonElement> FramesOf(JsonElement owner) =>
        [
            .. owner
                .At("stacktrace")
                .At("frames")
                .AsList()
                .AsEnumerable()
                .Reverse()
                .Where(frame => frame.ValueKind == JsonValueKind.Object)
                .Take(MostFrames),
        ];

    private static IEnumerable<string> OwnOf(List<JsonElement> frames) =>
        frames.Exists(frame => frame.At("in_app").ValueKind is JsonValueKind.True or JsonValueKind.False)
            ? frames.Where(frame => frame.At("in_app").ValueKind == JsonValueKind.True).Select(NameOf)
            : StackFrames.OwnIn(Lines(frames));

    private static string? TextOf(JsonElement entry) =>
        entry.AsText() ?? entry.At("formatted").AsText() ?? Format(entry);

    private static string FileOf(JsonElement frame) =>
        frame.At("filename").AsText() ?? frame.At("abs_path").AsText() ?? "";

    private static string NameOf(JsonElement frame) =>
        frame.At("function").AsText() is { } function and not "?"
            ? $"{(frame.At("module").AsText() is { } module ? module + "." : "")}{function}"
            : FileOf(frame).Split('/', '\\')[^1];

    private static string Lines(List<JsonElement> frames) =>
        string.Join(
            '\n',
            frames.Select(frame => $"   at {NameOf(frame)} ({FileOf(frame)}:{frame.At("lineno").AsText()})")
        );

    private static string? TagOf(JsonElement json, string name) =>
        json.At("tags").At(name).AsText()
        ?? json.At("tags")
            .AsList()
            .Select(LooseJson.AsList)
            .Where(pair => pair is [var key, _] && key.AsText() == name)
            .Select(pair => pair[1].AsText())
            .FirstOrDefault();

    private static string? Format(JsonElement entry)
    {
        var values = new Queue<JsonElement>(entry.At("params").AsList());
        return entry.At("message").AsText() is { } template
            ? Placeholder()
                .Replace(template, gap => values.TryDequeue(out var value) ? value.AsText() ?? gap.Value : gap.Value)
            : null;
    }

    private static ErrorSeverity SeverityOf(string? level) =>
        level?.ToLowerInvariant() switch
        {
            "fatal" or "critical" or "50" => ErrorSeverity.Critical,
            "warning" or "warn" or "30" => ErrorSeverity.Warning,
            "info" or "log" or "20" => ErrorSeverity.Info,
            "debug" or "10" => ErrorSeverity.Debug,
            _ => ErrorSeverity.Error,
        };

    // Sentry reads a time without an offset as UTC.
    private static DateTimeOffset? InstantOf(JsonElement json) =>
        double.TryParse(json.AsText(), NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            ? (seconds is > 0 and < 1e11 ? DateTimeOffset.UnixEpoch.AddSeconds(seconds) : null)
        : DateTimeOffset.TryParse(
            json.AsText(),
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var instant
        )
            ? instant.ToUniversalTime()
        : null;

    private static JsonObject ContextOf(JsonElement json, string? message)
    {
        var context = new JsonObject(
            Kept.Select(name => KeyValuePair.Create(name, SafeValues.Json(json.At(name), ErrorReport.LongestMessage)))
                .Where(member => member.Value is not null)
        );
        _ = message is not null && context.TryAdd("message", SafeValues.Text(message, 1000));
        _ =
            json.At("breadcrumbs").AsList() is [_, ..] crumbs
            && context.TryAdd(
                "breadcrumbs",
                new JsonArray([.. crumbs.TakeLast(20).Select(crumb => SafeValues.Json(crumb, 500))])
            );
        return context;
    }

    [GeneratedRegex(@"%[sdrf]|\{\w*\}")]
    private static partial Regex Placeholder();
}
