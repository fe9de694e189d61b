using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Data;

/// <summary>For the collections that System.Text.Json writes, but reads backwards or not at all.</summary>
internal sealed class CollectionConverters : JsonConverterFactory
{
    private static readonly Type[] Handled =
    [
        typeof(ImmutableStack<>),
        typeof(IImmutableStack<>),
        typeof(ReadOnlyCollection<>),
        typeof(IReadOnlySet<>),
    ];

    public static bool Handles(Type type) => type.IsGenericType && Handled.Contains(type.GetGenericTypeDefinition());

    public override bool CanConvert(Type typeToConvert) => Handles(typeToConvert);

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        var converter = typeof(Converter<,>).MakeGenericType(typeToConvert, typeToConvert.GenericTypeArguments[0]);
        return (JsonConverter)Activator.CreateInstance(converter)!;
    }

    private sealed class Converter<TCollection, TItem> : JsonConverter<TCollection>
        where TCollection : class, IEnumerable<TItem>
    {
        public override TCollection Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var items = JsonSerializer.Deserialize<List<TItem>>(ref reader, options)!;
            if (typeToConvert == typeof(ReadOnlyCollection<TItem>))
            {
                return (TCollection)(object)items.AsReadOnly();
            }

            if (typeToConvert == typeof(IReadOnlySet<TItem>))
            {
                return (TCollection)(object)items.ToHashSet();
            }

            items.Reverse();
            return (TCollection)(object)ImmutableStack.CreateRange(items);
        }

        public override void Write(Utf8JsonWriter writer, TCollection value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<IEnumerable<TItem>>(writer, value, options);
    }
}
