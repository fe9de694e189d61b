using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>Chooses the app's converter for a type.</summary>
/// <param name="registered">Those that the app gave to Tandem.</param>
/// <param name="routeConverters">Those of its own routes, which are used only for a type that cannot be read without one.</param>
/// <param name="readsStoredJson">Whether to accept, too, the JSON that the type has without the converter.</param>
internal sealed class AppConverters(
    IReadOnlyList<JsonConverter> registered,
    IReadOnlyList<JsonConverter> routeConverters,
    bool readsStoredJson
) : JsonConverterFactory
{
    /// <summary>Tandem's own stored formats are made of these, so no app may change how they are written.</summary>
    public static readonly Type[] ReservedTypes =
    [
        typeof(object),
        typeof(string),
        typeof(bool),
        typeof(int),
        typeof(long),
        typeof(double),
        typeof(TimeSpan),
        typeof(DateTimeOffset),
        typeof(JsonElement),
    ];

    private readonly ConcurrentDictionary<Type, JsonConverter?> _byType = new();

    /// <summary>Whether a converter may throw this for JSON that it does not expect.</summary>
    public static bool IsReadFailure(Exception exception) =>
        exception
            is JsonException
                or FormatException
                or InvalidOperationException
                or ArgumentException
                or OverflowException
                or KeyNotFoundException;

    public override bool CanConvert(Type typeToConvert) =>
        registered.Count + routeConverters.Count > 0 && _byType.GetOrAdd(typeToConvert, Find) is not null;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        var converter = _byType[typeToConvert]!;
        if (converter is JsonConverterFactory factory)
        {
            converter = factory.CreateConverter(typeToConvert, options)!;
        }

        var wrapper = typeof(AppConverter<>).MakeGenericType(converter.Type!);
        return (JsonConverter)Activator.CreateInstance(wrapper, converter, readsStoredJson)!;
    }

    private static bool NeedsConverter(Type type)
    {
        var contract = ValueJson.Default.Stored.GetTypeInfo(type);
        if (contract.Kind != JsonTypeInfoKind.Object || contract.PolymorphismOptions is not null)
        {
            return false;
        }

        var readsNothing = !contract.Properties.Any(member => TypeState.IsRead(member, contract));
        return !TypeState.CanCreate(contract) || (readsNothing && TypeState.UncoveredFields(contract).Length > 0);
    }

    private JsonConverter? Find(Type type)
    {
        if (TypeNames.IsTandemType(type))
        {
            return null;
        }

        if (registered.FirstOrDefault(converter => converter.CanConvert(type)) is { } chosen)
        {
            return chosen;
        }

        // No app can name such a class, as that of IPAddress.Loopback, so the converter of its base class counts.
        if (
            type is { IsClass: true, IsVisible: false, IsGenericType: false, IsArray: false }
            && TypeNames.IsFrameworkType(type)
        )
        {
            return Find(type.BaseType!);
        }

        var routeConverter = routeConverters.FirstOrDefault(converter => converter.CanConvert(type));
        return routeConverter is not null && NeedsConverter(type) ? routeConverter : null;
    }
}
