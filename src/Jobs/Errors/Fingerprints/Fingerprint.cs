using System.Security.Cryptography;
using System.Text;

namespace Tandem.Jobs;

/// <summary>Decides which failures are the same one.</summary>
internal sealed class Fingerprint
{
    // Stored with each pattern. A change to what goes into a fingerprint needs a new version.
    private const string Version = "1";

    private readonly string _identity;
    private readonly MessageShape? _shape;

    /// <param name="report">The failure.</param>
    /// <param name="knownStacks">The frames of stack traces read before. In a storm most are the same.</param>
    public Fingerprint(ErrorReport report, Dictionary<string, string[]>? knownStacks = null)
    {
        var shape = new MessageShape(report.Message);
        _identity = string.Join(
            '\n',
            [
                report.Service,
                report.Type,
                report.Code,
                report.SqlState,
                report.Operation,
                .. FramesOf(report, knownStacks ?? []),
            ]
        );
        Value = Hash($"{_identity}\n{shape}");
        if (report.Fingerprint is [_, ..] custom && !(custom is [var only] && IsDefault(only)))
        {
            Value = Hash(
                TandemJson.Write(custom.Select(part => IsDefault(part) ? Value : part).Prepend(report.Service))
            );
            return;
        }

        _shape = shape;
    }

    public string Value { get; }

    /// <summary>The values that it would have with one more word masked.</summary>
    public List<(string Value, int Evidence)> Slots =>
        field ??= [.. (_shape?.Slots() ?? []).Select(slot => (Hash($"{_identity}\n{slot.Shape}"), slot.Evidence))];

    private static IEnumerable<string> FramesOf(ErrorReport report, Dictionary<string, string[]> known) =>
        report.Frames is { } given
            ? StackFrames.Stable(given)
            : known.GetValueOrDefault(report.StackTrace ?? "")
                ?? (known[report.StackTrace ?? ""] = [.. StackFrames.Stable(StackFrames.OwnIn(report.StackTrace))]);

    private static bool IsDefault(string part) => part.Replace(" ", "", StringComparison.Ordinal) == "{{default}}";

    private static string Hash(string text) =>
        $"{Version}:{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16)}";
}
