using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>Tells whether a poll's value has changed, by a hash that is stored with the poll.</summary>
internal static class PollValues
{
    private static readonly JsonWriterOptions WriterOptions = new()
    {
        Encoder = TandemJson.Options.Encoder,
        SkipValidation = true,
    };

    /// <summary>The order of an object's members makes no difference to it.</summary>
    public static string HashOf(string json)
    {
        var sorted = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(sorted, WriterOptions))
        {
            WriteSorted(TandemJson.ParseElement(json), writer);
        }

        return Hashes.ShortSha256(Encoding.UTF8.GetString(sorted.WrittenSpan));
    }

    /// <summary>The stored hash if the value is the same, and otherwise a new one.</summary>
    public static string NextHash(string json, string? stored)
    {
        // Release 0.1.0 stored the hash of the text as it came.
        return stored is not null && Hashes.ShortSha256(json) == stored ? stored : HashOf(json);
    }

    private static void WriteSorted(JsonElement value, Utf8JsonWriter writer)
    {
        if (value.ValueKind == JsonValueKind.Object)
        {
            writer.WriteStartObject();
            foreach (var member in value.EnumerateObject().OrderBy(member => member.Name, StringComparer.Ordinal))
            {
                writer.WritePropertyName(member.Name);
                WriteSorted(member.Value, writer);
            }

            writer.WriteEndObject();
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            writer.WriteStartArray();
            foreach (var item in value.EnumerateArray())
            {
                WriteSorted(item, writer);
            }

            writer.WriteEndArray();
        }
        else
        {
            value.WriteTo(writer);
        }
    }
}
