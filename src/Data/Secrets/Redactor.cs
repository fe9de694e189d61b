using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>
/// Masks secrets in text and JSON that a log, a reply, the dashboard or the inbox will show. What counts as a secret is
/// a guess, so a masked value must never be used, compared or written back in place of the true one.
/// </summary>
/// <remarks>The text often comes from outside, so every finder takes linear time whatever it is given.</remarks>
internal static class Redactor
{
    public const string Mask = "[redacted]";

    private const int MinCachedLength = 256;

    // Long texts that held no secret, placed by their length. An error storm repeats a few stack traces, and without
    // this cache, scanning them would be the most expensive step of a report.
    private static readonly string?[] KnownClean = new string[64];

    public static string Redact(string text)
    {
        if (text.Length is < MinCachedLength or > ErrorReport.MaxStackLength)
        {
            return MaskSecrets(text);
        }

        var slot = text.Length % KnownClean.Length;
        if (KnownClean[slot] == text)
        {
            return text;
        }

        var redacted = MaskSecrets(text);
        if (redacted == text)
        {
            KnownClean[slot] = text;
        }

        return redacted;
    }

    /// <summary>
    /// A copy in which members with a secret's name, and secrets inside strings, are masked at every depth.
    /// </summary>
    public static JsonNode? Redact(JsonNode? node) =>
        node switch
        {
            JsonObject members => RedactMembers(members),
            JsonArray items => RedactItems(items),
            JsonValue value when value.GetValueKind() == JsonValueKind.String => Redact(value.Deserialize<string>()!),
            _ => node?.DeepClone(),
        };

    /// <summary>Masks serialized JSON. JSON without a secret comes back as it is.</summary>
    public static string RedactJson(string json)
    {
        if (!MayHoldSecret(json))
        {
            return json;
        }

        var whole = TandemJson.ParseNode(json);
        var masked = Redact(whole);
        return JsonComparison.AreEqual(whole, masked) ? json : TandemJson.Write(masked);
    }

    /// <summary>Where the secrets in a text are, in order and without overlaps.</summary>
    public static List<TextRange> FindSecrets(string text)
    {
        var found = FindInPlainText(text);
        if (UnescapedText.HasEscapes(text))
        {
            var unescaped = new UnescapedText(text);
            found.AddRange(FindInPlainText(unescaped.Text).Select(unescaped.ToOriginal));
        }

        return found.Count < 2 ? found : MergeOverlapping(found);
    }

    private static List<TextRange> FindInPlainText(string text)
    {
        List<TextRange> found = [];
        LabelledSecrets.Find(text, found);
        SecretForms.Find(text, found);
        UrlCredentials.Find(text, found);
        ProviderKeys.Find(text, found);
        return found;
    }

    // Spares most JSON the parsing. An escape can hide a secret's start from a scan of the serialized text.
    private static bool MayHoldSecret(string json) =>
        json.Contains('\\')
        || SecretNames.IsSecret(json)
        || LabelledSecrets.HasLabel(json)
        || FindSecrets(json).Count > 0;

    private static JsonObject RedactMembers(JsonObject members)
    {
        // Headers and environment variables often come as {"name": "DB_PASSWORD", "value": "..."}.
        var namesSecret = NamesSecret(members["name"]) || NamesSecret(members["key"]);
        var copy = new JsonObject();
        foreach (var (name, value) in members)
        {
            var kind = JsonComparison.KindOf(value);
            var isSecret =
                SecretNames.ShouldMaskValue(name, kind)
                || (namesSecret && name == "value" && kind == JsonValueKind.String);
            copy[name] = isSecret ? Mask : Redact(value);
        }

        return copy;
    }

    // In a command's arguments, a secret follows its option.
    private static JsonArray RedactItems(JsonArray items)
    {
        var copy = new JsonArray();
        var followsOption = false;
        foreach (var item in items)
        {
            copy.Add(followsOption ? (JsonNode)Mask : Redact(item));
            followsOption =
                JsonComparison.KindOf(item) == JsonValueKind.String
                && SecretNames.IsSecretOption(item.Deserialize<string>()!);
        }

        return copy;
    }

    private static bool NamesSecret(JsonNode? name) =>
        JsonComparison.KindOf(name) == JsonValueKind.String && SecretNames.IsSecret(name.Deserialize<string>()!);

    private static string MaskSecrets(string text)
    {
        var secrets = FindSecrets(text);
        if (secrets.Count == 0)
        {
            return text;
        }

        var masked = new StringBuilder(text.Length);
        var position = 0;
        foreach (var secret in secrets)
        {
            masked.Append(text, position, secret.Start - position).Append(Mask);
            position = secret.End;
        }

        return masked.Append(text, position, text.Length - position).ToString();
    }

    private static List<TextRange> MergeOverlapping(List<TextRange> ranges)
    {
        List<TextRange> merged = [];
        foreach (var range in ranges.OrderBy(range => range.Start))
        {
            if (merged.Count > 0 && range.Start <= merged[^1].End)
            {
                merged[^1] = merged[^1] with { End = Math.Max(merged[^1].End, range.End) };
            }
            else
            {
                merged.Add(range);
            }
        }

        return merged;
    }
}
