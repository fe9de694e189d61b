using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>
/// Makes a dictionary's key of the string or number that a converter writes for a value, and reads it back.
/// </summary>
internal static class DictionaryKeys
{
    public static string Write<T>(JsonConverter<T> converter, T key, JsonSerializerOptions options)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            converter.Write(writer, key, options);
        }

        var json = JsonElement.Parse(buffer.WrittenSpan);
        if (json.ValueKind is not (JsonValueKind.String or JsonValueKind.Number))
        {
            throw new NotSupportedException($"The converter of {TypeNames.Of(typeof(T))} writes no string or number.");
        }

        return json.ToString();
    }

    public static T Read<T>(JsonConverter<T> converter, string text, Type type, JsonSerializerOptions options)
    {
        // The key "7" may stand for a string or a number. The right reading is the one that gives this key again.
        foreach (var json in new[] { TandemJson.Write(text), text })
        {
            try
            {
                var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(json));
                reader.Read();
                if (converter.Read(ref reader, type, options) is { } key && Write(converter, key, options) == text)
                {
                    return key;
                }
            }
            catch (Exception exception) when (AppConverters.IsReadFailure(exception))
            {
                // The converter expects the other kind of token.
            }
        }

        throw new JsonException();
    }
}
