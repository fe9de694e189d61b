using System.Text.Json;

namespace Tandem.Data;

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
