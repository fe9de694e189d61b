using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>A value that a converter refuses, with a message that is fit for the caller.</summary>
internal sealed class JsonValueException(string message) : JsonException(message);

/// <summary>A value that JSON holds as a string.</summary>
internal abstract class TextConverter<T> : JsonConverter<T>
{
    public sealed override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return Parse(reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? reader.GetString()! : JsonElement.ParseValue(ref reader).GetRawText());
        }
        catch (FormatException exception)
        {
            throw new JsonValueException(exception.Message);
        }
    }

    protected abstract T Parse(string text);
}

internal sealed class DurationConverter : TextConverter<TimeSpan>
{
    public override void Write(Utf8JsonWriter writer, TimeSpan value, JsonSerializerOptions options) => writer.WriteStringValue(
        value >= -Durations.Longest && value <= Durations.Longest ? Durations.Format(value) : throw new JsonException($"A duration of over {Durations.Format(Durations.Longest)} could not be read back."));

    // Job arguments may hold a negative span, and what was stored must read back.
    protected override TimeSpan Parse(string text) => text is ['-', >= '0' and <= '9', ..] ? -Durations.Parse(text[1..]) : Durations.Parse(text);
}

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

internal sealed class WordConverterFactory : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsEnum && !typeToConvert.IsDefined(typeof(FlagsAttribute), inherit: false);

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(WordConverter<>).MakeGenericType(typeToConvert))!;

    private sealed class WordConverter<T> : TextConverter<T>
        where T : struct, Enum
    {
        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(WordOf(value));

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WritePropertyName(WordOf(value));

        public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Read(ref reader, typeToConvert, options);

        protected override T Parse(string text) => Words.Parse<T>(text);

        private static string WordOf(T value) => Enum.IsDefined(value) ? Words.Of(value) : throw new JsonException($"{value} is no member of {typeof(T).Name}, and could not be read back.");
    }
}
