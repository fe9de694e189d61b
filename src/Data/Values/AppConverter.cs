using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>
/// Wraps one of the app's converters: it turns the converter's failures into <see cref="JsonException"/>s, reads JSON
/// from before the converter, and handles a dictionary's keys.
/// </summary>
internal sealed class AppConverter<T>(JsonConverter<T> inner, bool readsStoredJson) : JsonConverter<T>
{
    // Without an override, the serializer still handles keys of some types, such as Guid. Only a trial shows which.
    private bool _mayHandleKeys = true;

    // The base constructor asks for this. A primary constructor's parameters are set by then.
    public override bool HandleNull => inner.HandleNull;

    private bool OverridesKeys =>
        inner.GetType().GetMethod(nameof(WriteAsPropertyName))!.DeclaringType != typeof(JsonConverter<T>);

    public override bool CanConvert(Type typeToConvert) => inner.CanConvert(typeToConvert);

    public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var start = reader;
        try
        {
            return inner.Read(ref reader, typeToConvert, options);
        }
        catch (Exception exception) when (AppConverters.IsReadFailure(exception))
        {
            reader = start;
            if (readsStoredJson && TryReadWithoutConverter(ref reader, typeToConvert, out var value))
            {
                return value;
            }

            throw new JsonException(null, exception);
        }
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        inner.Write(writer, value, options);

    public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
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
    private static bool TryReadWithoutConverter(ref Utf8JsonReader reader, Type type, out T? value)
    {
        try
        {
            value = (T?)JsonSerializer.Deserialize(ref reader, type, ValueJson.Default.Stored);
            return true;
        }
        catch (Exception exception) when (AppConverters.IsReadFailure(exception) || exception is NotSupportedException)
        {
            value = default;
            return false;
        }
    }
}
