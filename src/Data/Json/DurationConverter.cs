using System.Text.Json;

namespace Tandem.Data;

internal sealed class DurationConverter : TextConverter<TimeSpan>
{
    public override void Write(Utf8JsonWriter writer, TimeSpan value, JsonSerializerOptions options) =>
        writer.WriteStringValue(
            value >= -Durations.Longest && value <= Durations.Longest
                ? Durations.Format(value)
                : throw new JsonException(
                    $"A duration of over {Durations.Format(Durations.Longest)} could not be read back."
                )
        );

    // Job arguments may hold a negative span, and what was stored must read back.
    protected override TimeSpan Parse(string text) =>
        text is ['-', >= '0' and <= '9', ..] ? -Durations.Parse(text[1..]) : Durations.Parse(text);
}
