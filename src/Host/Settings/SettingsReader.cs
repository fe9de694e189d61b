using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Host;

/// <summary>
/// Reads settings through the binder that reads requests, so both take the same durations and words and suggest the
/// same spellings.
/// </summary>
internal static class SettingsReader
{
    private static readonly char[] ListSeparators = [',', ';', ' '];

    public static TandemSettings Read(IConfigurationSection section)
    {
        var errors = new FieldErrors();
        var json = ToJson(section, typeof(TandemSettings)) ?? new JsonObject();
        var settings = (TandemSettings?)JsonBinder.Bind(TandemJson.ToElement(json), typeof(TandemSettings), errors);
        settings?.Check(errors);
        errors.ThrowIfAnySetting("Tandem", (key, message) => MayBeSecret(key, message) ? null : section[key]);
        return settings!;
    }

    // An error shows the setting's value, unless that may be a secret. An unknown key may be a misspelt secret.
    private static bool MayBeSecret(string key, string message) =>
        key.Contains("key", StringComparison.OrdinalIgnoreCase)
        || key.EndsWith("url", StringComparison.OrdinalIgnoreCase)
        || SecretNames.IsSecret(key)
        || message.StartsWith(JsonBinder.UnknownNameMessage, StringComparison.Ordinal);

    // Configuration holds only strings, so the target type decides what each one becomes. It is null for an unknown
    // key. A null result leaves the setting out, so that it keeps its default.
    private static JsonNode? ToJson(IConfigurationSection section, Type? targetType)
    {
        var type = targetType is null ? null : Nullable.GetUnderlyingType(targetType) ?? targetType;
        var isFreeForm = type == typeof(JsonElement);
        var contract = type is null || isFreeForm ? null : TandemJson.Options.GetTypeInfo(type);
        if (contract?.Kind == JsonTypeInfoKind.Enumerable)
        {
            return ToArray(section, contract.ElementType);
        }

        var children = section.GetChildren().ToList();
        if (children.Count == 0)
        {
            return ToScalar(section.Value?.Trim(), type);
        }

        if (isFreeForm && AreArrayItems(children))
        {
            return new JsonArray([.. children.Select(child => ToJson(child, type))]);
        }

        var members = new JsonObject();
        foreach (var child in children)
        {
            var memberType = contract is null ? type : TypeOfMember(contract, child.Key);
            if (ToJson(child, memberType) is { } value)
            {
                members.Add(child.Key, value);
            }
        }

        return members;
    }

    private static JsonArray? ToArray(IConfigurationSection section, Type? itemType)
    {
        JsonNode?[] items;
        if (string.IsNullOrWhiteSpace(section.Value))
        {
            items = [.. section.GetChildren().Select(child => ToJson(child, itemType)).OfType<JsonNode>()];
        }
        else
        {
            // One value that holds a whole list, as an environment variable does, replaces the items in the file.
            var words = section.Value.Split(
                ListSeparators,
                StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
            );
            items = [.. words.Select(word => JsonValue.Create(word))];
        }

        return items.Length == 0 ? null : new JsonArray(items);
    }

    // Configuration keeps an array as children with the keys 0, 1, 2 and so on.
    private static bool AreArrayItems(List<IConfigurationSection> children) =>
        children.Index().All(child => child.Item.Key == Numbers.Format(child.Index));

    private static Type? TypeOfMember(JsonTypeInfo contract, string name)
    {
        // All values of a dictionary have one type.
        if (contract.ElementType is not null)
        {
            return contract.ElementType;
        }

        var member = contract.Properties.FirstOrDefault(property =>
            property.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        return member?.PropertyType;
    }

    private static JsonNode? ToScalar(string? text, Type? type)
    {
        if (string.IsNullOrEmpty(text))
        {
            // An unknown key is kept even without a value, so that the binder reports it.
            return type is null ? "" : null;
        }

        var isFreeForm = type == typeof(JsonElement);
        if ((type == typeof(bool) || isFreeForm) && bool.TryParse(text, out var flag))
        {
            return flag;
        }

        if (!isFreeForm)
        {
            return text;
        }

        try
        {
            return JsonNode.Parse(text);
        }
        catch (JsonException)
        {
            return text;
        }
    }
}
