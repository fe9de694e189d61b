using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>Chooses the app's converter for a type.</summary>
/// <param name="given">Those that the app gave to Tandem.</param>
/// <param name="ofRoutes">Those of its own routes, which must not change the JSON of a type that works without.</param>
/// <param name="readsStoredJson">Whether to accept, too, the JSON that the type has without the converter.</param>
internal sealed class AppConverters(
    IReadOnlyList<JsonConverter> given,
    IReadOnlyList<JsonConverter> ofRoutes,
    bool readsStoredJson
) : JsonConverterFactory
{
    /// <summary>Tandem's own stored formats are made of these, so no app may change how they are written.</summary>
    public static readonly Type[] Reserved =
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
    public static bool IsMisfit(Exception exception) =>
        exception
            is JsonException
                or FormatException
                or InvalidOperationException
                or ArgumentException
                or OverflowException
                or KeyNotFoundException;

    public override bool CanConvert(Type typeToConvert) =>
        given.Count + ofRoutes.Count > 0 && _byType.GetOrAdd(typeToConvert, Find) is not null;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        var converter = _byType[typeToConvert]!;
        if (converter is JsonConverterFactory factory)
        {
            converter = factory.CreateConverter(typeToConvert, options)!;
        }

        var wrapper = typeof(Wrapper<>).MakeGenericType(converter.Type!);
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
        if (TypeNames.IsTandems(type))
        {
            return null;
        }

        if (given.FirstOrDefault(converter => converter.CanConvert(type)) is { } chosen)
        {
            return chosen;
        }

        // No app can name such a class, as that of IPAddress.Loopback, so the converter of its base class counts.
        if (
            type is { IsClass: true, IsVisible: false, IsGenericType: false, IsArray: false }
            && TypeNames.IsFrameworks(type)
        )
        {
            return Find(type.BaseType!);
        }

        var ofRoute = ofRoutes.FirstOrDefault(converter => converter.CanConvert(type));
        return ofRoute is not null && NeedsConverter(type) ? ofRoute : null;
    }

    private sealed class Wrapper<T>(JsonConverter<T> inner, bool readsStoredJson) : JsonConverter<T>
    {
        private bool OverridesKeys =>
            inner.GetType().GetMethod(nameof(WriteAsPropertyName))!.DeclaringType != typeof(JsonConverter<T>);

        // Without an override, the serializer still handles keys of some types, such as Guid. Only a trial shows which.
        private bool _mayHandleKeys = true;

        // The base constructor asks for this. A primary constructor's parameters are set by then.
        public override bool HandleNull => inner.HandleNull;

        public override bool CanConvert(Type typeToConvert) => inner.CanConvert(typeToConvert);

        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var start = reader;
            try
            {
                return inner.Read(ref reader, typeToConvert, options);
            }
            catch (Exception exception) when (IsMisfit(exception))
            {
                reader = start;
                if (readsStoredJson && TryReadWithout(ref reader, typeToConvert, out var value))
                {
                    return value;
                }

                throw new JsonException(null, exception);
            }
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            inner.Write(writer, value, options);

        public override T ReadAsPropertyName(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        )
        {
            if (_mayHandleKeys)
            {
                try
                {
                    return inner.ReadAsPropertyName(ref reader, typeToConvert, options);
                }
                catch (NotSupportedException) when (!OverridesKeys)
                {
                    _mayHandleKeys = false;
                }
            }

            return DictionaryKeys.Read(inner, reader.GetString()!, typeToConvert, options);
        }

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
        {
            if (_mayHandleKeys)
            {
                try
                {
                    inner.WriteAsPropertyName(writer, value!, options);
                    return;
                }
                catch (NotSupportedException) when (!OverridesKeys)
                {
                    _mayHandleKeys = false;
                }
            }

            writer.WritePropertyName(DictionaryKeys.Write(inner, value, options));
        }

        // The value may have been stored before the app added its converter.
        private static bool TryReadWithout(ref Utf8JsonReader reader, Type type, out T? value)
        {
            try
            {
                value = (T?)JsonSerializer.Deserialize(ref reader, type, ValueJson.Default.Stored);
                return true;
            }
            catch (Exception exception) when (IsMisfit(exception) || exception is NotSupportedException)
            {
                value = default;
                return false;
            }
        }
    }
}
