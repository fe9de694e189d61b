using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>
/// Reads an <see cref="int"/> from <c>3.0</c>, <c>3e0</c> and <c>"3"</c> too, which is how spreadsheets, other
/// languages and settings write it.
/// </summary>
internal sealed class WholeNumberConverter : JsonConverter<int>
{
    public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (
            ReadNumber(ref reader) is not { } number
            || !decimal.IsInteger(number)
            || number is < int.MinValue or > int.MaxValue
        )
        {
            throw new JsonException();
        }

        return (int)number;
    }

    public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value);

    private static decimal? ReadNumber(ref Utf8JsonReader reader)
    {
        if (reader.TokenType == JsonTokenType.Number)
        {
            return reader.TryGetDecimal(out var number) ? number : null;
        }

        if (reader.TokenType == JsonTokenType.String)
        {
            var text = reader.GetString();
            return decimal.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
                ? number
                : null;
        }

        return null;
    }
}
