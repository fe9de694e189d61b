using System.Text.Json;

namespace Tandem.Data;

/// <summary>Reads an RFC 3339 instant, which must have an offset, and writes UTC with a <c>Z</c>.</summary>
internal sealed class InstantConverter : TextConverter<DateTimeOffset>
{
    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options)
    {
        if (value.Offset == TimeSpan.Zero)
        {
            writer.WriteStringValue(value.UtcDateTime);
        }
        else
        {
            writer.WriteStringValue(value);
        }
    }

    protected override DateTimeOffset Parse(string text) => Instants.Parse(text);
}
