using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.DataProtection;

namespace Tandem.Host;

/// <summary>The two ways in which a component's values are written: for callers, and for the database.</summary>
internal sealed class StateJson
{
    private readonly JsonSerializerOptions _public;

    public StateJson(IDataProtectionProvider protection, ValueJson values)
    {
        _public = With(values.Report, HideIfServerOnly);

        // Part of the stored format: what was sealed under this purpose opens under no other.
        var protector = protection.CreateProtector("Tandem.Components.v1");
        Stored = With(values.Whole, property =>
            property.CustomConverter = Has<EncryptedAttribute>(property)
                ? (JsonConverter)
                    Activator.CreateInstance(
                        typeof(Sealing<>).MakeGenericType(property.PropertyType),
                        protector,
                        values
                    )!
                : property.CustomConverter
        );
    }

    public JsonSerializerOptions Stored { get; }

    public JsonElement Show(object? value) => TandemJson.Element(ValueJson.Serialize(value, typeof(object), _public));

    /// <summary>An attribute on a positional record's member lands on the constructor's parameter.</summary>
    public static bool Has<TAttribute>(JsonPropertyInfo property) =>
        property.AttributeProvider?.IsDefined(typeof(TAttribute), inherit: true) == true
        || (property.AttributeProvider as System.Reflection.MemberInfo)
            ?.DeclaringType!.GetConstructors()
            .SelectMany(constructor => constructor.GetParameters())
            .Any(parameter =>
                property.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase)
                && parameter.IsDefined(typeof(TAttribute), inherit: true)
            ) == true
        || property.AssociatedParameter?.AttributeProvider?.IsDefined(typeof(TAttribute), inherit: true) == true;

    public static bool HidesAnything(Type type, ValueJson values, HashSet<Type>? seen = null)
    {
        var contract = values.Input.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        return (seen ??= []).Add(type)
            && (
                (contract.ElementType is { } item && HidesAnything(item, values, seen))
                || contract.Properties.Any(property =>
                    Has<ServerOnlyAttribute>(property) || HidesAnything(property.PropertyType, values, seen)
                )
            );
    }

    private static JsonSerializerOptions With(JsonSerializerOptions options, Action<JsonPropertyInfo> change) =>
        ValueJson.Extend(options, contract => contract.Properties.ToList().ForEach(change));

    private static void HideIfServerOnly(JsonPropertyInfo property)
    {
        if (Has<ServerOnlyAttribute>(property))
        {
            property.ShouldSerialize = (_, _) => false;
        }
    }

    private sealed class Sealing<T>(IDataProtector protector, ValueJson values) : JsonConverter<T>
    {
        private const string Member = "$sealed";

        // A value from before the property was marked is still plain.
        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonElement.ParseValue(ref reader) is var json
            && json.ValueKind == JsonValueKind.Object
            && json.TryGetProperty(Member, out var secret)
                ? JsonSerializer.Deserialize<T>(protector.Unprotect(secret.GetString()!), values.Stored)
                : json.Deserialize<T>(values.Stored);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            writer.WriteString(Member, protector.Protect(values.WriteAs(value, typeof(T))));
            writer.WriteEndObject();
        }
    }
}
