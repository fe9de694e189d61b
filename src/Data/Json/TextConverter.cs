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
            // Any other value is parsed as its JSON text, so that a bare 30 is told that it needs a unit.
            var isString = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName;
            var text = isString ? reader.GetString()! : JsonElement.ParseValue(ref reader).GetRawText();
            return Parse(text);
        }
        catch (FormatException exception)
        {
            throw new JsonValueException(exception.Message);
        }
    }

    protected abstract T Parse(string text);
}
