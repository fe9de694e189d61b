using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>Takes secrets out of text and JSON before they reach a log, a reply, the dashboard or the inbox.</summary>
internal static class Redactor
{
    public const string Mask = "[redacted]";

    private const string Secret = "passw(?:or)?d|passphrase|pwd|token|api[-_ ]?key|admin[-_ ]?key|secret|private[-_ ]?key|access[-_ ]?key|credential|sess(?:ion_?)?id|(?-i:[A-Z]_(?:PASS|KEY))";
    private const string WholeLineSecret = "authorization|cookie";

    private const string SecretHeader = @"\bx-[\w-]*(?:auth|key|signature|session)|subscription-key|\bauth(?:entication)?\b";

    // Matching takes linear time whatever the text, which often comes from outside.
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking;

    private const int ShortestRemembered = 256;

    // Long texts that held no secret, placed by their length. A storm repeats a few stack traces, and scanning one is the dearest step of a report.
    private static readonly string?[] KnownClean = new string[64];

    private static readonly SearchValues<char> NameLetters = SearchValues.Create("abcdefghijklmnopqrstuvwxyz_-.:");
    private static readonly Regex SecretName = new($"{Secret}|{WholeLineSecret}|{SecretHeader}", Options);

    // One way for a secret to stand in text on each line. Where its end cannot be told, the rest of the line goes with it.
    private static readonly Regex SecretInText = new(
        $$"""
        (?<keep>(?:{{WholeLineSecret}})\\?["']?\s*[=:]\s*)(?:\\"[^"]*\\"|"(?:[^"\\]|\\.)*"|[^\r\n]+)
        (?<keep>[?&][\w.%-]*(?:{{Secret}})[\w.%\[\]-]*=)[^\s&"']+
        (?<keep>(?:password|pwd)\s*=\s*)(?:"(?:[^"]|"")*"|'(?:[^']|'')*'|[^;\r\n]+)
        (?<keep>(?:{{Secret}})[\w-]*\\?["']?\s*(?:=>|[=:])\s*)(?:\\"[^"]*\\"|"(?:[^"\\]|\\.)*"|b?'[^']*'|\[redacted\]|[\[{][^\r\n]*|[^\s;&,"']+)
        (?<keep>[?&](?:key|sig|signature|code|auth|x-amz-signature)=)[^\s&"']+
        (?<keep>://[^\s/:@]*:)[^\s/]+(?<next>@)
        (?<keep>://)[^\s/:@]+(?<next>@)
        (?<keep>\b(?:bearer|basic) )[\w.~+/=-]{16,}
        (?<keep>--(?:{{Secret}}) +|\bpass=)[^\s;&]+
        (?<keep><(?:{{Secret}})>)[^<]+
        \beyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*
        \b(?:tdm|whsec)_[\w+/=]{16,}
        -----BEGIN [A-Z ]*PRIVATE KEY-----[^-]*(?:-----END [A-Z ]*PRIVATE KEY-----)?
        """.ReplaceLineEndings("|"),
        Options);

    public static bool IsSecretName(string name) => SecretName.IsMatch(name);

    /// <summary>A quick test on serialized JSON: false means that redacting would change nothing.</summary>
    public static bool MayHoldSecret(string json) => SecretName.IsMatch(json) || SecretInText.IsMatch(json);

    public static string Redact(string text)
    {
        if (text.Length is < ShortestRemembered or > ErrorReport.LongestStack)
        {
            return SecretInText.Replace(text, Masked);
        }

        ref var known = ref KnownClean[text.Length % KnownClean.Length];
        if (known == text)
        {
            return text;
        }

        var redacted = SecretInText.Replace(text, Masked);
        known = redacted == text ? text : known;
        return redacted;
    }

    /// <summary>A copy in which members with a secret's name, and secrets inside strings, are masked at every depth.</summary>
    public static JsonNode? Redact(JsonNode? node) => node switch
    {
        JsonObject members => new JsonObject(members.Select(member =>
            KeyValuePair.Create(member.Key, member.Value is not null && IsSecretName(member.Key) ? Mask : Redact(member.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Redact)]),
        JsonValue value when value.GetValueKind() == JsonValueKind.String => Redact(value.Deserialize<string>()!),
        _ => node?.DeepClone(),
    };

    private static string Masked(Match match)
    {
        var keep = match.Groups["keep"].Value;
        return IsName(keep, match.ValueSpan[keep.Length..]) ? match.Value : $"{keep}{Mask}{match.Groups["next"].Value}";
    }

    // Such as the event password:reset.
    private static bool IsName(string before, ReadOnlySpan<char> value) =>
        before is [.., not ('"' or '\''), ':'] && !before.StartsWith("://", StringComparison.Ordinal) && !value.IsEmpty && !value.ContainsAnyExcept(NameLetters);
}
