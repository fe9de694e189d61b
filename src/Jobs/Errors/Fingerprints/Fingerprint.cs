using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>
/// Decides which failures are the same one: a hash of where a failure occurred, its own frames, its cause and its message's
/// shape.
/// </summary>
internal sealed partial class Fingerprint
{
    // Stored with each pattern. A change to what goes into a fingerprint must keep the former one, as Legacy does.
    private const string Version = "1";
    private const int HashBytes = 16;

    // All that goes into the hash besides the message.
    private readonly string _identity;

    // Null if the sender chose the fingerprint, which then has no slots.
    private readonly MessageShape? _shape;

    private Fingerprint(ErrorReport report, string message, IEnumerable<string> site)
    {
        var shape = new MessageShape(message);
        _identity = string.Join(
            '\n',
            [report.Service, report.Type, report.Code, report.SqlState, report.Operation, .. site]
        );

        var defaultValue = HashWithIdentity(shape.ToString());
        if (report.Fingerprint is { } customParts && ReplacesDefault(customParts))
        {
            var parts = customParts.Select(part => IsDefaultPlaceholder(part) ? defaultValue : part);
            Value = Hash(TandemJson.Write(parts.Prepend(report.Service)));
            return;
        }

        Value = defaultValue;
        _shape = shape;
    }

    public string Value { get; }

    /// <summary>The values that it would have with one more word masked. See <see cref="Slot"/>.</summary>
    public List<(string Value, int RequiredEvidence)> Slots => field ??= HashSlots();

    /// <summary>
    /// The fingerprint that release 0.1.0 gave this failure, if that is another. It saw no cause, no status and fewer
    /// frames. The patterns that it stored are found by this one.
    /// </summary>
    public Fingerprint? Legacy { get; private init; }

    /// <param name="report">The failure.</param>
    /// <param name="stacks">A cache of the stack traces read so far. In a storm most are the same.</param>
    public static Fingerprint Of(ErrorReport report, Dictionary<string, StackSummary>? stacks = null)
    {
        stacks ??= [];
        var message = report.Message.Split(ErrorReport.QuotedReply, 2)[0];
        var stack = Summarize(report.StackTrace ?? "", stacks);
        string[] frames = report.Frames is null ? stack.AppFrames : [.. StackFrames.Normalize(report.Frames)];
        var legacy = new Fingerprint(report, message, frames);

        var (text, embeddedStack) = EmbeddedStack.Split(message);
        var embedded = Summarize(embeddedStack, stacks);
        string[] details =
        [
            .. FurtherFrames(report, stack),
            .. embedded.AppFrames,
            .. embedded.OtherAppFrames,
            stack.Cause,
            embedded.Cause,
            TargetStatus().Match(text).Groups[1].Value,
        ];
        details = Array.FindAll(details, detail => detail != "");
        return details.Length == 0 && text == message
            ? legacy
            : new Fingerprint(report, text, [.. frames, .. details]) { Legacy = legacy };
    }

    private static StackSummary Summarize(string stack, Dictionary<string, StackSummary> stacks)
    {
        if (!stacks.TryGetValue(stack, out var summary))
        {
            summary = new StackSummary(stack);
            stacks[stack] = summary;
        }

        return summary;
    }

    private static IEnumerable<string> FurtherFrames(ErrorReport report, StackSummary stack)
    {
        if (report.Frames is not null)
        {
            return StackFrames.Normalize(report.OtherFrames ?? []);
        }

        // For a failure in this process, the operation says where it was better than a library's frames do.
        var hasAppFrames = stack.AppFrames.Length > 0 || stack.OtherAppFrames.Length > 0;
        return hasAppFrames || report.Component != ErrorReport.ReportedOverRest
            ? stack.OtherAppFrames
            : stack.LibraryFrames;
    }

    // Other numbers in a message are values, but this one says what happened.
    [GeneratedRegex(@"\b(?:answered|status code) ([345][0-9][0-9])\b")]
    private static partial Regex TargetStatus();

    private static bool ReplacesDefault(IReadOnlyList<string> parts) =>
        parts.Count > 1 || (parts.Count == 1 && !IsDefaultPlaceholder(parts[0]));

    private static bool IsDefaultPlaceholder(string part) =>
        part.Replace(" ", "", StringComparison.Ordinal) == "{{default}}";

    private static string Hash(string text)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return $"{Version}:{Convert.ToHexStringLower(hash, 0, HashBytes)}";
    }

    private string HashWithIdentity(string shape) => Hash($"{_identity}\n{shape}");

    private List<(string Value, int RequiredEvidence)> HashSlots()
    {
        if (_shape is null)
        {
            return [];
        }

        return [.. _shape.Slots().Select(slot => (HashWithIdentity(slot.Shape), slot.RequiredEvidence))];
    }
}
