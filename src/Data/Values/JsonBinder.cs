using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>Binds JSON from outside to a type, and names every unknown, missing or mistyped field.</summary>
internal static class JsonBinder
{
    public const string UnknownName = "This name is unknown.";

    public static T Bind<T>(JsonElement json)
    {
        var errors = new FieldErrors();
        var value = Bind(json, typeof(T), errors);
        errors.ThrowIfAny();
        return (T)value!;
    }

    /// <summary>The bound value, or null after adding to <paramref name="errors"/>.</summary>
    public static object? Bind(JsonElement json, Type type, FieldErrors errors) =>
        Bind(json, type, errors, TandemJson.Options);

    /// <summary>The same for one of the app's types, with options from <see cref="ValueJson"/>.</summary>
    public static object? Bind(JsonElement json, Type type, FieldErrors errors, JsonSerializerOptions options)
    {
        // Values are tried one by one only to explain a failure: good input is converted once.
        var shape = new FieldErrors();
        Check(json, type, nullable: false, shape, options, tryValues: false);
        if (!shape.Any && TryConvert(json, type, options, out var value) is null)
        {
            return value;
        }

        var before = errors.All.Count;
        Check(json, type, nullable: false, errors, options, tryValues: true);
        if (errors.All.Count == before)
        {
            errors.Add("", TryConvert(json, type, options, out _));
        }

        return null;
    }

    /// <summary>Names the members in a merge patch that a caller may not set, nor remove.</summary>
    public static void CheckPatch(JsonElement patch, Type type, FieldErrors errors, JsonSerializerOptions options)
    {
        if (patch.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        var contract = options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        var derived = contract.PolymorphismOptions?.DerivedTypes.Select(one => options.GetTypeInfo(one.DerivedType));
        var properties = (derived ?? []).Prepend(contract).SelectMany(one => one.Properties).ToList();
        foreach (var member in patch.EnumerateObject())
        {
            var property = properties.Find(known => known.Name.Equals(member.Name, StringComparison.OrdinalIgnoreCase));
            if (property is not null && ValueContracts.IsClosed(property))
            {
                errors.Add(member.Name, ValueContracts.ClosedMember);
            }
            else if ((property?.PropertyType ?? contract.ElementType) is { } inner)
            {
                CheckPatch(member.Value, inner, errors.Under(member.Name), options);
            }
        }
    }

    private static void Check(
        JsonElement json,
        Type type,
        bool nullable,
        FieldErrors errors,
        JsonSerializerOptions options,
        bool tryValues
    )
    {
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        if (plain == typeof(JsonElement) || errors.IsFull)
        {
            return;
        }

        if (json.ValueKind == JsonValueKind.Null)
        {
            errors.Add("", nullable || plain != type || type == typeof(object) ? null : "Must not be null.");
            return;
        }

        var contract = options.GetTypeInfo(plain);
        switch (contract.Kind, json.ValueKind)
        {
            case (JsonTypeInfoKind.Object, JsonValueKind.Object) when contract.PolymorphismOptions is null:
                CheckMembers(json, contract, errors, tryValues);
                break;
            case (JsonTypeInfoKind.Dictionary, JsonValueKind.Object):
                foreach (var entry in json.EnumerateObject())
                {
                    Check(
                        entry.Value,
                        contract.ElementType!,
                        nullable: false,
                        errors.Under(entry.Name),
                        options,
                        tryValues
                    );
                }

                break;
            case (JsonTypeInfoKind.Enumerable, JsonValueKind.Array):
                foreach (var (index, item) in json.EnumerateArray().Index())
                {
                    Check(
                        item,
                        contract.ElementType!,
                        nullable: false,
                        errors.Under(Numbers.Text(index)),
                        options,
                        tryValues
                    );
                }

                break;
            default:
                errors.Add("", tryValues ? TryConvert(json, plain, options, out _) : null);
                break;
        }
    }

    private static void CheckMembers(JsonElement json, JsonTypeInfo contract, FieldErrors errors, bool tryValues)
    {
        var seen = new List<JsonPropertyInfo>();
        foreach (var member in json.EnumerateObject())
        {
            var name = member.Name;
            var property = contract.Properties.FirstOrDefault(known =>
                known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            );
            if (errors.IsFull)
            {
                return;
            }

            if (property is null)
            {
                if (!contract.Properties.Any(known => known.IsExtensionData))
                {
                    errors.Add(
                        StorableText.Clip(name, 80),
                        UnknownName,
                        Spelling.Nearest(name, contract.Properties.Where(IsInput).Select(known => known.Name))
                    );
                }

                continue;
            }

            errors.Add(name, seen.Contains(property) ? "This name appears twice." : null);
            seen.Add(property);
            if (ValueContracts.IsClosed(property))
            {
                // It may repeat the value that the member has anyway, which only the conversion can tell.
                var problem = tryValues ? TryConvert(json, contract.Type, contract.Options, out _) : null;
                errors.Add(name, problem == ValueContracts.ClosedMember ? problem : null);
            }
            else if (property.CustomConverter is null)
            {
                var isNullable = property.AssociatedParameter?.IsNullable ?? property.IsSetNullable;
                Check(member.Value, property.PropertyType, isNullable, errors.Under(name), contract.Options, tryValues);
            }
        }

        foreach (var property in contract.Properties)
        {
            errors.Add(property.Name, IsRequired(property) && !seen.Contains(property) ? "This is required." : null);
        }
    }

    private static bool IsInput(JsonPropertyInfo property) =>
        (property.Set is not null || property.AssociatedParameter is not null) && !ValueContracts.IsClosed(property);

    private static bool IsRequired(JsonPropertyInfo property) =>
        property.IsRequired
        || property.AssociatedParameter is { HasDefaultValue: false, IsNullable: false, IsMemberInitializer: false };

    private static string? TryConvert(JsonElement json, Type type, JsonSerializerOptions options, out object? value)
    {
        value = null;
        try
        {
            value = json.Deserialize(type, options);
            return null;
        }
        catch (JsonValueException exception)
        {
            return exception.Message;
        }
        catch (JsonException)
        {
            return $"Must be {Expected(type, options)}; this is {TandemJson.Describe(json.ValueKind)}.";
        }
        catch (NotSupportedException)
        {
            return $"No {TypeNames.Of(type)} can be made from this. "
                + "It needs a public constructor or a converter, and a derived type needs its discriminator.";
        }
    }

    private static string Expected(Type type, JsonSerializerOptions options) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.String or TypeCode.Char => "a string",
            TypeCode.Boolean => "true or false",
            TypeCode.Single or TypeCode.Double or TypeCode.Decimal => "a number",
            >= TypeCode.SByte and <= TypeCode.UInt64 => $"a whole number that fits {type.Name}",
            _ => options.GetTypeInfo(type).Kind switch
            {
                JsonTypeInfoKind.Enumerable => "an array",
                JsonTypeInfoKind.None => $"a valid {type.Name}",
                _ => "an object",
            },
        };
}
