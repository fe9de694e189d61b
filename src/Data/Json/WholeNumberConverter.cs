using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>Also reads <c>3.0</c>, <c>3e0</c> and <c>"3"</c>, as spreadsheets, other languages and settings write three.</summary>
internal sealed class WholeNumberConverter : JsonConverter<int>
{
    public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var number = 0m;
        var isNumber =
            reader.TokenType == JsonTokenType.Number
                ? reader.TryGetDecimal(out number)
                : reader.TokenType == JsonTokenType.String
                    && decimal.TryParse(
                        reader.GetString(),
                        NumberStyles.Integer,
                        CultureInfo.InvariantCulture,
                        out number
                    );
        return isNumber && decimal.IsInteger(number) && number is >= int.MinValue and <= int.MaxValue
            ? (int)number
            : throw new JsonException();
    }

    public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value);
}
