using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>Writes all digits as a number, and reads a number or a string.</summary>
internal sealed class BigIntegerConverter : JsonConverter<BigInteger>
{
    public override BigInteger Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);

        // Release 0.1.0 stored the type's properties without its digits, and read that as zero.
        if (json.ValueKind == JsonValueKind.Object && json.TryGetProperty("isPowerOfTwo", out _))
        {
            return BigInteger.Zero;
        }

        var digits = json.ToString();
        if (!BigInteger.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number))
        {
            throw new JsonException();
        }

        return number;
    }

    public override void Write(Utf8JsonWriter writer, BigInteger value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.ToString(CultureInfo.InvariantCulture));
}
