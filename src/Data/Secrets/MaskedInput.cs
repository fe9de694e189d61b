using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>
/// Deals with the masks that callers read in a reply and send back. A mask gets the stored value that it stood for.
/// Where there is none, or where it could be one of several, the input is refused.
/// </summary>
internal static class MaskedInput
{
    public const string UnmatchedMaskMessage =
        "Holds the mask that replies show in place of a credential, and no stored value belongs to it. Send the real value.";

    // Put in a mask's place, this is masked again wherever a secret would be.
    private const string SampleSecret = "x7Qm2Zk9Vb4Lp8Rt5Wc3Hn6Js1Df0Ga";

    // What a URL library makes of the mask.
    private const string EncodedMask = "%5Bredacted%5D";

    private static readonly string[] IdentifyingMembers = ["id", "name", "key", "user", "username"];

    /// <summary>A quick test on serialized JSON: false means that it holds no mask.</summary>
    public static bool MayHoldMask(string json) => json.Contains("redacted", StringComparison.Ordinal);

    /// <summary>For input that replaces nothing, such as a new job's arguments.</summary>
    public static void Refuse(JsonElement sent, FieldErrors errors)
    {
        if (JsonMarshal.GetRawUtf8Value(sent).IndexOf("redacted"u8) >= 0)
        {
            Restore(TandemJson.ParseNode(sent), shown: null, stored: null, errors);
            errors.ThrowIfAny();
        }
    }

    /// <summary>A copy of <paramref name="sent"/> with true values in place of its masks.</summary>
    /// <param name="sent">What the caller sent.</param>
    /// <param name="shown">What replies show at this place.</param>
    /// <param name="stored">What is stored at this place.</param>
    /// <param name="errors">Gets the members whose masks cannot be replaced.</param>
    public static JsonNode? Restore(JsonNode? sent, JsonNode? shown, JsonNode? stored, FieldErrors errors)
    {
        if (shown is not null && JsonComparison.AreEqual(sent, shown))
        {
            return stored?.DeepClone();
        }

        return sent switch
        {
            JsonObject members => RestoreMembers(members, shown as JsonObject, stored as JsonObject, errors),
            JsonArray items => RestoreItems(items, shown as JsonArray, stored as JsonArray, errors),
            _ when TextOf(sent) is { } text && MayHoldMask(text) => RestoreText(text, TextOf(stored), errors),
            _ => sent?.DeepClone(),
        };
    }

    private static JsonObject RestoreMembers(JsonObject sent, JsonObject? shown, JsonObject? stored, FieldErrors errors)
    {
        var restored = new JsonObject();
        foreach (var (name, value) in sent)
        {
            if (IsEditedMask(name, value))
            {
                errors.Add(name, UnmatchedMaskMessage);
                restored[name] = null;
                continue;
            }

            var storedName = NameIn(shown, name);
            restored[name] = Restore(value, shown?[storedName], stored?[storedName], errors.Under(name));
        }

        return restored;
    }

    // "Bearer [redacted]" under Authorization is a mask that someone has edited around.
    private static bool IsEditedMask(string name, JsonNode? value) =>
        SecretNames.IsSecret(name)
        && TextOf(value) is { } text
        && text != Redactor.Mask
        && text.Contains(Redactor.Mask, StringComparison.Ordinal);

    // A client may change the letter case of a header's name.
    private static string NameIn(JsonObject? shown, string name)
    {
        if (shown is null || shown.ContainsKey(name) || !SecretNames.IsSecret(name))
        {
            return name;
        }

        var shownNames = shown.Select(member => member.Key);
        return shownNames.FirstOrDefault(key => key.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name;
    }

    private static JsonArray RestoreItems(JsonArray sent, JsonArray? shown, JsonArray? stored, FieldErrors errors)
    {
        if (shown is null || stored is null || shown.Count != stored.Count)
        {
            shown = [];
            stored = [];
        }

        // Items may have been moved or removed, and one must never get the secret of another. So an item is known by how
        // it looks, or by its place if it is the only one that has changed.
        var sentTexts = sent.Select(TandemJson.Write).ToList();
        var shownTexts = shown.Select(TandemJson.Write).ToList();
        var keepsPlaces =
            sent.Count == shown.Count && sentTexts.Zip(shownTexts).Count(pair => pair.First != pair.Second) <= 1;
        var placesByText = shownTexts.Index().ToLookup(item => item.Item, item => item.Index);

        var restored = new JsonArray();
        foreach (var (index, item) in sent.Index())
        {
            var equalPlaces = placesByText[sentTexts[index]];
            int? place = equalPlaces.Count() == 1 ? equalPlaces.First() : null;
            if (place is null && keepsPlaces && HasSameIdentity(item, shown[index]))
            {
                place = index;
            }

            var itemErrors = errors.Under(Numbers.Format(index));
            if (place is { } storedIndex)
            {
                restored.Add(Restore(item, shown[storedIndex], stored[storedIndex], itemErrors));
            }
            else
            {
                restored.Add(Restore(item, shown: null, stored: null, itemErrors));
            }
        }

        return restored;
    }

    // An item whose name has changed is another item.
    private static bool HasSameIdentity(JsonNode? sent, JsonNode? shown)
    {
        if (sent is not JsonObject members || shown is not JsonObject before)
        {
            return true;
        }

        return IdentifyingMembers.All(name => JsonComparison.AreEqual(members[name], before[name]));
    }

    // The text has been edited around its masks, as when another parameter of a URL changes. Each mask gets the stored
    // secret that had the same label before it.
    private static string RestoreText(string sent, string? stored, FieldErrors errors)
    {
        var ranges = stored is null ? [] : Redactor.FindSecrets(stored);
        var secretsByLabel = ranges.ToLookup(
            secret => LabelAtEndOf(stored.AsSpan(0, secret.Start)),
            secret => stored![secret.Start..secret.End]
        );
        var masked = sent.Replace(EncodedMask, Redactor.Mask, StringComparison.OrdinalIgnoreCase);
        if (secretsByLabel.Count == 0 && !StandsForSecret(masked))
        {
            return sent;
        }

        var parts = masked.Split(Redactor.Mask);
        var restored = new StringBuilder();
        foreach (var part in parts[..^1])
        {
            var label = LabelAtEndOf(part);
            var secrets = secretsByLabel[label];
            if (label == "" || secrets.Count() != 1)
            {
                errors.Add("", UnmatchedMaskMessage);
                return sent;
            }

            restored.Append(part).Append(secrets.First());
        }

        return restored.Append(parts[^1]).ToString();
    }

    // "The [redacted] report" is the caller's own text.
    private static bool StandsForSecret(string text)
    {
        var isInWebhookPath = text.Contains($"/{Redactor.Mask}", StringComparison.Ordinal);
        if (text == Redactor.Mask || isInWebhookPath)
        {
            return true;
        }

        var withSamples = text.Replace(Redactor.Mask, SampleSecret, StringComparison.Ordinal);
        var redacted = Redactor.Redact(withSamples);
        return redacted.AsSpan().Count(SampleSecret) < withSamples.AsSpan().Count(SampleSecret);
    }

    // The last word with the punctuation after it, such as "api_key=".
    private static string LabelAtEndOf(ReadOnlySpan<char> text)
    {
        var start = text.Length;
        while (start > 0 && !char.IsLetterOrDigit(text[start - 1]))
        {
            start--;
        }

        while (start > 0 && (char.IsLetterOrDigit(text[start - 1]) || text[start - 1] is '_' or '-' or '.'))
        {
            start--;
        }

        return text[start..].ToString();
    }

    private static string? TextOf(JsonNode? node) =>
        JsonComparison.KindOf(node) == JsonValueKind.String ? node.Deserialize<string>() : null;
}
