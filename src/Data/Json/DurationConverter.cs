using System.Text.Json;

namespace Tandem.Data;

/// <summary>Reads and writes a <see cref="TimeSpan"/> as text such as <c>30s</c>.</summary>
internal sealed class DurationConverter : TextConverter<TimeSpan>
{
    public override void Write(Utf8JsonWriter writer, TimeSpan value, JsonSerializerOptions options)
    {
        if (value < -Durations.MaxDuration || value > Durations.MaxDuration)
        {
            throw new JsonException(
                $"A duration of over {Durations.Format(Durations.MaxDuration)} could not be read back."
            );
        }

        writer.WriteStringValue(Durations.Format(value));
    }

    protected override TimeSpan Parse(string text)
    {
        // Durations.Parse takes no sign, but job arguments may hold a negative span, and what was stored must read
        // back.
        var isNegative = text.Length > 1 && text[0] == '-' && char.IsAsciiDigit(text[1]);
        return isNegative ? -Durations.Parse(text[1..]) : Durations.Parse(text);
    }
}
