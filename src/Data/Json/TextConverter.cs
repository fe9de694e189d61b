using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>A value that JSON holds as a string.</summary>
internal abstract class TextConverter<T> : JsonConverter<T>
{
    public sealed override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return Parse(
                reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName
                    ? reader.GetString()!
                    : JsonElement.ParseValue(ref reader).GetRawText()
            );
        }
        catch (FormatException exception)
        {
            throw new JsonValueException(exception.Message);
        }
    }

    protected abstract T Parse(string text);
}
