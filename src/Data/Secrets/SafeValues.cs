using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>
/// Makes anything fit for an error report: without secrets, storable, and of bounded size. Nothing here throws.
/// </summary>
internal static class SafeValues
{
    private const int MaxDepth = 16;
    private const int MaxQueryStringLength = 2000;
    private const int MaxNumberLength = 40;
    private const int MaxPairNameLength = 59;

    // A copy of JSON has a budget of characters. Each value costs some besides its text, so that many small ones count.
    private const int DefaultBudget = 32 * 1024;
    private const int CostPerValue = 8;

    [return: NotNullIfNotNull(nameof(text))]
    public static string? Text(string? text, int length = ErrorReport.MaxLabelLength)
    {
        if (text is null)
        {
            return null;
        }

        // The first cut only bounds the work. The exact one comes after masking, because a secret that has been cut
        // short may not be recognized.
        var redacted = Redactor.Redact(StorableText.Truncate(text, length * 2));
        return StorableText.Truncate(redacted, length);
    }

    /// <summary>For a text whose getter may throw, such as an exception's message.</summary>
    public static string Read(Func<string?> read, int length)
    {
        try
        {
            return Text(read() ?? "", length);
        }
        catch (Exception exception)
        {
            return $"(unreadable: {exception.GetType().Name})";
        }
    }

    public static JsonNode? Serialize(object? value)
    {
        try
        {
            return Json(TandemJson.ToElement(value), ErrorReport.MaxMessageLength);
        }
        catch (Exception exception)
        {
            return $"(unreadable {value?.GetType().Name}: {exception.GetType().Name})";
        }
    }

    /// <summary>A masked copy that ends after about <paramref name="budget"/> characters.</summary>
    public static JsonNode? Json(JsonElement json, int budget = DefaultBudget) => Copy(json, depth: 0, ref budget);

    private static JsonNode? Copy(JsonElement json, int depth, ref int budget)
    {
        budget -= CostPerValue;
        if (json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null)
        {
            return null;
        }

        if (budget <= 0 || depth > MaxDepth)
        {
            return "…";
        }

        return json.ValueKind switch
        {
            JsonValueKind.Object => CopyObject(json, depth, ref budget),
            JsonValueKind.Array => CopyArray(json, depth, ref budget),
            JsonValueKind.String => CopyString(json, ref budget),
            _ => CopyNumberOrBoolean(json),
        };
    }

    private static JsonObject CopyObject(JsonElement json, int depth, ref int budget)
    {
        // Headers and environment variables often come as {"name": "DB_PASSWORD", "value": "..."}.
        var namesSecret = NamesSecret(json, "name") || NamesSecret(json, "key");
        var copy = new JsonObject();
        foreach (var member in json.EnumerateObject())
        {
            if (budget <= 0)
            {
                break;
            }

            var name = member.Name;
            var kind = member.Value.ValueKind;
            var safeName = Text(name);
            budget -= Math.Min(name.Length, ErrorReport.MaxLabelLength);
            if (
                SecretNames.ShouldMaskValue(name, kind)
                || (namesSecret && name == "value" && kind != JsonValueKind.Null)
            )
            {
                copy[safeName] = Redactor.Mask;
            }
            else if (name == "query_string" && kind == JsonValueKind.String)
            {
                // Sentry leaves out the "?" by which the first parameter is known as part of a URL.
                copy[safeName] = Text($"?{member.Value.GetString()}", MaxQueryStringLength)[1..];
            }
            else
            {
                copy[safeName] = Copy(member.Value, depth + 1, ref budget);
            }
        }

        return copy;
    }

    private static JsonArray CopyArray(JsonElement json, int depth, ref int budget)
    {
        if (SecretNameOfPair(json) is { } name)
        {
            return new JsonArray(Text(name), Redactor.Mask);
        }

        // In a command's arguments, a secret follows its option.
        var followsOption = false;
        var copy = new JsonArray();
        foreach (var item in json.EnumerateArray())
        {
            if (budget <= 0)
            {
                break;
            }

            copy.Add(followsOption ? (JsonNode)Redactor.Mask : Copy(item, depth + 1, ref budget));
            followsOption = item.ValueKind == JsonValueKind.String && SecretNames.IsSecretOption(item.GetString()!);
        }

        return copy;
    }

    private static JsonNode CopyString(JsonElement json, ref int budget)
    {
        var text = Text(json.GetString()!, Math.Min(budget, ErrorReport.MaxMessageLength));
        budget -= text.Length;
        return text;
    }

    private static JsonNode? CopyNumberOrBoolean(JsonElement json)
    {
        var text = json.GetRawText();
        if (text.Length > MaxNumberLength)
        {
            return Text(text);
        }

        return JsonValue.Create(json);
    }

    private static bool NamesSecret(JsonElement json, string member) =>
        json.TryGetProperty(member, out var name)
        && name.ValueKind == JsonValueKind.String
        && SecretNames.IsSecret(name.GetString()!);

    // Headers and tags often come as pairs, such as ["Authorization", "..."]. Null for any other array.
    private static string? SecretNameOfPair(JsonElement array)
    {
        if (array.GetArrayLength() != 2 || array[0].ValueKind != JsonValueKind.String)
        {
            return null;
        }

        var name = array[0].GetString()!;
        var isSecretName = name.Length <= MaxPairNameLength && !name.Contains(' ') && SecretNames.IsSecret(name);
        return isSecretName ? name : null;
    }
}
