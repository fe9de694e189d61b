using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Host;

/// <summary>Reads settings through the binder that reads requests, so both take the same durations and words and suggest the same spellings.</summary>
internal static class SettingsReader
{
    public static TandemSettings Read(IConfigurationSection section)
    {
        var errors = new FieldErrors();
        var json = ToJson(section, typeof(TandemSettings)) ?? new JsonObject();
        var settings = (TandemSettings?)JsonBinder.Bind(TandemJson.ToElement(json), typeof(TandemSettings), errors);
        settings?.Check(errors);
        errors.ThrowIfAnySetting("Tandem", (key, message) => MayBeSecret(key, message) ? null : section[key]);
        return settings!;
    }

    // An unknown key may be a misspelt secret.
    private static bool MayBeSecret(string key, string message) =>
        key.Contains("key", StringComparison.OrdinalIgnoreCase)
        || key.EndsWith("url", StringComparison.OrdinalIgnoreCase)
        || SecretNames.IsSecret(key)
        || message.StartsWith(JsonBinder.UnknownName, StringComparison.Ordinal);

    // Configuration holds only strings, so the type that is wanted decides what each one becomes.
    private static JsonNode? ToJson(IConfigurationSection section, Type? wanted)
    {
        var type = wanted is null ? null : Nullable.GetUnderlyingType(wanted) ?? wanted;
        var contract = type is null || type == typeof(JsonElement) ? null : TandemJson.Options.GetTypeInfo(type);
        var children = section.GetChildren().ToList();
        var text = section.Value?.Trim();
        if (contract?.Kind == JsonTypeInfoKind.Enumerable)
        {
            // A variable that holds a whole list replaces the one in the file.
            JsonNode?[] items = string.IsNullOrEmpty(text)
                ? [.. children.Select(child => ToJson(child, contract.ElementType)).OfType<JsonNode>()]
                :
                [
                    .. text.Split(
                            [',', ';', ' '],
                            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                        )
                        .Select(item => JsonValue.Create(item)),
                ];
            return items.Length == 0 ? null : new JsonArray(items);
        }

        if (children.Count == 0)
        {
            return string.IsNullOrEmpty(text) ? (wanted is null ? "" : null) : Scalar(text, type);
        }

        if (type == typeof(JsonElement) && children.Index().All(child => child.Item.Key == Numbers.Text(child.Index)))
        {
            return new JsonArray([.. children.Select(child => ToJson(child, type))]);
        }

        return new JsonObject(
            children
                .Select(child =>
                    KeyValuePair.Create(
                        child.Key,
                        ToJson(child, contract is null ? type : TypeOfMember(contract, child.Key))
                    )
                )
                .Where(member => member.Value is not null)
        );
    }

    private static Type? TypeOfMember(JsonTypeInfo contract, string name) =>
        contract.ElementType
        ?? contract
            .Properties.FirstOrDefault(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?.PropertyType;

    private static JsonNode? Scalar(string text, Type? type)
    {
        if ((type == typeof(bool) || type == typeof(JsonElement)) && bool.TryParse(text, out var flag))
        {
            return flag;
        }

        try
        {
            return type == typeof(JsonElement) ? JsonNode.Parse(text) : text;
        }
        catch (JsonException)
        {
            return text;
        }
    }
}
