using System.Buffers;
using System.Reflection;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;

namespace Tandem.Host;

/// <summary>
/// The body of a definition's PUT. It may be the reply to a GET, so the members that only <typeparamref name="TReply"/> has,
/// such as a last run, are passed over.
/// </summary>
internal sealed record DefinitionBody<T, TReply>(T Value, JsonElement Json)
    : IBindableFromHttpContext<DefinitionBody<T, TReply>>,
        IEndpointParameterMetadataProvider
{
    private static readonly HashSet<string> ReplyOnlyNames = NamesOf<TReply>()
        .Except(NamesOf<T>())
        .ToHashSet(StringComparer.OrdinalIgnoreCase);

    public static async ValueTask<DefinitionBody<T, TReply>?> BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var json = (await Body<JsonElement>.BindAsync(context, parameter))!.Value;
        if (json.ValueKind != JsonValueKind.Object)
        {
            return new DefinitionBody<T, TReply>(JsonBinder.Bind<T>(json), json);
        }

        if (Find(json, "id") is { } id && id.ToString() != (string?)context.GetRouteValue("id"))
        {
            throw FieldErrors.Single("id", "Must be the id in the route. To make a copy, leave it out.");
        }

        return new DefinitionBody<T, TReply>(JsonBinder.Bind<T>(WithoutReplyOnlyMembers(json)), json);
    }

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new BodyType(typeof(T)));

    /// <summary>Whether the caller has given a member, and not left it to its default.</summary>
    public bool Has(string name) => Find(Json, name) is not null;

    private static IEnumerable<string> NamesOf<TOwner>() =>
        TandemJson.Options.GetTypeInfo(typeof(TOwner)).Properties.Select(property => property.Name);

    private static JsonElement? Find(JsonElement json, string name) =>
        json.EnumerateObject()
            .Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(member => (JsonElement?)member.Value)
            .FirstOrDefault();

    private static JsonElement WithoutReplyOnlyMembers(JsonElement json)
    {
        var kept = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(kept, new JsonWriterOptions { Encoder = TandemJson.Options.Encoder }))
        {
            writer.WriteStartObject();
            foreach (var member in json.EnumerateObject().Where(member => !ReplyOnlyNames.Contains(member.Name)))
            {
                member.WriteTo(writer);
            }

            writer.WriteEndObject();
        }

        return TandemJson.ParseElement(Encoding.UTF8.GetString(kept.WrittenSpan));
    }
}
