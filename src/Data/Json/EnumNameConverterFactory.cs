using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>Reads and writes the members of an enum by their camelCase names. Flags are left to the default.</summary>
internal sealed class EnumNameConverterFactory : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) =>
        typeToConvert.IsEnum && !typeToConvert.IsDefined(typeof(FlagsAttribute), inherit: false);

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(EnumNameConverter<>).MakeGenericType(typeToConvert))!;

    private sealed class EnumNameConverter<T> : TextConverter<T>
        where T : struct, Enum
    {
        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(NameOf(value));

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WritePropertyName(NameOf(value));

        public override T ReadAsPropertyName(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => Read(ref reader, typeToConvert, options);

        protected override T Parse(string text) => EnumNames.Parse<T>(text);

        private static string NameOf(T value)
        {
            if (!Enum.IsDefined(value))
            {
                throw new JsonException($"{value} is no member of {typeof(T).Name}, and could not be read back.");
            }

            return EnumNames.Of(value);
        }
    }
}
