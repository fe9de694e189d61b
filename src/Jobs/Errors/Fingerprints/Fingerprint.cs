using System.Security.Cryptography;
using System.Text;

namespace Tandem.Jobs;

/// <summary>
/// Decides which failures are the same one: a hash of where a failure occurred, its own frames and its message's shape.
/// </summary>
internal sealed class Fingerprint
{
    // Stored with each pattern. A change to what goes into a fingerprint needs a new version.
    private const string Version = "1";
    private const int HashBytes = 16;

    // All that goes into the hash besides the message.
    private readonly string _identity;

    // Null if the sender chose the fingerprint, which then has no slots.
    private readonly MessageShape? _shape;

    /// <param name="report">The failure.</param>
    /// <param name="framesByStack">A cache of the stack traces read so far. In a storm most are the same.</param>
    public Fingerprint(ErrorReport report, Dictionary<string, string[]>? framesByStack = null)
    {
        var shape = new MessageShape(report.Message.Split(ErrorReport.QuotedReply, 2)[0]);
        var frames = FramesOf(report, framesByStack ?? []);
        _identity = string.Join(
            '\n',
            [report.Service, report.Type, report.Code, report.SqlState, report.Operation, .. frames]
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

    private static IEnumerable<string> FramesOf(ErrorReport report, Dictionary<string, string[]> framesByStack)
    {
        if (report.Frames is not null)
        {
            return StackFrames.Normalize(report.Frames);
        }

        var stack = report.StackTrace ?? "";
        if (!framesByStack.TryGetValue(stack, out var frames))
        {
            frames = [.. StackFrames.Normalize(StackFrames.FindAppFrames(stack))];
            framesByStack[stack] = frames;
        }

        return frames;
    }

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
