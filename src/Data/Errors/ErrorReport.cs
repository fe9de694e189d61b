using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>One failure as the inbox stores it. Secrets have been taken out. This is a stored format.</summary>
internal sealed record ErrorReport
{
    /// <summary>In a message, this begins the quote of a target's reply. Grouping leaves the quote out, since it can be anything.</summary>
    public const string QuotedReply = " Its reply began: ";

    /// <summary>The component of a failure that another program has posted.</summary>
    public const string ReportedOverRest = "rest";

    public const int MaxMessageLength = 8 * 1024;
    public const int MaxStackLength = 32 * 1024;
    public const int MaxLabelLength = 300;

    public required Guid Id { get; init; }

    public required DateTimeOffset OccurredAt { get; init; }

    public required string Type { get; init; }

    public required string Code { get; init; }

    public required ErrorSeverity Severity { get; init; }

    public required string Service { get; init; }

    public required string Message { get; init; }

    public string? SqlState { get; init; }

    public string? Operation { get; init; }

    public string? Component { get; init; }

    public string? StackTrace { get; init; }

    public string? TraceId { get; init; }

    public string? Visit { get; init; }

    public string? User { get; init; }

    public string? Address { get; init; }

    /// <summary>The time from the start of the request, job, poll or handler to its failure.</summary>
    public double? ElapsedMs { get; init; }

    /// <summary>What the whole process allocated in that time.</summary>
    public long? AllocatedBytes { get; init; }

    /// <summary>The parts of a fingerprint that the sender chose instead of Tandem's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Fingerprint { get; init; }

    /// <summary>
    /// The types of the causes, then the app's own frames, if the sender has told those from its libraries' frames.
    /// A fingerprint takes these instead of reading <see cref="StackTrace"/>.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Frames { get; init; }

    /// <summary>Stand in for the app's frames if <see cref="Frames"/> has none: those of a thread, or of libraries.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? OtherFrames { get; init; }

    public JsonObject Context { get; init; } = [];

    /// <summary>Another program names its environment in the context, and this process under <c>system</c>.</summary>
    public string? FindEnvironment() => TextIn(Context, "environment") ?? TextIn(Context["system"], "environment");

    /// <summary>The job whose attempt has failed, if it is one of this app's.</summary>
    public long? FindJobId() => Component == ReportedOverRest ? null : Numbers.ParseId(TextIn(Context["job"], "id"));

    private static string? TextIn(JsonNode? owner, string name) =>
        (owner as JsonObject)?[name] is JsonValue value
            ? StorableText.Truncate(value.ToString(), MaxLabelLength)
            : null;
}
